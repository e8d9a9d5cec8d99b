// Your library's own values. CATMARC has no field for them, so they go into every record.

Country = "ES"                // your country, as two capital letters (ISO 3166)
Agency = "My Library"         // your library's name or code
CataloguingLanguage = "cat"   // the language of your notes and headings, as three letters (ISO 639-2)
FirstID = "CAT-000001"        // the first card's ID; the number at its end counts up
