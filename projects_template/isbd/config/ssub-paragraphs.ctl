// Step 3: put each paragraph of the card, and each tracing, on one line.
//
// After this step the grammars need not care about indention or line width:
//
//     Shelfmark: QK938 .M6
//     Quillon, Tobias.
//     Moorland plants / Tobias Quillon. -- London : Larchwood, 1979.
//     330 p. ; 26 cm.
//     1. Moor plants.
//     I. Title.
//
// The rules run from the top down, and an empty line keeps two paragraphs
// apart. This is the hardest file of the template, and the one that you are
// least likely to have to change.

[Text]

// Blanks at the ends of lines, and empty lines at the top, mean nothing.
pattern " +$" = ""
pattern "\A\n+" = ""


// ---- Lines that are known by their words ------------------------------------

// A shelfmark is a short line at the top with a digit in it, or a few capitals,
// and without the punctuation and the small words of a heading or a title.
pattern "\G(?: *+(?=.*\d)(?!.*(?:[${Alpha}.], ${UpCase}|${LowCase}{3}, | [/:](?: |$)| --|\(\d|(?<!\S)${LowCase}{2,}(?: |$)|${LowCase}{5}\.|${LowCase}{3}\..*\d\.$))|(?=${UpCase}{1,5}\n))(.{1,45})\n+" = "Shelfmark: \1\n\n"

// So is any short line in the corner, set apart above an indented heading.
pattern "\A(?!Shelfmark: )(\S[^,\n]{0,30}[^.)\n])\n\n+(?=( +)\S.*\n\2 )" = "Shelfmark: \1\n\n"

// A first line such as "Quillon, Tobias, 1921-" is a whole heading, however
// the next line is indented.
pattern "\A(?:Shelfmark: .*\n\n)*+ *+\S+(?: \S+)?,(?: [^\s${LowCase}:;/=-]\S*)++(?<=[.)]|\d-|\d-\d{4})\n(?= *[${UpCase}[])" = "\0\n"

// A cross-reference has "see" between two headings, and no description.
pattern "\A(?!(?s:.*?)(?:\s--\s|\s/\s|\d ?cm\b|\d p\.))((?s:.+?))(?:\n\s*|(?<=[,.)-]) +| +(?=[a-z ]+(?:\n|${UpCase}\S+,)))(?i:see|siehe|voir|véase|vedi|zie)(?: also| under| auch| aussi)?:?\s+" = "\1\n\nSee: "

// "-- 127" and "p." belong together, and so do "ISBN" and its number.
pattern "\n(?:(?<=ISBN\n) *+(?=\d)|(?<=--\s+(?:[ivxl]+,|(?:[ivxl]+, )?\[?\d{1,3}\]?,?)\n) *+(?=[pvlS\d[]))" = " "

// The physical description begins with a count of pages, volumes or the like.
// ${ESCAPE} marks it until the end of this file.
pattern "\A((?:[^\n-]*+[\n-])+?(?<=\n|\s--))( *+)(?=(?:(?:ca\. )?(?:[\[<]?(?:\d++|[ivxlcdm]++\b|[IVXLC]++\b(?!\.\w))[\]>]?[-,.+]? ?){1,12}(?:[\w.]+ ){0,2}?(?:(?:pp?|[vlSsfht]|vols?|Bl|Bde?)\b|pages?|leaf|leaves|volumes?|sheets?|maps?|atlas|scores?|parts|portfolio|micro|sound|Seiten|col\.)|[vp]\.(?: +[:;<(]| [\[\d]+-|$)|(?:(?!--).){0,50}; \d+ ?cm))(?:(?<=\s--\s(?s:.*))|(?=.*\d ?cm\b))" = "\1${ESCAPE}\2"

// Where it follows a dash, the areas run on in one paragraph, and the mark
// gets a line of its own.
pattern "${ESCAPE}(?<=--\s*${ESCAPE}) *" = "${ESCAPE}\n"
pattern "\s--\s*${ESCAPE}" = "\n${ESCAPE}"


// ---- Lines that go on from the one above ------------------------------------

// A word divided at the end of a line, but not "pre- and post-war".
pattern "-\n(?<=${LowCase}-\n) *+(?!(?:and|or|to|und|oder|bis|en|et|och|og)\b)(?=${LowCase})" = ""
pattern "-\n(?<=${Alpha}-\n) *+(?=${UpCase})" = "-"

// The physical description shows how far a paragraph is indented on this card.
// A line with any other indention goes on from the one above.
pattern "\n(?<=\S\n)( *+)(?=[^\s${ESCAPE}])(?!ISBN \d|1\. ${UpCase}.*--|I\. Title)(?:(?=[^${ESCAPE}]*+${ESCAPE}(?!\n|\1\S))|(?<=${ESCAPE}(?!\n|\1\S)[^${ESCAPE}]*+))" = " "

// Where the indention does not tell, the words do. A line goes on from the one
// above after or before a joining mark, after a small word or a long line with
// no full stop, or if it begins with a small letter.
pattern "\n(?<=\S\n)( *+)(?=[^\s${ESCAPE}])(?!(?<! --\n\1)(?:ISBN|[1I]\. ${UpCase}))(?:(?=[:;/=+] |-- |\(\d\w* :|\(${LowCase})|(?<=(?: [;/=+&]|:| --| (?:the|of|and|in|on|for|to|by|an?))\n\1)|(?<=${Alpha}\n\1)(?=${LowCase}+\b(?!-))|(?<=^${ESCAPE}?\1\S.*\n\1)(?:(?=${LowCase})|(?<=,\n\1|\([^()]*|\b(?:p|v|no)\.\n\1)|(?<=${Alpha}\n\1| ${UpCase}\.\n\1)(?<=.{30}\n\1)(?<=${ESCAPE}[^${ESCAPE}]*+|^(?! *\S+(?: \S+)?, |Shelfmark).*${Alpha}\n\1)))" = " "

// Once the title's punctuation has begun, or the heading is over, there is only
// one paragraph down to the physical description. A uniform title, in square
// brackets, is the exception.
pattern "\n(?=\s*+[^${ESCAPE}]++${ESCAPE})(?<=\S\n)\s*+(?<!^ *\[.*\]\.?\n\s*)(?<=\s(?:/|--)\s(?s:.*)|^(?!Shelfmark: )(?:[^(\n]* [:=]\s(?s:.*)|.+\n+.+\n\s*))" = " "

// Where the areas run on, so do the notes, until a line is set in further.
pattern "\n(?<=${ESCAPE}\n[^${ESCAPE}]++)( *+)(?=\S)(?![1I]\. ${UpCase}|ISBN)(?<=^\1 *\S.*\n\1)" = " "

// Tracings run on to the next empty line.
pattern "\n(?<=^ *[1I]\. .*(?:\n.+)*\n)(?<=${ESCAPE}(?s:.*)) *+(?=\S)(?!ISBN|(?:\d\d?|[IVX]+)\. \w\w)" = " "


// ---- Tidying up -------------------------------------------------------------

"${ESCAPE}" = ""
pattern "\n\s+" = "\n"
pattern "  +" = " "

// Each tracing gets a line. "I.", "V." and "X." may be initials, so they count
// only where their turn has come.
pattern " (?=[\dIVX]{1,5}\. )(?<=^(?:\d\d?|[IVX]+)\. .+ )(?:(?=[IVX]+\. (?:Title|Series)\b)|(?<=[-.)\]?] )(?=\d\d?\. [^${LowCase}\d]|[IVX]{2,}\. \S|(?<=^\d.*)(?<!\. I\. \w\w.* )I\. (?!${UpCase}+\.|[(\d])|V\. (?<=IV\. .*)|X\. (?<=IX\. .*)))" = "\n"

// The subdivisions of a subject are parted by "--", without blanks.
pattern "(?:[–—](?!(?<=\d.)\d)|--(?= |(?<= --))) ?(?<=^\d\d?\. .*)" = "--"
pattern " --(?=\S)(?<=^\d\d?\. .*)" = "--"
