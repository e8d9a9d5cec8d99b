// Step 1: bring each record into one form. A record's text is its tagged lines, such as
//
//   =245  13$aEl far$dRita Solà
//
// There \ is a blank indicator, and {none} stands where ISIS had no indicators.

// ---- Records typed or pasted from a display ----

// A web page gives no-break spaces for blanks.
"${&A0}" = " "

// The ISIS display has 245.13^aEl far and the MARC display 245.13.$aEl far# for the same field.
// Between ISIS's ^ marks, a dollar sign is only a dollar sign.
pattern "\$(?<=^ *\d{3}[. ]{0,2}[\d_# ]{0,2}\^.*)" = "{dollar}"
pattern "^ *(00\d)(?:\.? ?__\.?|[. ] *)(?=\S)" = "=\1  "
pattern "^ *(\d{3})[. ]{0,2}([\d_#]{2}|[\d_#] | [\d_#])\.? ?(?=[$^]\w)" = "=\1  \2"
pattern "^ *(\d{3})[. ]*(?=[$^]\w)" = "=\1  {none}"
pattern "\^(\w)" = "$\1"
// The full MARC display also lists the tags that the record lacks.
pattern "^ *\d{3} *(?:\n|\Z)(?=\Z|=| *\d{3} *$)(?<=(?:\A|#|^ *\d{3}) *\n? *\d{3} *\n?)" = ""
// A wrapped line goes back to its field, and the closing # goes. A record from a file begins with
// its label, and has neither.
pattern "\n *(?=[^=\s])(?!\d{3}\.)(?<=\A=\d{3} [\s\S]*)" = " "
pattern "# *$(?<=\A=\d{3} [\s\S]*)" = ""
// ISIS keeps no label, so one of noughts will do.
pattern "\A(?==\d{3}  )" = "=LDR  000000000000000000004500\n"

// ---- What ISIS allows and MARC does not ----

// A subfield code may be a capital, and a blank indicator is often typed as # or _.
pattern "\$([A-Z])" = "$\lower<1>"
pattern "[#_ ](?<=^=(?!00)\d{3}  .{1,2})" = "\\"
pattern "^(=(?!00|9)\d{3}  )\{none\}(?=\$)" = "\1\\\\"
// Text before the first subfield. Two digits at its start may be indicators, or a part of it.
pattern "^(=(?!00|04[78]|9)\d{3}  )\{none\}(?=\d\d\D)" = "\1\\\\$a"
  doubt "A field has no ^a. Its first two digits may be indicators."
pattern "^(=(?!00|04[78]|9)\d{3}  )\{none\}(?=.)" = "\1\\\\$a"
  note "Text before the first subfield was taken as $a."

// ---- An 008 that has lost blanks ----

// The language belongs in positions 35 to 37. With no codes for illustrations or contents, every
// part can be put back in its place.
pattern "^=008  (?!.{35}[a-z]{3})(\d{6}[a-z]\d{4})[\\ ]+([a-z]{2})[\\ ]+([A-Z])[\\ ]+([01]{5})[\\ ]+([a-z]{3})[\\ ]*$"
  = "=008  \1    \2      \3    \4  \5 "
  note "Field 008 had lost blanks, which were put back."
// Otherwise only the dates, the country and the language are certain.
pattern "^=008  (?!.{35}[a-z]{3})(?=.{0,37}$)(\d{6}[a-z]\d{8})([a-z]{2}).*[\\ \d]([a-z]{3})[\\ ]*$"
  = "=008  \1\2 |||||||||||||||||\3 "
  doubt "Field 008 is too short. Only its dates, country and language were read."
pattern "^=008  (?!.{35}[a-z]{3})(?=.{0,37}$)(\d{6}[a-z]\d{4})[\\ ]+([a-z]{2}).*[\\ \d]([a-z]{3})[\\ ]*$"
  = "=008  \1    \2 |||||||||||||||||\3 "
  doubt "Field 008 is too short. Only its dates, country and language were read."

// ---- Your own ----

// "Assesoria" = "Assessoria"
// "=690  " = "=650  "     // local subjects become ordinary ones
