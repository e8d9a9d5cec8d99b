// Step 1: mend characters, while the card still has its layout.
//
// Add the mistakes that your OCR makes again and again at the end of this file.

// No-break spaces and their kin become blanks. What cannot be seen goes: spaces of no width, marks
// of direction, and soft hyphens within a line.
pattern "[${&A0}${&2000}-${&200A}${&202F}${&205F}]" = " "
pattern "[${&200B}${&200E}${&200F}${&202A}-${&202E}${&2060}${&2066}-${&2069}]" = ""
pattern "${&AD}(?![ \t]*$)" = ""
"${Tab}" = "    "

// Typists had many dashes between the areas. From here on there is one: " -- ".
pattern "\.(\s+)[-–—―](?=\s)" = ".\1--"
pattern "[–—―](?=\s)(?<=[?!)\]]\s+.)" = "--"

// A card that never has blanks round the dash gets them.
pattern "\.(?:--| --(?=\S)| ?[–—―])(?!(?s:.*)\.\s+--\s)(?<!\.\s+--\s(?s:.*)) ?" = ". -- "

// Your own corrections, for example:
// word "Lonclon" = "London"
