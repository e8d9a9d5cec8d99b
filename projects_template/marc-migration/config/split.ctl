// Step 2: each tagged line becomes a field, named by its tag.

ignore = "FMT"   // tags that give no field, as in "FMT CAT 9??"; FMT is Aleph's own
