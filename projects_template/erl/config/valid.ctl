// Step 5: what VALID checks.

// The field definitions: mandatory fields, repeats, indicators, the length of coded data.
definitions  else doubt

700 $a 701 $a 702 $a  length up to 60
700 $a 701 $a 702 $a  never "\d"  else doubt "A person's name holds a digit."

// Add what holds for your own downloads, for instance:
//
//   463  present  else doubt "The source names no volume or pages."
