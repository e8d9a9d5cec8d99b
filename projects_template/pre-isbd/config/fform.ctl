// Build the UNIMARC record from the fields that the grammars found.
//
// areas.ffl makes 010, 215 and the notes, and headings.ffl the names and subjects.
// record() sorts the fields by tag.

values "library.ctl";
include "marc.ffl";
include "headings.ffl";
include "areas.ffl";

OnCard()
{
  declare language;

  if blank() or failed() then return;
  if card["SeeTo"] <> "" then crossreference(squeeze(card["SeeFrom"]), squeeze(card["SeeTo"]));

  if Unpaired("(", ")") or Unpaired("[", "]") then doubt("A bracket has no partner.");
  if card["Date"] = "" then doubt("No date of publication was found.");
  if card["Extent"] = "" then doubt("No collation was found.");
  if count("Heading") > 1 or count("Extent") > 1 or count("Date") > 1 or count("Accession") > 1 then
    doubt("The card has a second heading, imprint, collation or accession number.");

  // What has no field of its own goes into a note.
  for each value in card["Extent"] if position() > 1 then addfield("Unread", value);
  for each value in card["FilingHeading"] addfield("GeneralNote", "Filed under: " + value);

  language := GuessLanguage(card["TitleArea"]);
  output record(
      MandatoryFields(card["Date"], language)
    + StandardNumbers()
    + TitleFields(language)
    + EditionAndImprint()
    + PhysicalDescription()
    + SeriesFields(language)
    + Notes()
    + Headings()
    + Copy());
}


Unpaired(opening, closing)
{
  return length(replace(card["Text"], opening, "")) <> length(replace(card["Text"], closing, ""));
}


// 200, with a 517 for each traced title.
TitleFields(language)
{
  declare lines := "", significant := "1";

  for each title in card["TracedTitle"]
    lines := lines + field("517", "1 ", subfield("a", SortableTitle(Clean(title), language)));

  // A card that traces other entries, but not "Title", wants no entry for it.
  if card["TitleTraced"] = "" and card["Heading"] <> "" and card["Subject"] + card["AddedName"] <> ""
    then significant := "0";
  return lines + field("200", significant + " ",
      subfield("a", SortableTitle(otherwise(Clean(card["Title"]), card["Title"]), language))
    + Each("e", "OtherTitle") + Each("f", "Responsibility"));
}


// 205 and 210. A full stop after a place or a publisher is an abbreviation's, and stays.
EditionAndImprint()
{
  declare imprint := "";

  for each place in card["Place"] imprint := imprint + subfield("a", place);
  for each publisher in card["Publisher"] imprint := imprint + subfield("c", publisher);
  return field("205", "  ", Each("a", "Edition") + Each("f", "EditionResponsibility"))
    + field("210", "  ", imprint + Each("d", "Date"));
}


// 225 for each series, and 410 for those that the tracings name.
SeriesFields(language)
{
  declare lines := "";

  for each series in card["Series"]
  {
    declare title := SortableTitle(Clean(part["SeriesTitle"]), language);
    declare number := subfield("v", Clean(part["SeriesNumber"]));

    lines := lines + field("225", "1 ", subfield("a", title) + number);
    if card["SeriesTraced"] <> "" then lines := lines + field("410", " 0", subfield("t", title) + number);
  }

  if card["SeriesTraced"] <> "" and lines = "" then doubt("A series is traced, but none was found.");
  for each traced in card["TracedSeries"] lines := lines + field("410", " 0", subfield("t", Clean(traced)));
  return lines;
}


// 852. UNIMARC has no subfield for an accession number, so it is a note for the staff.
Copy()
{
  declare shelfmark := "", subfields;

  for each piece in card["Shelfmark"] shelfmark := join(shelfmark, " ", piece);
  subfields := subfield("j", shelfmark);
  for each number in card["Accession"] subfields := subfields + subfield("x", "Accession no. " + number);
  if subfields = "" then return "";
  return field("852", "  ", subfield("a", Agency) + subfields);
}
