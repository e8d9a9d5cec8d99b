"""The labels of SilverPlatter's fields. Each database has some of its own besides these."""

import re

# Each short label, with the other labels that mean the same.
_SYNONYMS = {
    "AB": "ABSTRACT",
    "AD": "AF, ADDRESS, ADDRESSES, ADDRESS OF AUTHOR, AUTHOR ADDRESS, AFFILIATION,"
    " AUTHOR AFFILIATION, INSTITUTION, INSTITUTIONAL AFFILIATION OF FIRST AUTHOR",
    "AN": "ACCESSION NUMBER, MEDLINE ACCESSION NUMBER",
    "AU": "AUTHOR, AUTHORS, PERSONAL AUTHOR",
    "CA": "CORPORATE AUTHOR",
    "CC": "CC EDITION, CURRENT CONTENTS EDITION",
    "CP": "COUNTRY OF PUBLICATION",
    "DE": "DEM, DER, DESCRIPTOR, DESCRIPTORS, MAJOR DESCRIPTORS, MINOR DESCRIPTORS",
    "DT": "DOCUMENT TYPE",
    "ED": "EDITOR, EDITORS",
    "GA": "GENUINE ARTICLE, GENUINE ARTICLE NUMBER",
    "IB": "ISBN",
    "IS": "ISSN, INTERNATIONAL STANDARD SERIAL NUMBER",
    "JN": "JOURNAL, JOURNAL NAME, JOURNAL TITLE",
    "JS": "JOURNAL SUBJECT",
    "KA": "AUTHOR KEYWORDS, KEYWORDS AUTHOR",
    "KP": "KEYWORDS PLUS, KEY PHRASE",
    "KW": "KEYWORD, KEYWORDS, KEY WORDS",
    "LA": "LANGUAGE, LANGUAGES, LANGUAGE OF ARTICLE",
    "MESH": "MJME, MIME, MEDICAL SUBJECT HEADINGS, MESH HEADINGS, MAJOR MESH HEADINGS,"
    " MINOR MESH HEADINGS",
    "NT": "NOTE, NOTES",
    "PB": "PUBLISHER",
    "PT": "PUBLICATION TYPE",
    "PY": "YR, YEAR, PUBLICATION YEAR, YEAR OF PUBLICATION",
    "RF": "REFERENCES, NUMBER OF REFERENCES",
    "RT": "RECORD TYPE",
    "SO": "SOURCE, JOURNAL CITATION, BIBLIOGRAPHIC CITATION",
    "TG": "CHECKTAGS, CHECK TAGS",
    "TI": "TITLE, ARTICLE TITLE, DOCUMENT TITLE",
    "TO": "ORIGINAL TITLE",
    "UD": "UPDATE, UPDATE CODE",
}
_SHORT = {name: short for short, names in _SYNONYMS.items() for name in (short, *names.split(", "))}
_REMARK = re.compile(r"\s*\([^()]*\)")


def short(written: str) -> str:
    """The short label for "Author(s)", "AUTHOR" or "AU". "" if it is none that we know."""
    return _SHORT.get(" ".join(_REMARK.sub("", written).upper().replace("-", " ").split()), "")
