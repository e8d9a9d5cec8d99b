// Step 3: choose a grammar for each card.
//
// If your cards have several layouts, write a grammar for each, and name the
// words by which to know it:
//
// "thesis.syn" : "Thesis" or "Diss." .

"card.syn" : .   // every other card
