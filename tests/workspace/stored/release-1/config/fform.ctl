OnCard()
{
  output record(controlfield("001", card["ID"]) + field("200", "1 ", subfield("a", card["Title"]))
    + field("210", "  ", subfield("d", card["Year"])));
}
