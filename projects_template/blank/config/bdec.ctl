// Step 2: take out words that are known by their place on the card.
//
// Nothing is taken yet. This rule would take a shelfmark from the top right
// corner, and fform.ctl already puts a field of that name into 852.

// [Shelfmark]
// row = 1 and phrasecol > 30
