// Step 1: mend what is wrong in many records. A record's text has one field a line.
//
// Nothing is changed yet. To try a line, take away the two slashes before it.

// "J-Tidal-Res" = "Journal-of-Tidal-Research"
// "SU:  " = "DE:  "     // this database's subjects become descriptors
