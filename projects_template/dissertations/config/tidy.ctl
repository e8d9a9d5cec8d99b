// TIDY undoes what the typewriter and the scanner did to the lines.

drop rules
drop specks
    keep "s.", "S.", "s"              // the "see" of a cross-reference
drop empty lines

close up spaced words

join broken words
    keep hyphen before "und", "u.", "oder", "et"       // Knochen- und Sehnenwunden
