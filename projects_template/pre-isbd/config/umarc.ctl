// What the record label says about every record.

recordtype = "a"           // printed text
bibliographiclevel = "m"   // a monograph
descriptionlevel = "n"     // not ISBD
