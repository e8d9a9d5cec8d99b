// SSUB, first run: cleans the OCR text before the grammars read it.
//
// Each line works on the result of the one before. The card keeps its text as it was read.
// Add a slip that you meet again and again at the end, like this:   word "Lelpzig" = "Leipzig"

[Text]

// ---- One spelling for each mark ----
"${Tab}" = " "
"º" = "°"
"…" = "..."
pattern "[’‘]" = "'"
pattern "[〈〈⟨]" = "<"
pattern "[〉〉⟩]" = ">"

// ---- Letters read for digits: 19o9, 4t S., l887 ----
pattern "(?<=\b1[6-9])z(?=[\do]\b)" = "2"
pattern "(?<=\d)[oO](?=\d|\b)" = "0"
pattern "(?<=\d)[iltı](?=\d|\b)" = "1"
pattern "(?<!\w)[iIltı:](?=[6-9]\d\d\b|\d\d? S\.)" = "1"
pattern "(?<=\b1[678]\d?)y(?=\d?\b)" = "7"        // a handwritten 7 or 9 has a tail
pattern "(?<=\b1[678]\d?)g(?=\d?\b)|(?<=\b\d\d?)g(?= S\.)" = "9"

// ---- Specks, the card's edges and its punched hole ----
pattern "[|©®_]" = " "
pattern "·" = " "
pattern "^( |[^\w\s\[({<=&—–-]+(?= ))+" = ""       // indentation, and stray marks before a line
pattern "( +[^\w\s\])}>&°—–-])* *$" = ""           // stray marks after a line
pattern "^([^\w\n]*|[0oO])(\n|\Z)" = ""            // lines with nothing to read

// ---- Words divided at the end of a line ----
pattern "(?<=${LowCase})-([.,]| +-)?\n(.\n)?(?!(und|oder|et)\b|u\.)(?=${LowCase})" = ""
pattern "(?<=[${Alpha}.]-)\n(?=${UpCase})" = ""    // a double name keeps its hyphen

// ---- The number of the German yearly list, [U 27. 415, as one word for bdec.ctl ----
pattern "([\[({<] ?[UO0V]|\b[lI1]?U)\.? ?(\d\d) ?[.,:; -]+(\d{1,5})\b[\]-]?(?![\s\S]*Standort)" = "  [U\2.\3"

// ---- Words that the grammars steer by ----
pattern "\bD[il1][sa][sau] ?(?=[.,])" = "Diss"
pattern "^(?:Standort){s<=1}([:;.]|s?(?= *Diss))" = "Standort:"   // one letter may be wrong
pattern "\bTh[bcdêé]se\b" = "Thèse"
pattern "(?<=\b[FPT])'(?=${LowCase})" = ""         // T'hèse

// ---- Small words ----
word "dc" = "de"      word "ln" = "la"      word "nnd" = "und"    word "vcn" = "von"
word "fiir" = "für"   word "iiber" = "über" word "znr" = "zur"    word "Uber" = "Über"

// ---- Towns whose umlaut is often lost ----
pattern "\bM(u|ii?|ti)n(chen|ster)\b" = "Mün\2"
pattern "\b([TWZN])(ii?|ti)(bingen|rzburg|rich|rnberg)\b" = "\1ü\3"
pattern "\bG[oôé]ttingen\b" = "Göttingen"
pattern "\bK[öoôé][il1]n\b" = "Köln"
