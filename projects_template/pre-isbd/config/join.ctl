// Join continuation cards to their first card.
//
// Add your own cataloguers' wording to the lists.

[Announces]
caseless "continued on next card" or caseless "see next card" .
// "Cont'd" and "Cont/d", with whatever OCR made of the mark between.
caseless pattern "\bcont(\W{1,2}| [Il1])d" .

[Continues]
caseless pattern "\( ?card ?[2-9]" or caseless pattern "^ *card [2-9]\W*$" .
caseless "(continued)" .
// After an announcement, a poorly read mark will do: "(Camd 2)", "Card Z".
announced and (pattern "\( ?C\w{2,3} ?\d" or pattern "\bCard ?[\dZ]") .

// Where the first card does not announce it, the true first card may be missing.
// Delete this section if your cards never announce a continuation.
[Doubt]
not announced .

// The shelfmark, heading and short title that a continuation card repeats.
[DropLines]
pattern "\( ?(?i:card|C\w{2,3}) ?\d|\bCard ?[\dZ]" .
above pattern "\( ?(?i:card|C\w{2,3}) ?\d|\bCard ?[\dZ]" .
repeated .

[DropWords]
caseless pattern "\(?(continued on|see) next card\)?" .
caseless pattern "\bcont(\W{1,2}| [Il1])d.*" .
caseless "(continued)" .
