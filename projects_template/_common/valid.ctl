// What VALID checks, besides the field definitions and the check digits of ISBN and ISSN.

include "record-checks.ctl"

// Add what holds for your own catalogue, for instance:
//
//   210 $d  year 1850 to 1985
//   210 $a  present  else note "The card names no place."

// Rare words that are right as they stand:
//
//   accept "Hause" "Lande"
