// UMARC packs the records. These three values go into the label of each.

recordtype         = "a"    // printed text
bibliographiclevel = "m"    // a monograph
descriptionlevel   = "n"    // the cards do not follow ISBD
