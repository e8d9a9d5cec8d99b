// The last step: what the record label says about every record.

recordtype = "a"           // printed text
bibliographiclevel = "m"   // a monograph
descriptionlevel = " "     // full ISBD
