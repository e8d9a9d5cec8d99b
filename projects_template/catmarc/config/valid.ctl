// Step 5: what VALID checks. It always tests the ISBN that came from 021 $a: one with a wrong
// length or check digit moves to $z, and its card needs review.

definitions  else doubt

// Records of another format would come out wrong, so they get no UNIMARC record at all.
// The last part of catmarc-to-unimarc.cnv sets this mark in 886.
886 $2  never "marc21"  else fail "The record looks like MARC 21, not CATMARC. Use the template for MARC migration."
200 $a  present         else fail "The record has no title in 245 $a. If no record has one, the database is not in CATMARC."

101 $a  never "und"  else note "Neither 008 nor 041 names the language."
