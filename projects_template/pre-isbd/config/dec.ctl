// Choose a grammar for each card. The grammar finds the card's areas.

// A cross-reference has "See: " before the heading that it leads to.
"reference.syn" : "${Newline}See: " .

// Every other card.
"card.syn" : .

// No other card is ever repaired into a cross-reference.
Reserved = "reference.syn" .
