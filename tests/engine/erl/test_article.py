"""Names, source lines and profiles. Every example here is model-written."""

from dataclasses import astuple

import pytest

from app.engine.erl import citation, names
from app.engine.erl.stage import LANGUAGE
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("NORRELL-AB", ("Norrell", "A.B.", "")),
        ("Norrell AB", ("Norrell", "A.B.", "")),
        ("Norrell,-A.-B.", ("Norrell", "A. B.", "")),
        ("Norrell,-Ada-B.", ("Norrell", "Ada B.", "")),
        ("NORRELL-A-B", ("Norrell", "A.B.", "")),
        ("McLean-É", ("McLean", "É.", "")),
        ("O'DWYER-LUND-C", ("O'Dwyer-Lund", "C.", "")),
        ("DE-LA-RUE-J", ("De La Rue", "J.", "")),
        ("Ferreira-da-Silva-JP", ("Ferreira da Silva", "J.P.", "")),
        ("ROE-JR", ("Roe", "J.R.", "")),
        ("ROE-T-JR", ("Roe", "T.", "Jr")),
        ("Roe-TA-3rd", ("Roe", "T.A.", "3rd")),
        ("ROE-T-(Reprint-Author)", ("Roe", "T.", "")),
        ("Westmere-Board-of-Health", ("Westmere Board of Health", "", "")),
        ("ET-AL", ("Et Al", "", "")),
    ],
)
def test_a_name_is_divided(text, parts):
    (name,) = names.parse(text, capitalise=True)
    assert astuple(name)[:3] == parts


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("TIDES.  JUN 1995; 12 (3) : 201-214.", "TIDES|JUN 1995|12|3|201|214"),
        (
            "TIDES. JUL 15 1995; 8 (14 Part 2) : 1995-2001.",
            "TIDES|JUL 15 1995|8|14 Part 2|1995|2001",
        ),
        ("Mud-Q. ,  1993;4(6) : 529-40", "Mud-Q|1993|4|6|529|540"),
        ("Mud-Q 1993 Jun 14(6): 98-102", "Mud-Q|1993 Jun|14|6|98|102"),
        ("Mud-Q., 1993 Jun; 14(6) 5-9", "Mud-Q|1993 Jun|14|6|5|9"),
        ("Mud-Q. 1993 Sep 15; 17 Suppl 2: S12-9", "Mud-Q|1993 Sep 15|17|Suppl 2|S12|S19"),
        ("Mud-Q. 1993 Jan-Feb; (3): 7", "Mud-Q|1993 Jan-Feb||3|7|"),
        ("Mud-Q. 1993-94; 17: 1-8; discussion 9", "Mud-Q|1993-94|17||1|8|discussion 9"),
        ("Mud-Q; 1991 Spr Vol 22(1) 15-31", "Mud-Q|1991 Spr|22|1|15|31"),
        ("Land Review; v9 n3 p211-28 Oct 1994", "Land Review|Oct 1994|9|3|211|228"),
        ("Land Review; 14(2), June 1996, pages 88-104.", "Land Review|June 1996|14|2|88|104"),
        ("Land Review, 1996, 14, 2, June, 88-104", "Land Review|1996 June|14|2|88|104"),
        ("Land Review 14 (2) 1996, 88-104", "Land Review|1996|14|2|88|104"),
        ("Land Review. 1996, 14: 2, 88-104; 12 ref.", "Land Review|1996|14|2|88|104"),
        ("Land Review 14(2): 88-104, 1996", "Land Review|1996|14|2|88|104"),
        ("19th-Century-Mud. 1996; 3: 1-2", "19th-Century-Mud|1996|3||1|2"),
        ("Mud-Q", "Mud-Q|||||"),
    ],
)
def test_a_source_is_divided(text, parts):
    assert "|".join(astuple(citation.parse(text))[:7]).removesuffix("|") == parts


def faults(text):
    compilation = Compilation()
    LANGUAGE.check(Source("a.pro", text), compilation)
    return [(d.span.line, d.span.column, d.text) for d in compilation.diagnostics]


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("[Outpt]", (1, 2), 'Did you mean "Output"'),
        ("[Capitalize]\n title", (2, 2), 'Did you mean "Title"'),
        ("Title", (1, 1), "in no section"),
        ('[Output]\nAuthors = "30, 4"', (2, 11), "width, width, number"),
        ('[Output]\nVolume = "0"', (2, 10), "from 1 up"),
        ('[Output]\nTitle = "9, 999"', (2, 9), "at most"),
        ('[Output]\nNumber = "1,2"', (2, 10), "not a number"),
        ("[Output]\nVolume", (2, 1), 'Volume = "8"'),
        ('[Title]\n"A" = "a\n', (2, 7), "closing quote"),
        ('[Title]\n"A B" = "a"', (2, 1), 'Warning: "A B" is not one word'),
        ("[Statistics]\nTitle", (2, 1), "Warning: Title is not in an [Output]"),
    ],
)
def test_a_fault_of_a_profile_is_marked_where_it_is(text, place, words):
    ((*found, message),) = faults(text)
    assert tuple(found) == place
    assert words in message


def test_a_profile_is_free_in_form_and_ignores_words_without_effect():
    assert faults('[Capitalize] CC-Edition Volume # "\n[Title] "#1"\n=\n"${x}"') == []
