// Put each paragraph of the card on one line. Blanks are not squeezed, because a
// gap of two tells where the edition and the imprint begin.

drop rules
drop specks
close up spaced words

join paragraphs
    keep hyphen before "and", "or", "to", "und", "oder"

    same paragraph after "on", "of", "the", "and", ":", "&"

    // A British collation.
    new paragraph before pattern "^(pp|ff)\. ?[\d\[ivxl]"

    // The first tracing, and the first of each kind on a British card.
    new paragraph before pattern "^1\. ${UpCase}.*--", pattern "^ISBN"
    new paragraph before pattern "^[23][.,] ${UpCase}{3}"

    // A British heading, "HARKAWAY (Imogen Rose)", is a paragraph of its own.
    new paragraph after pattern "^\S*${UpCase}{2}\S* ?\(.*"
    new paragraph before pattern "^\S*${UpCase}{2}\S* ?\("

    // So are the cataloguer's initials.
    new paragraph before pattern "^${UpCase}{2,3}$"

    // No paragraph begins with a small letter, unless it is a collation.
    same paragraph before pattern "^(?![ivxlc]+\b|pp?\.|.*\d ?cm)${LowCase}{2}"
