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
pattern "(?<=\d)[iIltı](?=\d|\b)" = "1"
pattern "(?<!\w)[iIltı:](?=[6-9]\d\d\b|\d\d? [Sp]\b)" = "1"
pattern "(?<=\b1[678]\d?)y(?=\d?\b)" = "7"        // a handwritten 7 or 9 has a tail
pattern "(?<=\b1[678]\d?)g(?=\d?\b)|(?<=\b\d\d?)g(?= S\.)" = "9"

pattern "(?<=\b1[678]\d?)[sS](?=\d\b)|(?<=\b1[6-9]\d)[sS]\b(?!\.)" = "5"
pattern "(?<=\b1)[gq](?=\d\d\b)" = "9"
pattern "(?<=\b1)[SB](?=\d\d\b)" = "8"

pattern "(?<=${LowCase}[.,]? +1[6-9]) (?=\d\d[.,] )" = ""            // Bonn 18 73.

// ---- Digits and marks read for letters: Ber1in, Gie88en ----
pattern "(?<=${Alpha}{2})1(?=${LowCase}{2})" = "l"
pattern "(?<=${Alpha}{2})0(?=${LowCase}{2})" = "o"
pattern "(?<=${Alpha}{2})88(?=${LowCase}{2})" = "ss"
pattern "(?<=${Alpha})//(?=${LowCase})" = "ll"
pattern "(?<=${LowCase})[=~](?=${UpCase}${LowCase})" = "-"
pattern "\A(\s*)5(?=${Alpha}{3})" = "\1S"

// ---- Specks, the card's edges and its punched hole ----
pattern "[|©®_]" = " "
pattern "·" = " "
pattern "^( |[^\w\s\[({<=&—–-]+(?= ))+" = ""       // indentation, and stray marks before a line
pattern "( +[^\w\s\])}>&°—–-])* *$" = ""           // stray marks after a line
pattern "^([^\w\n]*|[0oO])(\n|\Z)" = ""            // lines with nothing to read

// ---- Words divided at the end of a line ----
pattern "(?<=${LowCase})[-=~¬]([.,]| +-)?\n(.\n)?(?!(und|oder|et)\b|u\.)(?=${LowCase})" = ""
pattern "(?<=[${Alpha}.]-)\n(?=${UpCase})" = ""    // a double name keeps its hyphen

// ---- The number of the German yearly list, [U 27. 415, as one word for bdec.ctl ----
pattern "([\[({<] ?[UO0V]|\b[lI1]?U)\.? ?(\d\d) ?[.,:; -]+(\d{1,5})\b[\]-]?(?![\s\S]*Standort)" = "  [U\2.\3"
pattern "\[U ?(\d\d)(\d{3,5})$" = "  [U\1.\2"

// ---- Words that the grammars steer by ----
pattern "^(?:Standort){e<=2}( ?[:;.,]|s?(?= *D[il1]))" = "Standort:"   // two letters may be wrong
pattern "\bD[il1í]([sa8e5][sau85]|s[es]|s) ?(?=[.,:])|\bDi(8s|s8|88)\b" = "Diss"
pattern "\bDiss:" = "Diss."
pattern "(?<![\w'])(?=A)(?:Auszug){s<=1}([:;i]|\.(?= ))(?!\w)" = "Auszug:"
pattern "\bf[l1]g\b" = "fig"
pattern "\b([48]) ?: ?[o0]\b\.?" = "\1."                       // the Nordic 8:o
pattern "\b[iI1l]n[^\w\s]?[j.]?([48])\b(?=[,°])" = "in-\1"
pattern "\bTh[bcdêé]se\b" = "Thèse"
pattern "(?<=\b[FPT])'(?=${LowCase})" = ""         // T'hèse

// ---- On typed cards the size follows the dash, and its mark is an apostrophe ----
pattern "(?<=\d\d\W{0,3}\s?--\s?[48])([:;*${34}`´]|(?= \d| [IVX]))" = "'"
pattern "(?<=\d\d\W{0,3}\s?--\s?[48])1?(?=[1-9]\d\d? ?[Ss]\b)" = "' "   // 819 S.

// ---- Small words ----
word "Dc" = "De"      word "Dic" = "Die"    word "dcr" = "der"    word "dcs" = "des"
word "dor" = "der"    word "uud" = "und"    word "vou" = "von"    word "Uober" = "Ueber"
word "dc" = "de"      word "ln" = "la"      word "nnd" = "und"    word "vcn" = "von"
word "fiir" = "für"   word "iiber" = "über" word "znr" = "zur"    word "Uber" = "Über"

// ---- Towns whose umlaut is often lost ----
pattern "\bM(u|ii?|ti)n(chen|ster)\b" = "Mün\2"
pattern "\b([TWZN])(ii?|ti)(bingen|rzburg|rich|rnberg)\b" = "\1ü\3"
pattern "\bG[oôé]ttingen\b" = "Göttingen"
pattern "\bK[öoôé][il1]n\b" = "Köln"
