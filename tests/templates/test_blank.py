"""The blank template. Every card here is model-written."""

from pathlib import Path

import pytest

SAMPLES = Path(__file__).parents[2] / "projects_template" / "blank" / "samples" / "cards.txt"
CARDS = [
    "The salt pans\n  of Westmere.\n\nLeeds, 1980. $4.50",
    "Salt",
    "...",
    "{dollar} $a\n// ${Newline}",
    "Соль и море\nМосква",
    "Long\n" + "brine " * 4000,
]


def subfields(outcome, *tags):
    return [
        value
        for field in outcome["record"]["fields"]
        for tag in tags
        if tag in field
        for subfield in field[tag]["subfields"]
        for value in subfield.values()
    ]


@pytest.fixture(scope="module")
def outcomes(convert):
    return convert("blank", SAMPLES, *CARDS)


def test_every_card_gives_a_record_with_the_mandatory_fields(outcomes):
    assert len(outcomes) == 12 + len(CARDS)
    for outcome in outcomes:
        tags = {tag for field in outcome["record"]["fields"] for tag in field}
        assert (outcome["status"], tags - {"300"}) == ("ok", {"001", "100", "101", "200", "801"})


def test_nothing_of_a_card_is_lost(outcomes):
    for outcome in outcomes:
        kept = " ".join(subfields(outcome, "200", "300")).replace("\x98", "").replace("\x9c", "")
        assert kept.split() == outcome["text"].split()


def test_the_first_line_is_the_title_and_the_rest_a_note(outcomes):
    outcome = outcomes[12]
    assert subfields(outcome, "200") == ["\x98The \x9csalt pans"]
    assert subfields(outcome, "300") == ["of Westmere. Leeds, 1980. $4.50"]


def test_the_language_is_guessed_or_else_the_default(outcomes):
    guessed = [subfields(outcomes[number], "101") for number in (2, 4, 8, 13)]
    assert guessed == [["fre"], ["ger"], ["spa"], ["eng"]]
