// Step 4: what the record label says about every record.

recordtype = "a"           // printed text
bibliographiclevel = "a"   // a part of something else; fform.ctl makes it "m" for a book
descriptionlevel = "n"     // not ISBD
