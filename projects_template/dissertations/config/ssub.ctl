// SSUB, first run: cleans the OCR text before the grammars read it.
//
// Each line works on the result of the one before. The card keeps its text as it was read.
// Add a slip that you meet again and again at the end, like this:   word "nnd" = "und"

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

// ---- Specks, the card's edges and its punched hole ----
pattern "[|©®_]" = " "
pattern "·" = " "
pattern "^( |[^\w\s\[({<=&—–-]+(?= ))+" = ""       // indentation, and stray marks before a line
pattern "( +[^\w\s\])}>&°—–-])* *$" = ""           // stray marks after a line
pattern "^([^\w\n]*|[0oO])(\n|\Z)" = ""            // lines with nothing to read

// ---- Words divided at the end of a line ----
pattern "(?<=${LowCase})-([.,]| +-)?\n(?!(und|oder|et)\b|u\.)(?=${LowCase})" = ""
pattern "(?<=[${Alpha}.]-)\n(?=${UpCase})" = ""    // a double name keeps its hyphen

// ---- The number of the German yearly list, [U 27. 415, as one word for bdec.ctl ----
pattern "([\[({<] ?[UO0]|\bU) ?(\d\d) ?[.,:-] ?(\d{1,5})\b[\]-]?" = "  [U\2.\3"

// ---- Words that the grammars steer by ----
pattern "\bD[il1][sa][sau](?=[.,])" = "Diss"
pattern "^S[tl]a[nm]d[oc]r[tl][:;s.]?" = "Standort:"
pattern "\bT'h" = "Th"
