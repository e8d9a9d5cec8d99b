// Step 4: choose a grammar for each card. The grammar finds the card's fields.

// The step before has put "See: " on the cross-references.
"reference.syn" : "${Newline}See: " .

// Every other card.
"isbd.syn" : .
