// Step 3: put each paragraph of the card, and each tracing, on one line.
//
// After this step the grammars need not care about indention or line width:
//
//     QK938 .M6
//     Quillon, Tobias.
//     Moorland plants / Tobias Quillon. -- London : Larchwood, 1979.
//     330 p. ; 26 cm.
//     1. Moor plants.
//     I. Title.

// For dirty scans, or typists who spaced out names, take the // from these lines.
// drop rules
// drop specks
// close up spaced words

// The layout tells most. The hints settle the rest, and the first that fits decides.
join paragraphs
    keep hyphen before "and", "or", "to", "und", "oder", "bis", "en", "et", "och", "og"
    keep hyphen after "well", "self", "non", "half"

    // No paragraph ends or begins with one of ISBD's marks, or ends with a small word.
    same paragraph after " --", " /", " ;", ":", " =", " +", " &", "ISBN",
                         "the", "of", "and", "in", "on", "for", "to", "by"
    same paragraph before "-- ", "/ ", "; ", ": ", "= ", "+ "

    // A shelfmark at the top, and a heading such as "Quillon, Tobias, 1921-" there or below it.
    new paragraph after pattern "\A[^,\n]*\d" before "${UpCase}"
    // The "(?<!...)" only saves time: it gives up at once below the second line.
    new paragraph after pattern "\A([^,\n]*\n)?\S+, ${UpCase}[^/:\n]*[-.)\d](?<!\n.*\n.*)" before "${UpCase}", "[[]"
    // The physical description begins with the pages, and ends with the size or the series.
    new paragraph after pattern "\d{4}[-.?)\]]*" before pattern "[][\divxlc, -]*(p|v|S|leaves)\b"
    new paragraph after pattern "cm\.( -- \([^()]*\))?" before "${UpCase}", "${34}"
    // The usual notes, and the tracings.
    new paragraph after "[.)]" before "Includes", "Bibliography:", "Contents:", "Thesis ("
    new paragraph before "ISBN", "I. Title", pattern "1\. .*\w--\w"

    same paragraph after "${Alpha}" before "${LowCase}"
    same paragraph after "," before "${AlNum}"
    same paragraph after " ${UpCase}." before "("

squeeze blanks

// Each tracing gets a line: first the subjects, and then the added entries.
// "I.", "V." and "X." may be initials, so they count only where their turn has come.
break lines after pattern "^\d+\. .*[-.?)\]]" before pattern "\d\d?\. [^${LowCase}\d]",
    pattern "I\. (?!${UpCase}+\.|[(\d])"
break lines after pattern "^(\d+|[IVX]+)\. .*" before pattern "[IVX]+\. (Title|Series)\b"
break lines after pattern "^[IVX]+\. .*[-.?)\]]" before pattern "[IVX]{2,}\. "
break lines after pattern "^I[VX]\. .*[-.?)\]]" before "V. ", "X. "
