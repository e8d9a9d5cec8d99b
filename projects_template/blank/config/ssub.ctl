// Step 1: mend the mistakes that your OCR makes again and again.
//
// Nothing is changed yet. To try a line, take away the two slashes before it.

// word "Lonclon" = "London"
// pattern "\bl(${Digit}{3})\b" = "1\1"     // l923 becomes 1923
