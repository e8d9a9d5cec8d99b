// What VALID checks, besides the field definitions and the check digits of ISBN and ISSN.

include "record-checks.ctl"

// The traces of poor OCR. A grammar accepts any words in a title, so they are sought here.
200 210 215 225 300 606 700 701 702 710 712  never "[~#%^*_|\\{}@`¬°§€]"  else doubt "A sign that cards seldom have may be a slip of the OCR."
200 210 225 300 606 700 701 702 710 712  never "${LowCase}(?<!\bMa?c|\bDe|\bL[ae]|\bFitz)${UpCase}|\b${UpCase}{2,}${LowCase}{2}"  else doubt "A word has a capital in its middle."
200 210 225 300 606 700 701 702 710 712  never "${Alpha}[\d&!?]+${LowCase}|${LowCase}{2}[\d&]|\b\d+(?!st|nd|rd|th|mo|vo|to|me|er|re|te)${Alpha}{2}"  else doubt "A word has a digit or a sign in it."
200 210 225 606  never "${Alpha} [.,](?![.,])|,,|${Alpha},${Alpha}"  else doubt "A comma or full stop is out of place."
200 210 215 225 606 700 701 702 710 712  never "\w[=+$<>‘]${LowCase}|\w[=+$] |(^| )[.,:!]${Alpha}"  else doubt "A mark stands inside a word."
200 $a  never "${LowCase}{4}\. ${LowCase}"  else doubt "A sentence begins with a small letter."
210 $d  never "\d\.\d|\d{5}"  else doubt "The date has a stray figure."
215 $a  never "\b(?![clxvi]+\b)[mdclxvi]{2,}\b"  else doubt "A Roman number is too large for a book's first pages."
300 $a  never "^\S+( \S+)?(?<=${Alpha})$|^\S+,$"  else doubt "A note of a word or two may be the lost end of another line."
606 $a  never "\b[23][.,]|\b${UpCase}{2}$(?<!\bUS)"  else doubt "A subject seems to hold other text."
700 $a $b 701 $a $b 702 $a $b  never "[^\p{L}\p{M} .,'’ʻʼ-]|${UpCase}{2}${LowCase}"  else doubt "A name has a character that is out of place."
700 $b 701 $b 702 $b  never "^${LowCase}{4}"  else doubt "A forename begins with a small letter."
700 $f 701 $f 702 $f  never "\d{5}"  else doubt "A person's dates have a stray figure."
852 $j  never "[^\w .,:/()+*-]|:$|\d[hIlO]\d|\d\. \d"  else doubt "The shelfmark has a character that is out of place."
210 $a  never "(\S+ ){5}"  else doubt "The place is so long that it may hold the publisher."
200 $a  matches "^\W*[${UpCase}\d\p{Lo}]"  else doubt "The title does not begin with a capital."
215 $c  never "${UpCase}${LowCase}+ ${UpCase}|\d{4}"  else doubt "The illustration statement seems to hold other text."

// A date was looked for in fform.ctl. Add what holds for your own catalogue, for instance:
//
//   210 $d  year 1780 to 1975
//   accept "Hause" "Lande"
