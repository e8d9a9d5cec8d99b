// Step 4: build the UNIMARC record from the fields that the grammar found.
//
// Add a line for each field that you add to card.syn. For an author:
//
//   + field("700", " 1", subfield("a", before(card["Author"], ","))
//                      + subfield("b", tidy(after(card["Author"], ","))))

include "marc.ffl";

OnCard()
{
  declare language;

  if blank() or failed() then return;

  language := GuessLanguage(card["Text"]);
  output record(
      MandatoryFields("", language)   // 001, 100, 101 and 801; the date is not known yet
    + field("200", "1 ", subfield("a", SortableTitle(squeeze(card["Title"]), language)))
    + Notes(squeeze(card["Rest"])));
}

// A field holds 9,999 bytes, so a very long text is spread over several notes.
Notes(text)
{
  declare lines := "";
  for each piece in extractall(text, ".{1,2000}(?: |$)|.{2000}")
    lines := lines + field("300", "  ", subfield("a", piece));
  return lines;
}
