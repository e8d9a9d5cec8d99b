// DEC chooses a grammar for each card: the first below whose words stand anywhere on it.
//
// Every grammar first tries the cross-reference (reference.syn), then its own layout, and last
// the loose reading (loose.syn), which marks the card for review. Shared rules start in parts.syn.

"german.syn"      : "Diss[.,] v[.,]" .
"typed.syn"       : "Standort" or "[48]' ${Digit}" or (" --" and not "n-[48]") .
"french.syn"      : "[iI1lF][nu]-[48]" or "Th[.,] m[eé]d" or "Th[eè]se de "
                    or ("${UpCase}${UpCase}${UpCase} (" and "${Digit} p") .
"swiss.syn"       : "${Digit}cm" or "${Digit} cm" or "${Digit}[×x]${Digit}" .
"german.syn"      : "Diss[.,]v" or "Diss v" or "Ref." or "Hab.-Schr" or "[48]°" or "Univ" or "Fak" or "Th[eè]se" .
"handwritten.syn" : .
