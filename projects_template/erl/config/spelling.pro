# Step 2: divide each record into fields, and give text in CAPITALS an ordinary spelling.
# Text that has small letters already is left as it is.

[Capitalize]
Authors
Title
Journal
Address
Keywords

# The words below keep a spelling of their own. Add the abbreviations of your subject.

[Title]
"AN" = "an"
"AND" = "and"
"AT" = "at"
"BY" = "by"
"FOR" = "for"
"FROM" = "from"
"IN" = "in"
"OF" = "of"
"ON" = "on"
"OR" = "or"
"THE" = "the"
"TO" = "to"
"WITH" = "with"
"DNA" = "DNA"
"RNA" = "RNA"
"II" = "II"
"III" = "III"
"IV" = "IV"
"S" = "s"   # after an apostrophe

[Journal]
"AND" = "and"
"DE" = "de"
"DER" = "der"
"ET" = "et"
"FOR" = "for"
"IN" = "in"
"OF" = "of"
"ON" = "on"
"THE" = "the"
"UND" = "und"
"IEEE" = "IEEE"

[Address]
"AND" = "and"
"OF" = "of"
"POB" = "POB"
"USA" = "USA"

[Keywords]
"AND" = "and"
"OF" = "of"
"DNA" = "DNA"
"RNA" = "RNA"
"II" = "II"
"III" = "III"
"IV" = "IV"
