// Your library's own values. They go into every record.

Country = "CH"                // your country, as two capital letters (ISO 3166)
Agency = "My Library"         // your library's name or code
CataloguingLanguage = "ger"   // the language of your notes and headings, as three letters (ISO 639-2)
DefaultLanguage = "ger"       // the language to assume for a thesis whose title does not show it
FirstID = "DISS-000001"       // the first card's ID; the number at its end counts up
