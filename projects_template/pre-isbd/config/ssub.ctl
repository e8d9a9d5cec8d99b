// Mend characters, and label the lines that are not part of the description.
//
// Add the mistakes that your OCR makes again and again at the end of this file.

// No-break spaces and their kin become blanks. What cannot be seen goes: spaces of no width, marks
// of direction, and soft hyphens within a line.
pattern "[${&A0}${&2000}-${&200A}${&202F}${&205F}]" = " "
pattern "[${&200B}${&200E}${&200F}${&202A}-${&202E}${&2060}${&2066}-${&2069}]" = ""
pattern "${&AD}(?![ \t]*$)" = ""
"${Tab}" = "    "
pattern " +$" = ""
pattern "\A\n+" = ""


// ---- What OCR does to typewritten cards ---------------------------------------

// It puts a blank before a stop or comma, and inside brackets.
pattern "(?<=[\w)\]]) ([.,])(?=\s|\Z)(?! \.)" = "\1"
pattern "(?<=\() +| +(?=\))" = ""

// It reads the stop of "pp." or of a tracing's number as anything small.
pattern "^( *)[Pp][Pp][.,'*beo-] ?(?=[\d\[ivxlVX])" = "\1pp. "
pattern "^([23])[,*°]-? (?=${UpCase})" = "\1. "

// Many typewriters had no figure 1, and l or I did for it in a year.
pattern "(?<=\bc?)[lI](?=[5-9]\d\d\b)" = "1"

// Typists made "]" from other keys, and OCR reads it as 1 or J.
pattern "(?<=(?:\d{4}|${LowCase}{4})\.) ?[1J]$(?<=\[[^\]]*)(?![^\[]*\])" = "]"


// ---- Shelfmark and accession number -------------------------------------------

// A shelfmark to the right of a heading in brackets, or to the left of any, gets its own line.
pattern "\A(.*\)) +([A-Z][\w. ]*\d\d[\d.]*)$" = "\2\n\1"
pattern "\A([A-Z.]*\d[\w.]*)(  +)(?=${UpCase}\w+, )" = "\1\n\n\2"

pattern "^(\S*${UpCase}{2}\S* \(.*\)) +(\d{5,7})$" = "\2\n\1"

// An accession number stands alone in its line: "204817", "58-1204", "Acc. no. 77".
pattern "^ *(\d{5,7}|\d\d[-/]\d{3,6})$" = "\nAccession: \1\n"
caseless pattern "^ *Acc(?:ession|\.)(?: no\.?)? ?(\d\S*)$" = "\nAccession: \1\n"

// A shelfmark is one of the first three lines. It is short, and has a digit but no long word.
pattern "^(?<=\A(?:.+\n+){0,2}) *(?=.*\d)(?!.*(?:${LowCase}{4}|, |\(|p\. |Part |Vol))(.{2,30})$" = "\nShelfmark: \1\n"
pattern "\A\n+" = ""


// ---- Cross-references ---------------------------------------------------------

// "See" or "see also" stands alone in its line, or opens the card's last lines.
caseless pattern "\n\s*see(?: also| under)?[ :.–—-]*\n\s*" = "\n\nSee: "
caseless pattern "\A((?:.+\n+){1,2}) *see(?: also| under)?[ :-]+(?=.+(?:\n.+)?\s*\Z)" = "\1\nSee: "
pattern "\A(.+),? see(?: also)?\n\s*(?=.+\s*\Z)" = "\1\n\nSee: "

// A card with a collation is no cross-reference, whatever its notes say.
pattern "See: (?<=(?:\d ?cm|\d p\.|pp\. )(?s:.*))" = "See "

// Your own corrections, for example:
// word "Lonclon" = "London"
