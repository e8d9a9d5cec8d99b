// SSUB, second run: tidies the fields that the grammars found.
// A list in square brackets names the fields that the lines after it apply to.

[Surname, Forenames, Title, Place, Publisher, Pages, Plates, Format, Shelfmark, OtherShelfmark,
 Subjects, ThesisNote, Note, Extract, Series, Responsibility, AboutAuthor, SeeFrom, Unread, Margin]
pattern "\s+" = " "
pattern "\A | \Z" = ""

[Surname, Forenames, Place, Publisher]
pattern "(?<=${Alpha} ?)1(?!\d|\.)" = "l"          // Ke11er
pattern "(?<=${Alpha} ?)1(?!\d|\.)" = "l"
pattern "(?<=${Alpha} ?)0(?!\d)" = "o"
pattern "(?<=${LowCase})I(?=${LowCase})" = "l"
pattern "(?<=\b${UpCase}),(?= )" = "."              // J. A, Kolb

[Surname]
// TIDY closes up a letter-spaced name. These lines take what is unevenly spaced, but leave
// "von", "geb." and the like as words.
pattern "\Av ([ao]) n (?=d e |${UpCase})" = "v\1n "
pattern "(?<=\A|van |von )d e ?([nr]?) (?=${UpCase})" = "de\1 "
pattern "(?<!\b(van|von|de|der|den|geb))[.']? (?!(van|von|de|der|den|g.b)\b[. ]+(${UpCase}|de))(?=${LowCase})" = ""
pattern "(?<=\b${UpCase}) (?=${UpCase}\b)" = ""
pattern "(?<=${LowCase})'(?=${LowCase})" = ""
pattern " ?- ?" = "-"

// AUBRAC becomes Aubrac, and McLEOD becomes McLeod.
pattern "${UpCase}{2,}" = "\capital<0>"

// These capitals look like their small letters.
pattern "\Av(?!on\b|an\b)" = "V"   pattern "\Aw" = "W"   pattern "\As" = "S"   pattern "\Az(?!u[mr]?\b)" = "Z"

[Forenames]
pattern "\Al" = "L"
pattern "\b(Ren|Andr)[ceèê]\b" = "\1é"
pattern "[()\[\]]" = ""                            // H(ans) becomes Hans
pattern "(?<=${Alpha}{5})\.\Z" = ""                // too long to be shortened

[Title]
pattern "(?<=\b(de[rsnm]|die|das|und|von|zur|über|des|les|sur))(?=${UpCase}${LowCase})" = " "

[Publisher]
pattern "\A[(\[{<]" = ""

[Place]
pattern "(?<= )1(?=[.,])" = "i"                    // Freiburg 1.Br.
pattern "(?<=\b${Alpha}{1,2}),\.?" = "."
pattern "(?<=${Alpha}{5})\.\Z|,\Z" = ""
pattern "\(${Alpha}+\Z" = "\0)"

[Year]
pattern "\A(10|49)" = "19"    note "The century was corrected."
pattern "\A48" = "18"         note "The century was corrected."

// Roman numerals are set in small capitals, which OCR reads as small letters.
[Pages]
pattern "(?<=[IVXivx])m|(?<=[VXvx])in" = "III"
pattern "(?<=[IVXivx])[nuī]" = "II"
pattern "[iıl]|(?<=[IVXvx]1*)1|1(?=1*[IVXvx])" = "I"
"v" = "V"
"x" = "X"
"." = ","
pattern " ?[—–-]+ ?" = "-"

// One spelling for the size: 8°, the typewriter's 8', or a plain 8 where the card has "8."
[Format]
pattern "\A[iI1lF][nu0][- ]*[BSs&36].?" = "in-8"
pattern "\A[iI1lF][nu0][- ]*(1[268]|\d).?" = "\1°"             // in-8 becomes 8°
pattern "\A[36BS&$](?=[°'!])" = "8"
"&" = "8."
pattern "(?<=\b[248])( ?[0o9°]|[%*?${34}”³²⁰^]|\Z)(?![\d,x× ])" = "°"
pattern "\A([248])[!1t]\Z" = "\1'"                  // the typewriter's sign for the same
pattern "\.\Z" = ""
pattern " ?[×x] ?" = " x "
"em" = "cm"

// U 27. 415 and DN:B 1939, 7, 212 get their usual spacing.
[Shelfmark]
pattern "\A\[U(\d\d)\.(\d+)" = "U \1. \2"
pattern "\ADN\W*[B8] ?(\d{4})\W+(\d+)\W+" = "DN:B \1, \2, "
pattern "\Ath" = "Th"
pattern "\A0(?= ?${Alpha})" = "O"
pattern "\AAT[.:,]+" = "AT."
pattern "\A(Diss|Th) ?[,.]+" = "\1."
pattern "[${34}”]| (?=[,.])" = ""
pattern "[ .,:;-]+\Z" = ""

[Subjects]
pattern "/(?=Diss\b)" = "/ "
pattern "(?<=${Alpha})(?=Diss\b)" = " "
