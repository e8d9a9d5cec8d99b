// VALID checks the finished records, and marks the cards that somebody should look at.

include "record-checks.ctl"

215 $a  number up to 900  else doubt "A thesis seldom has so many pages."

// A title that holds one of these has probably run on into the next part.
200 $a $e  never "\b(Diss|Inaug|Th[eè]se|Proefschr|Akad)\b|\d ?[Sp]\.|\w{3} 1[6-9]\d\d ?:" else doubt "The title seems to hold more than the title."

// Rare words that are right as they stand:
//
//   accept "Hause" "Lande"
