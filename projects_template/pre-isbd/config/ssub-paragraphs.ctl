// Give each tracing a line of its own. After this step a card looks like this:
//
//     Shelfmark: QK938 .M6
//     Quillon, Tobias.
//     Moorland plants, by T. Quillon.  London, Larchwood, 1929.
//     330 p. illus. 26 cm.
//     1. Moor plants.
//     I. Title.

[Text]
pattern "\n\s+" = "\n"


// ---- British cards, which have no indention -----------------------------------

// A 2 brings in a name, and a 3 a subject, on a card whose tracings have no 1.
pattern "(?:^| +)2[.,] (?=${UpCase})(?<=^[23][.,] .*)(?<!^1\. (?s:.*))" = "\nName: "
pattern "(?:^| +)3[.,] (?=${UpCase})(?<=^(?:[23][.,]|Name:) .*)(?<!^1\. (?s:.*))" = "\nSubject: "
pattern " Series$(?<=^(?:Name|Subject): .*)" = "\nI. Series"
pattern "\n\n" = "\n"

// From such a heading down to "pp." or the tracings, there is only one paragraph.
// ${ESCAPE} marks the lines that are not part of it.
pattern "^(?=Shelfmark: |Accession: |See: |\S*${UpCase}{2}\S* ?\(|[${UpCase} ]+$)" = "${ESCAPE}"
pattern "^(?=pp\. |ff\. |Name: |Subject: |(?:[\[\]\divxl]+, )*\d+ ?[pv]\b)" = "${ESCAPE}${ESCAPE}"
pattern "\n(?!${ESCAPE})(?<=^[^${ESCAPE}\n]+\n)(?<=${ESCAPE}\S*${UpCase}{2}\S* ?\((?s:.*))(?<!${ESCAPE}{2}(?s:.*))" = " "
"${ESCAPE}" = ""


// ---- American cards -----------------------------------------------------------

// Subjects count 1, 2, 3, and added entries I, II, III.
pattern " +(?=\d\d?\. [^${LowCase}\d])(?<=^\d\d?\. .*[-.)\]?] +)" = "\n"
pattern " +(?=(?:[IVX]{2,}\. \S|[IVX]\. (?:Title|Series)\b))(?<=^(?:\d\d?|[IVX]+)\. .*)" = "\n"

// "I." and "V." may be initials, so they count only where their turn has come.
pattern " +(?=I\. (?!${UpCase}\.|[(\d]))(?<=^\d\d?\. .*[-.)\]?] +)(?<! I\. \w\w.*)" = "\n"
pattern " +(?=V\. \w\w)(?<=^IV\. .*)" = "\n"

// A typed hyphen between blanks parts a subject's subdivisions, as "--" does.
pattern " - (?<=^\d\d?\. .*)" = "--"
