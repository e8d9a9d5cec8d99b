recordtype = "a"           // printed text
bibliographiclevel = "m"   // a monograph
descriptionlevel = "n"     // not ISBD; "i" is partly ISBD, and " " full ISBD
