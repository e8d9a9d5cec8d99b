// Step 4: CONV gives each record its own label, which overrules these three values.

recordtype = "a"
bibliographiclevel = "m"
descriptionlevel = " "
