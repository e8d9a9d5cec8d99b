// Step 5: build the UNIMARC record from the fields that the grammar found.
//
// field(tag, indicators, subfields) gives nothing if all its subfields are
// empty, and record() sorts the fields by tag. So each function below can
// simply list what a card may have.

values "library.ctl";
include "marc.ffl";
include "headings.ffl";
include "areas.ffl";

OnCard()
{
  declare language;

  if blank() or failed() then return;
  if card["SeeTo"] <> "" then crossreference(squeeze(card["SeeFrom"]), squeeze(card["SeeTo"]));

  if card["Date"] = "" then doubt("No date of publication was found.");
  if card["Extent"] = "" then doubt("No physical description was found.");

  language := GuessLanguage(before(card["TitleArea"], " = "));
  output record(
      MandatoryFields(card["Date"], language)
    + StandardNumbers()
    + TitleFields(language)
    + EditionAndImprint()
    + PhysicalDescription()
    + SeriesFields(language)
    + Notes()
    + Headings()
    + Location());
}


// 200, with a 510 for each parallel title and a 517 for each traced title.
TitleFields(language)
{
  declare subfields := "", lines := "", significant := "1";

  for each value in card["Title", "Medium", "ParallelTitle", "OtherTitle", "Responsibility",
                         "FurtherResponsibility", "PartNumber", "PartName"]
  {
    declare name := fieldname(), text := Clean(value);

    if name = "Title" then
      subfields := subfields + subfield("a", SortableTitle(otherwise(text, value), language));
    else if name = "Responsibility" then subfields := subfields + subfield("f", text);
    else if name = "OtherTitle" then subfields := subfields + subfield("e", text);
    else if name = "FurtherResponsibility" then subfields := subfields + subfield("g", text);
    else if name = "Medium" then subfields := subfields + subfield("b", text);
    else if name = "PartNumber" then subfields := subfields + subfield("h", text);
    else if name = "PartName" then subfields := subfields + subfield("i", text);
    else
    {
      subfields := subfields + subfield("d", text);
      lines := lines + field("510", "1 ", subfield("a", SortableTitle(text, GuessLanguage(text))));
    }
  }

  for each title in card["TracedTitle"]
    lines := lines + field("517", "1 ", subfield("a", SortableTitle(Clean(title), GuessLanguage(title))));

  // A card that traces other entries, but not "Title", wants no entry for it.
  if card["TitleTraced"] = "" and card["Heading"] <> "" and card["Subject"] + card["AddedName"] <> ""
    then significant := "0";
  return field("200", significant + " ", subfields) + lines;
}


// 205 to 210.
EditionAndImprint()
{
  declare lines := "", imprint := "";

  for each area in card["EditionArea"]
    lines := lines + field("205", "  ",
        Each("a", "Edition") + Each("d", "ParallelEdition")
      + Each("f", "EditionResponsibility") + Each("g", "FurtherEditionResponsibility"));

  for each value in card["Scale", "Numbering", "MusicFormat"]
  {
    // These areas show a map, a serial or music, and the record's label says so.
    if fieldname() = "Scale" then
      lines := lines + label(6, "e") + field("206", "  ", subfield("a", Clean(value)));
    else if fieldname() = "Numbering" then
      lines := lines + label(7, "s") + field("207", " 0", subfield("a", trim(value, ".")));
    else lines := lines + label(6, "c") + field("208", "  ", subfield("a", Clean(value)));
  }

  // Places and publishers keep the card's order, which tells who is where.
  for each value in card["Place", "Address", "Publisher", "Date", "PrintingPlace", "Printer", "PrintingDate"]
  {
    declare name := fieldname(), code := "h";

    if name = "Place" then code := "a";
    else if name = "Publisher" then code := "c";
    else if name = "Date" then code := "d";
    else if name = "Address" then code := "b";
    else if name = "PrintingPlace" then code := "e";
    else if name = "Printer" then code := "g";

    // A full stop before " : " or the date is an abbreviation's, and stays.
    if code = "d" or code > "e" or card["Date"] = "" then imprint := imprint + subfield(code, Clean(value));
    else imprint := imprint + subfield(code, value);
  }
  return lines + field("210", "  ", imprint);
}


// 225 for each series, and 410 for those that the tracings name.
SeriesFields(language)
{
  declare lines := "";

  for each series in card["Series"]
  {
    declare title := SortableTitle(Clean(part["SeriesTitle"]), language), subfields := subfield("a", title);

    for each value in part["SeriesNumber", "SeriesResponsibility", "SeriesParallelTitle",
                           "SeriesOtherTitle", "SeriesISSN"]
    {
      declare name := fieldname(), code := "x";

      if name = "SeriesNumber" then code := "v";
      else if name = "SeriesResponsibility" then code := "f";
      else if name = "SeriesParallelTitle" then code := "d";
      else if name = "SeriesOtherTitle" then code := "e";
      subfields := subfields + subfield(code, Clean(value));
    }
    lines := lines + field("225", "1 ", subfields);

    if card["SeriesTraced"] <> "" then
      lines := lines + field("410", " 0", subfield("t", title) + subfield("v", Clean(part["SeriesNumber"])));
  }

  if card["SeriesTraced"] <> "" and lines = "" then doubt("A series is traced, but none was found.");
  for each traced in card["TracedSeries"]
    lines := lines + field("410", " 0",
      subfield("t", Clean(before(traced, " ; "))) + subfield("v", Clean(after(traced, " ; "))));
  return lines;
}


// 852.
Location()
{
  declare shelfmark := "";

  for each piece in card["Shelfmark"] shelfmark := join(shelfmark, " ", piece);
  shelfmark := join(shelfmark, " ", card["ShelfmarkBeside"]);
  if shelfmark = "" then return "";
  return field("852", "  ", subfield("a", Agency) + subfield("j", shelfmark));
}
