// Step 5: what VALID checks, besides the check digits of ISBN and ISSN.

// The field definitions: mandatory fields, repeats, indicators, the length of coded data.
definitions  else doubt

// Add what holds for your own catalogue, for instance:
//
//   210 $d  year 1850 to entered
//   210 $a  present  else note "The record names no place."
