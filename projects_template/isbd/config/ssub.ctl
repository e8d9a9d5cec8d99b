// Step 1: mend characters, while the card still has its layout.
//
// Add the mistakes that your OCR makes again and again at the end of this file.

// No-break spaces and their kin become blanks, and a tabulator four of them.
pattern "[${&A0}${&2002}-${&200A}${&202F}]" = " "
"${Tab}" = "    "

// Typists had many dashes between the areas. From here on there is one: " -- ".
pattern "\.(\s+)[-–—―](?=\s)" = ".\1--"
pattern "[–—―](?=\s)(?<=[?!)\]]\s+.)" = "--"

// A card that never has blanks round the dash gets them.
pattern "\.( ?)(?:--|[–—―])(?<!\.\s+--\s(?s:.*))(?!(?<= --)\s|(?s:.*)\.\s+--\s) ?" = ". -- "

// Your own corrections, for example:
// word "Lonclon" = "London"
