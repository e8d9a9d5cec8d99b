// Step 4: choose a grammar for each card. The grammar finds the card's fields.

// A cross-reference has "see", and none of the marks of a description.
"reference.syn" : not (" -- " or " / " or "${Digit} cm" or "${Digit} p.")
                  and ("${NoAlpha}[Ss]ee${NoAlpha}" or "${NoAlpha}[Ss]iehe${NoAlpha}"
                    or "${NoAlpha}[Vv]oir${NoAlpha}" or "${NoAlpha}[Vv]éase${NoAlpha}"
                    or "${NoAlpha}[Vv]edi${NoAlpha}" or "${NoAlpha}[Zz]ie${NoAlpha}") .

// Every other card.
"isbd.syn" : .

// No damaged card is repaired into a cross-reference.
Reserved = "reference.syn" .
