// Step 2: take out words that are known by their place on the card.
//
// Nothing is taken yet. This rule would take a shelfmark from the top right
// corner. To put it into the record, add this to fform.ctl:
//
//   + field("852", "  ", subfield("j", card["Shelfmark"]))

// [Shelfmark]
// row = 1 and phrasecol > 30
