// Tidy the fields that the grammars found.

// The gaps between the areas have done their work.
pattern "  +" = " "

// Three dots at the end only say that the title page went on.
[Title, OtherTitle, Responsibility, Edition, EditionResponsibility]
pattern "(?<=\w.*?) ?\.\.\.\.?$" = ""

// In "[by] Colin Fenn." the stop only ends the sentence.
pattern "\.$(?<=^\[.*\].* ${UpCase}${LowCase}{3}\.)" = ""

// "[Leeds,]" has the comma inside the bracket.
[Place]
",]" = "]"
