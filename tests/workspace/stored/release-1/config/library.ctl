Country = "GB"                // your country, as two capital letters (ISO 3166)
Agency = "My Library"         // your library's name or code
CataloguingLanguage = "eng"   // the language of your notes and headings, as three letters (ISO 639-2)
DefaultLanguage = "eng"       // the language to assume for a book whose title does not show it
FirstID = "CARD-000001"       // the first card's ID; the number at its end counts up
