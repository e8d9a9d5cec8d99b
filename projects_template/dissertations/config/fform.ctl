// FFORM turns each card's fields into a UNIMARC record, and says when a card needs a second look.

include "marc.ffl";

OnCard()
{
  if blank() or failed() then return;
  CheckSpelling();
  if card["CardType"] = "Reference" then
    crossreference(card["SeeFrom"], join(card["Surname"], ", ", card["Forenames"]));
  if card["Title"] = "" then fail("No title was found on the card.");

  declare language := ThesisLanguage(card["Title"]);
  CheckCard();
  output record(MandatoryFields(card["Year"], language) + ThesisCode()
    + TitleField(language) + ImprintField() + CollationField() + SeriesFields()
    + NoteFields() + SubjectFields() + AuthorField() + ShelfmarkFields());
}


// ---- The record -------------------------------------------------------------

// "De" starts French, Dutch and Latin titles alike. Where it is the only clue, the card decides.
ThesisLanguage(title)
{
  declare language := GuessLanguage(title);
  if language <> "fre" or grammar() = "french.syn" then return language;
  if match(title + card["ThesisNote"], "(?i)[éèàç]|\b(l[ae]s?|l'|d'|du|des|sur)\b") then return language;
  if match(card["ThesisNote"], "(?i)proefschr") then return "dut";
  return "lat";
}

// 105. The "m" in position 4 says that this is a thesis; a bar stands for a code that is not given.
ThesisCode()
{
  return field("105", "  ", codedsubfield("a", "||||m   000||"));
}

// 200. A second sentence that starts with an indefinite article is the subtitle.
// $f comes only from words such as "par Léon Aubrac", never from the heading.
TitleField(language)
{
  declare title := card["Title"];
  declare subtitle := extract(title, "\w{4}[.:] ((?:Ein|Eine|Une?|Een|An?) \w\w.*)");
  if subtitle <> "" then title := trimpunctuation(beforelast(title, subtitle));
  return field("200", "1 ", subfield("a", SortableTitle(title, language))
    + subfield("e", subtitle) + subfield("f", card["Responsibility"]));
}

// 210. The place and printer of a typescript's extract are not its own: they stay in the note.
ImprintField()
{
  declare published := "";
  if card["NoPlace"] <> "" then published := subfield("a", "[S.l.]");
  for each place in split(substitute(card["Place"], ",(?= ?\w{5})", ";"), ";")
    published := published + subfield("a", place);
  published := published + subfield("c", card["Publisher"]);

  if card["Extract"] <> "" then published := "";
  return field("210", "  ", published + subfield("d", card["Year"]));
}

// 215. Pages are counted in the words of the cataloguing language.
CollationField()
{
  declare pages := card["Pages"], unit := "p.";
  if CataloguingLanguage = "ger" then unit := "S.";
  if card["Leaves"] <> "" then unit := "f.";
  if card["Leaves"] <> "" and CataloguingLanguage = "ger" then unit := "Bl.";

  if match(pages, "^\d+-\d+$") then pages := unit + " " + pages;
  else if pages <> "" then pages := pages + " " + unit;

  declare plates := "", size := substitute(card["Format"], "^(\d)'?$", "\1°");
  for each plate in card["Plates"] plates := join(plates, ", ", plate);

  return field("215", "  ", subfield("a", pages) + subfield("c", plates)
    + subfield("d", join(card["SizeClass"], " ", size)));
}

// 225. The number is what follows the last comma or full stop, with its "Bd." or "Heft".
SeriesFields()
{
  declare lines := "";
  for each series in card["Series"]
  {
    declare whole := trim(series, "= .");
    declare number := extract(whole, "[.,] ?((?:(?:Bd|Heft|H|Nr|No|Vol|Suppl)\.? ?)?\d+)$");
    if number <> "" then whole := trimpunctuation(beforelast(whole, number));
    lines := lines + field("225", "1 ", subfield("a", whole) + subfield("v", number));
  }
  return lines;
}

// 328 for the thesis note, 314 for what the card says of the author, and 300 for all else.
NoteFields()
{
  declare lines := "";
  for each note in card["ThesisNote"]
    lines := lines + field("328", " 1", subfield("a", Plain(note)));
  for each note in card["AboutAuthor", "OtherName"]
    lines := lines + field("314", "  ", subfield("a", Plain(note)));
  for each note in card["Note", "Extract", "Unread"]
    lines := lines + field("300", "  ", subfield("a", Plain(note)));

  // 999 is a local field. It keeps the stamps and running numbers from the card's margins.
  for each mark in card["Margin"]
    lines := lines + field("999", "  ", subfield("a", mark));
  return lines;
}

Plain(note)
{
  return unbracket(trim(squeeze(note), " ,;:"));
}

// 610. In "2/Sehne/Wundheilung/ M Diss" the first number counts the headings, and what follows
// the last slash names the catalogues that had a copy of the card. That goes into the local 998.
SubjectFields()
{
  declare subjects := substitute(card["Subjects"], "^\d+/", "");
  declare codes := extract(subjects, "(?:^|/)([^/]*\bDiss\b.*)$");
  declare lines := field("998", "  ", subfield("a", codes));
  if codes <> "" then subjects := beforelast(subjects, codes);
  for each heading in split(subjects, "/")
    lines := lines + field("610", "0 ", subfield("a", heading));
  return lines;
}

// 700. The code 070 means "author".
AuthorField()
{
  if card["Surname"] = "" then return "";
  return field("700", " 1", subfield("a", card["Surname"])
    + subfield("b", join(card["Forenames"], " ", unbracket(card["FullerName"])))
    + subfield("4", "070"));
}

// 852. A French shelfmark starts with the size of the shelf.
ShelfmarkFields()
{
  declare lines := "", size := "";
  if card["ShelfSize"] <> "" then size := left(card["ShelfSize"], 1) + "°";
  for each shelfmark in card["Shelfmark", "OtherShelfmark"]
    lines := lines + field("852", "  ", subfield("a", Agency) + subfield("j", join(size, " ", shelfmark)));
  return lines;
}


// ---- Signs that a card was misread, although it fitted its grammar ------------

CheckCard()
{
  if card["Surname"] = "" then doubt("No author was found.");
  if card["Year"] = "" then doubt("No year was found.");
  if card["Pages"] = "" then doubt("No number of pages was found.");
  if card["ThesisNote"] = "" and not contains(card["Shelfmark"], "Diss") then
    doubt("No thesis note was found.");

  // A thesis is printed within a few years of its defence.
  declare printed := year(card["Year"]), defended := year(card["ThesisNote"]);
  if card["MisreadCentury"] <> "" and defended = "" then
    doubt("The century of the year was misread, and has been corrected.");
  if printed <> "" and defended <> "" then
    if num(printed) > num(defended) + 5 or num(printed) < num(defended) - 5 then
      doubt("The year is far from that of the thesis note.", printed + " and " + defended);
}

CheckSpelling()
{
  declare name := join(card["Surname"], ", ", card["Forenames"]);
  if match(name, "\d|(^|, )\p{Ll}\w{3}|\p{Ll}{2}\p{Lu}") then doubt("The name looks misread.", name);

  // A digit between letters, a capital within a word, or a sign that titles do not have.
  declare word := extract(card["Title"], "\w*(?:\p{Ll}\d\p{Ll}|\p{Ll}{2}\p{Lu}\p{Ll}|[{}~#$@]|--)\w*");
  if word <> "" then doubt("A word of the title looks misread.", word);

  if match(card["Place"], "\d|//|^\p{Ll}|\p{Ll}\p{Lu}") then doubt("The place looks misread.", card["Place"]);
}
