// SSUB, first run: mends the OCR's usual slips before the grammars read the text.
//
// Each line works on the result of the one before. The card keeps its text as it was read.
// Add a slip that you meet again and again at the end, like this:
//
//   word "Lelpzig" = "Leipzig"  note "A known slip of the OCR."

[Text]

// ---- One spelling for each mark ----
// No-break spaces and their kin become blanks. What cannot be seen goes: spaces of no width, marks
// of direction, and soft hyphens within a line.
pattern "[${&A0}${&2000}-${&200A}${&202F}${&205F}]" = " "
pattern "[${&200B}${&200E}${&200F}${&202A}-${&202E}${&2060}${&2066}-${&2069}]" = ""
pattern "${&AD}(?![ \t]*$)" = ""
"${&AD}" = "-"
"${Tab}" = " "
"º" = "°"
"…" = "..."
pattern "[’‘]" = "'"
pattern "[${&2329}〈⟨]" = "<"
pattern "[${&232A}〉⟩]" = ">"
pattern "<(?=[^<>()]*\))" = "("
"。" = "."   "，" = ","   "：" = ":"   "；" = ";"   "（" = "("   "）" = ")"

// ---- Marks that are dirt. tidy.ctl takes out specks and rules. ----
pattern "[|©®_·]" = " "
pattern "^( |[^\w\s\[({<=&—–-]+(?= ))+" = ""                   // before a line
pattern "( +[^\w\s\])}>&°—–-])* *$" = ""                       // after a line
pattern "^[^\w\n]+$" = ""                                      // a line of nothing else

// ---- Hyphens ----
pattern "(?<=${LowCase})([=~¬]|-[.,]|- +-)$" = "-"
pattern "(?<=${LowCase})[=~](?=${UpCase}${LowCase})" = "-"

// ---- Letters read for digits: 19o9, 4t S., l887 ----
pattern "(?<=\b1[6-9])z(?=[\do]\b)" = "2"                      note "A letter was read as a digit."
pattern "(?<=\d)[oO](?=\d|\b)" = "0"                           note "A letter was read as a digit."
pattern "(?<=\d)[iIltı](?=\d|\b)" = "1"                        note "A letter was read as a digit."
pattern "(?<!\w)[iIltı:](?=[6-9]\d\d\b|\d\d? [Sp]\b)" = "1"    note "A letter was read as a digit."
pattern "(?<=\b1)[SB](?=\d\d\b)" = "8"                         note "A letter was read as a digit."
pattern "(?<=\b1)[gq](?=\d\d\b)" = "9"                         note "A letter was read as a digit."
pattern "(?<=\b1[678])[sS](?=\d\b)" = "5"                      doubt "An s in a year was read as 5."

pattern "(?<=\b1)g[oO](?=[\dg]\b)" = "90"                     note "A letter was read as a digit."
pattern "(?<=\b1[89]\d)[gq]\b" = "9"                           note "A letter was read as a digit."

// A handwritten 7 or 9 has a tail, and a handwritten year may have a gap.
pattern "(?<=\b1[678]\d?)[yY](?=\d?\b)" = "7"                  note "A letter was read as a digit."
pattern "(?<=\b1[678]\d?)g(?=\d?\b)|(?<=\b\d\d?)g(?= S\.)" = "9"   note "A letter was read as a digit."
pattern "(?<=\b1[678]\d\d[.,] +)y(?=\d ?${Alpha}\b)" = "7"     note "A letter was read as a digit."
pattern "(${LowCase}[.,]? +1[6-9]) (\d\d[.,] )" = "\1\2"       note "A gap in a year was closed."

// ---- Digits and marks read for letters: Ber1in, Gie88en ----
pattern "(?<=${Alpha}{2})1(?=${LowCase}{2})" = "l"             note "A digit was read as a letter."
pattern "(?<=${Alpha}{2})0(?=${LowCase}{2})" = "o"             note "A digit was read as a letter."
pattern "(?<=${Alpha}{2})88(?=${LowCase}{2})" = "ss"           note "A digit was read as a letter."
pattern "(?<=\A\s*)5(?=${Alpha}{3})" = "S"                     note "A digit was read as a letter."
pattern "(?<=${Alpha})//(?=${LowCase})" = "ll"                 note "Two slashes were read as letters."

// ---- Capitals read for small letters. A handwritten k looks like an R, and a t like an A. ----
pattern "(?<=${LowCase}{2})[KR](?=(e[nr]?|s)?\b)" = "k"        note "A capital was read for a small letter."
pattern "(?<=${LowCase}{3})N\b" = "n"                          note "A capital was read for a small letter."
pattern "(?<=${LowCase}{3})A(?=(e[nrs]?|io|a|is|um)\b)" = "t"  note "A capital was read for a small letter."

// ---- Pages: the small capitals of VII, and dirt around the S of Seiten ----
pattern "(?<=\b[vxVX]{1,3})[πΠⅡ](?=, ?\d)" = "II"
pattern "(?<=\b[vxVX]{1,3})Ⅲ(?=, ?\d)" = "III"
pattern "(?<=\d)( ?[ŠŚŞṢ]|[~'`^-] ?S)(?=\.)" = " S"

// ---- The number of the German yearly list, [U 27. 415, as one word for bdec.ctl ----
pattern "(?<=\[U ?)[Il](?=\d ?\.)" = "1"                       note "A letter was read as a digit."
pattern "([\[({<] ?[UO0V]|\b[lI1CLE]?U)\.? ?(\d\d) ?[.,:; -]+(\d{1,5})\b[\]-]?(?![\s\S]*Standort)" = "  [U\2.\3"
pattern "\[U ?(\d\d)(\d{3,5})$" = "  [U\1.\2"

// ---- Words that the grammars steer by. {e<=2} allows two slips, and {s<=1} one wrong letter. ----
pattern "^(?:Standort){e<=2}( ?[:;.,]|s?(?= *D[il1]))" = "Standort:"
pattern "\b(?=A)(?:Auszug){s<=1}([:;i]|\.(?= ))(?!\w)" = "Auszug:"
pattern "\bD[il1í]([sa8e5][sau85]|s[es]|s) ?(?=[.,:])|\bDi(8s|s8|88)\b" = "Diss"
"Diss:" = "Diss."
pattern "\bTh([bcdêéè]s[oc]|[bcdêé]se)\b" = "Thèse"
pattern "(?<=\b[FPT])'(?=${LowCase})" = ""                     // T'hèse
pattern "\bf[l1]g\b" = "fig"

// ---- Sizes ----
pattern "\b([48]) ?: ?[o0]\b\.?" = "\1."                       // the Nordic 8:o
pattern "\b[iI1l]n[^\w\s]?[j.]?([48])(?=[,°]|0\b)" = "in-\1"

pattern "(?<=\b[48])[↑†′]" = "'"

// On a typed card the size follows the year and a dash, and its mark is an apostrophe.
pattern "(?<=\d\d\W{0,3}\s?--\s?[48])([:;*${34}`´]|(?= \d| [IVX]))" = "'"
pattern "(\d\d\W{0,3}\s?--\s?[48])1?([1-9]\d\d? ?[Ss]\b)" = "\1' \2"
  doubt "The size and the number of pages ran together."

// ---- Small words ----
pattern "\b([Dd]|[Dd]i)c([rs]?)\b" = "\1e\2"                   note "A small word was corrected."
pattern "\b(nnd|uud)\b" = "und"                                note "A small word was corrected."
pattern "\b(vcn|vou)\b" = "von"                                note "A small word was corrected."
word "ln" = "la"                                               note "A small word was corrected."
word "znr" = "zur"                                             note "A small word was corrected."
pattern "\b[Xx](u[rm]?)\b" = "z\1"                             note "A small word was corrected."
word "fiir" = "für"                                            note "A small word was corrected."
pattern "\b[irn]iber\b" = "über"                                note "A small word was corrected."
word "Uber" = "Über"                                           note "A small word was corrected."

// ---- Towns whose umlaut is often lost ----
pattern "\bM(u|ii?|ti)n(chen|ster)\b" = "Mün\2"                note "A town got its umlaut back."
pattern "\b([TWZN])(u|ii?|ti)(bingen|rzburg|rich|rnberg)\b" = "\1ü\3"   note "A town got its umlaut back."
pattern "\bG[oôé]ttingen\b" = "Göttingen"                      note "A town got its umlaut back."
pattern "\bK([oôé][il1]|ö[i1])n\b" = "Köln"                    note "A town got its umlaut back."
