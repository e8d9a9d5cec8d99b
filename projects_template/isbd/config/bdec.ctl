// Step 2: take out words that are known by their place on the card.
//
// A shelfmark on lines of its own, above the heading, is found by isbd.syn.
// This rule is for one that stands beside the text:
//
//     QK938    Quillon, Tobias.                   Quillon, Tobias.       581.9 Q6
//     .M6          Moorland plants ...                Moorland plants ...

[ShelfmarkBeside]
textrow <= 4 and (
  // In the left margin: set apart, with a digit or a few capitals, and no mark at its end.
  (col = 1 and gapafter >= 2 and wordcount > 1
    and matches("[.${UpCase}${Digit}/-]*${Digit}[${AlNum}]*|${UpCase}{1,3}"))
  // At the top right, well away from the heading.
  or (textrow = 1 and phrasecol > 30 and rcol > 60%
    and (gapbefore >= 4 or phrasecol < col)))
