// Step 6: what the record label says, unless fform.ctl sets it for a card.

recordtype = "a"           // printed text
bibliographiclevel = "m"   // a monograph
descriptionlevel = " "     // full ISBD
