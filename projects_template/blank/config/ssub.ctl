// Step 1: mend the mistakes that your OCR makes again and again.

// No-break spaces and their kin become blanks. What cannot be seen goes: spaces of no width, marks
// of direction, and soft hyphens within a line.
pattern "[${&A0}${&2000}-${&200A}${&202F}${&205F}]" = " "
pattern "[${&200B}${&200E}${&200F}${&202A}-${&202E}${&2060}${&2066}-${&2069}]" = ""
pattern "${&AD}(?![ \t]*$)" = ""

// Blanks at the end of a line go too.
pattern "${WS}+$" = ""

// To try one of these lines, take away the two slashes before it.
// word "Lonclon" = "London"
// pattern "\bl(${Digit}{3})\b" = "1\1"     // l923 becomes 1923
