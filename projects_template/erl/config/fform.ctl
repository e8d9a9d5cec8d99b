// Step 3: build the UNIMARC record of an article.
//
// ERL has divided the title, the names, the source and the keywords. Every other field comes as a
// Label with its Content, and Placed() below says where it goes.

include "marc.ffl";
include "codes.ffl";

OnCard()
{
  declare title, languages, language, lines;

  if blank() or failed() then return;
  title := tidy(card["Title"]);
  if title = "" then fail("The record has no title (TI).");

  languages := LanguageCodes();
  language := otherwise(left(languages, 3), GuessLanguage(title));
  lines := controlfield("001", card["ID"])
    + field("100", "  ", codedsubfield("a", generaldata(card["Year"], CataloguingLanguage)))
    + field("101", "0 ", Each("a", otherwise(languages, language)))
    + field("102", "  ", subfield("a", CodeOf(Labelled("CP"), Countries)))
    // Databases give most titles in English, whatever the article's language.
    + field("200", "1 ", subfield("a", SortableTitle(title, GuessLanguage(title))))
    + Host() + Names() + OriginatingSource();

  for each address in card["Address"] lines := lines + Notes("314", tidy(address));
  for each keyword in card["Keyword"] lines := Added(lines, Keywords(keyword));
  for each name in card["Label"] lines := Added(lines, Placed(name, part["Content"]));
  output record(lines);
}

// Databases often give a term twice.
Added(lines, more)
{
  if contains(lines, "${Newline}" + more) then return lines;
  return lines + more;
}

// Where a field goes, by its label. Add a line for a field of your own database.
Placed(name, text)
{
  if name = "AB" then return Notes("330", text);
  if name = "NT" then return Notes("300", text);
  if name = "RF" then return Notes("320", text);
  if name = "TO" then return field("510", "1 ", subfield("a", tidy(text)));
  if name = "AN" then return field("035", "  ", subfield("a", Accession(text)));
  if name = "MESH" then return Subjects("606", text, "mesh");
  if name = "DE" then return Subjects("606", text, "");
  if inlist(name, "PT DT") then return Subjects("608", text, "");
  if inlist(name, "JS TG") then return Keywords(Unhyphenated(text));

  // These are in the record already, unless something is odd about them.
  if inlist(name, "LA CA") then return "";
  if text = Labelled(name) then
  {
    if name = "CP" and CodeOf(text, Countries) <> "" then return "";
    if name = "IS" and text = issn(text) and not IsBook() then return "";
  }
  return Kept(name, text);
}

// 999 is for local use. It keeps what UNIMARC has no place for.
Kept(name, text)
{
  declare lines := "";
  for each piece in extractall(text, FieldFull)
    lines := lines + field("999", "  ", subfield("a", name) + subfield("b", piece));
  return lines;
}

// The first field with this label.
Labelled(wanted)
{
  for each name in card["Label"]
    if name = wanted then return part["Content"];
  return "";
}


// ---- The journal ------------------------------------------------------------

IsBook()
{
  return match(otherwise(Labelled("PT"), Labelled("DT")),
    "(?i)^(authored.|edited.)?(book|monograph|dissertation|thesis)s?\W*(;|$)");
}

// 461 is the journal and 463 the issue. Each $1 begins a field of the journal's own record.
Host()
{
  declare number := issn(Labelled("IS")), journal := "", issue, pages;

  if IsBook() then
    return label(7, "m") + field("210", "  ", subfield("d", card["Year"]))
      + Notes("300", card["Source"]);
  if card["Journal"] = "" then
  {
    doubt("The record names no journal (SO).");
    return Notes("300", card["Source"]) + Kept("IS", number);
  }

  if validissn(number) then journal := codedsubfield("1", "011  ") + subfield("a", number);
  else if number <> "" then
  {
    doubt("The ISSN has a wrong check digit.", number);
    journal := codedsubfield("1", "011  ") + subfield("z", number);
  }
  journal := journal + codedsubfield("1", "2001 ") + subfield("a", card["Journal"]);

  issue := join(Captioned("Vol. ", card["Volume"]), ", ", Captioned("no. ", card["Issue"]));
  pages := Captioned("p. ", join(card["BeginPage"], "-", card["EndPage"]));
  issue := otherwise(issue, otherwise(card["Date"], card["Year"]));
  if issue = "" then return field("461", " 1", journal + subfield("v", pages));
  issue := codedsubfield("1", "2000 ") + subfield("a", issue) + subfield("v", pages);
  if otherwise(card["Date"], card["Year"]) <> "" then
    issue := issue + codedsubfield("1", "210  ")
      + subfield("d", otherwise(card["Date"], card["Year"]));
  return field("461", " 1", journal) + field("463", " 1", issue);
}

// "Suppl 2" needs no "no." before it.
Captioned(caption, number)
{
  if number = "" or match(number, "^\pL{4}") then return number;
  return caption + number;
}

Accession(text)
{
  declare number := substitute(text, "(?i) *See Table of Contents$", "");
  if card["Database"] = "" then return number;
  return "(" + card["Database"] + ")" + number;
}


// ---- Names ------------------------------------------------------------------

// Only the first author has 700 or 710. In $4, 070 is an author and 340 an editor.
Names()
{
  declare lines := "", rank := "0", person;

  for each name in card["Author"]
  {
    person := subfield("a", name) + subfield("b", part["Forenames"]) + subfield("c", part["Suffix"]);
    if part["Role"] = "editor" then
    {
      lines := lines + field("702", " 1", person + subfield("4", "340"));
      continue;
    }
    if part["Forenames"] <> "" then
      lines := lines + field("70" + rank, " 1", person + subfield("4", "070"));
    else if contains(name, " ") then lines := lines + Body(rank, name);
    else lines := lines + field("70" + rank, " 0", person + subfield("4", "070"));
    rank := "1";
  }
  for each name in card["Label"]
    if name = "CA" then
      for each body in split(part["Content"], ";")
      {
        lines := lines + Body(rank, Unhyphenated(body));
        rank := "1";
      }
  return lines;
}

Body(rank, name)
{
  return field("71" + rank, "02", subfield("a", tidy(name)) + subfield("4", "070"));
}


// ---- Languages, subjects and notes ------------------------------------------

// The codes, with blanks between them. MEDLINE adds "NON-ENGLISH" to other languages.
LanguageCodes()
{
  declare codes := "", code;

  for each name in card["Label"]
    if name = "LA" then
      for each language in extractall(part["Content"], "[^;,]+")
      {
        if upper(language) = "NON-ENGLISH" then continue;
        code := LanguageCode(trim(language, " .-"));
        if code = "" then doubt("A language is not in codes.ffl.", language);
        code := otherwise(code, "und");
        if not inlist(code, codes) then codes := join(codes, " ", code);
      }
  return codes;
}

Each(code, values)
{
  declare subfields := "";
  for each value in words(values) subfields := subfields + subfield(code, value);
  return subfields;
}

// SilverPlatter joins the words of a term with hyphens. A term that has blanks keeps its own.
Unhyphenated(text)
{
  declare terms := "";
  for each term in split(text, ";")
    if contains(term, " ") then terms := join(terms, "; ", trim(term, " -"));
    else terms := join(terms, "; ", squeeze(replace(term, "-", " ")));
  return terms;
}

// A star marks a main subject: first indicator 1. In MeSH, subheadings follow a colon or a slash.
Subjects(tag, text, system)
{
  declare lines := "", indicators, subfields;

  for each term in split(text, ";")
  {
    indicators := "  ";
    if tag = "606" and contains(term, "*") then indicators := "1 ";
    term := replace(term, "*", "");
    subfields := "";
    if system = "mesh" then
    {
      for each piece in extractall(term, "[^:/]+")
        if subfields = "" then subfields := subfield("a", Unhyphenated(piece));
        else subfields := subfields + subfield("x", Unhyphenated(piece));
    }
    else subfields := subfield("a", tidy(Unhyphenated(term)));
    if subfields <> "" then
      lines := lines + field(tag, indicators, subfields + subfield("2", system));
  }
  return lines;
}

Keywords(text)
{
  declare lines := "";
  for each keyword in split(text, ";") lines := lines + field("610", "0 ", subfield("a", keyword));
  return lines;
}

// A field holds 9,999 bytes, so a very long text is spread over several.
declare FieldFull := ".{1,2000}(?: |$)|.{2000}";

Notes(tag, text)
{
  declare lines := "";
  for each piece in extractall(text, FieldFull)
    lines := lines + field(tag, "  ", subfield("a", piece));
  return lines;
}
