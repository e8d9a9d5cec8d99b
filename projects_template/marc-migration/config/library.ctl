// Your library's own values. They go into the records that lack them.

Country = "GB"                // your country, as two capital letters (ISO 3166)
Agency = "My Library"         // your library's name or code
CataloguingLanguage = "eng"   // the language of your notes and headings, as three letters (ISO 639-2)
FirstID = "REC-000001"        // the first card's ID; the number at its end counts up
