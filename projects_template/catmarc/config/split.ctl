// Step 2: each tagged line becomes a field, named by its tag.

ignore = ""   // tags that give no field, as in "016 9??"
