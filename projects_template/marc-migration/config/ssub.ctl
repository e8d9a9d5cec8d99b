// Step 1: mend what is wrong in many records. A record's text is its tagged lines.
//
// Nothing is changed yet. To try a line, take away the two slashes before it.

// "Main Libary" = "Main Library"
// "=690  " = "=650  "     // local subjects become ordinary ones
