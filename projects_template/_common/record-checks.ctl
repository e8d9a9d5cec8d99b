// Checks that suit any catalogue. valid.ctl takes them in with:   include "record-checks.ctl"
//
// To change one, write it again in valid.ctl. To switch one off, end it there with "else ignore".

// The field definitions: mandatory fields, repeats, indicators, the length of coded data.
definitions  else doubt

210 $d $h  year 1450 to entered

// A title this long has usually swallowed the rest of the card.
200 $a  length up to 500

700 $a 701 $a 702 $a  length up to 60
700 $a 701 $a 702 $a  never "\d"  else doubt "A person's name holds a digit."

// Words that are rare in this catalogue, and one slip from a frequent one.
200 $a $e 210 $a $c 225 $a 300 $a 328 $a $e  spelling
