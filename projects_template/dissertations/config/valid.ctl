// VALID checks the finished records, and marks the cards that somebody should look at.

include "record-checks.ctl"

215 $a  number up to 900  else doubt "A thesis seldom has so many pages."

// A title that holds one of these has probably run on into the next part.
200 $a $e  never "\b(Diss|Inaug|Th[eè]se|Proefschr|Akad)\b|\d ?[Sp]\.|\w{3} 1[6-9]\d\d ?:" else doubt "The title seems to hold more than the title."
200 $a     never "^${LowCase}{2}"  else doubt "The title seems to have lost its start."
200 $a $e  never "\([^)]*$|^[^(]*\)"  else doubt "A bracket in the title has no partner."
210 $c     length up to 60  else doubt "The publisher's name seems to hold more than the name."

// Rare words that are right as they stand:
//
//   accept "Hause" "Lande"
