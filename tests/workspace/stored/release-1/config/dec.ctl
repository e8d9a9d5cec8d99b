"card.syn" : .
