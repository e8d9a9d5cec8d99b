import json

import pytest


@pytest.fixture
def project(facit, write):
    facit("new", "p", "--template", "blank")
    facit("add", "p", write("cards.txt", "Mo0r\nA note\n$\nFen\n$\nHeath\n"))
    assert facit("run", "p", "--jobs", "1").status == 0


def test_cards_are_corrected_approved_scored_and_restored(facit, write, project):
    text = write("text.txt", "\ufeffMoor\r\nA note\r\n")
    assert facit("correct", "p", "card-000001", "--text", text, "--field", "rest=Notes").status == 0
    assert facit("approve", "p", "CARD-000001", "CARD-000002").status == 0
    assert facit("exclude", "p", "CARD-000003").status == 0
    found = json.loads(facit("score", "p", "--json").out)
    assert found["total"] == {"right": 2, "wrong": 1, "missing": 0, "extra": 0, "f1": 0.6667}
    assert [card["id"] for card in found["differing"]] == ["CARD-000001"]
    table = facit("score", "p").out
    assert "without the fields set by hand" in table
    assert "Rest: approved 'Notes', now 'A note'" in table
    facit("run", "p", "--jobs", "1")
    first, _, third = facit("cards", "p").lines
    assert (first["fields"], third["record"]) == ({"Title": ["Moor"], "Rest": ["Notes"]}, None)
    assert facit("history", "p", "CARD-000001", "--restore", "0").status == 0
    steps = facit("history", "p", "CARD-000001").out.splitlines()
    assert [step.split("\t")[2] for step in steps] == ["fields", "approve", "restore"]
    facit("run", "p", "--jobs", "1")
    assert facit("cards", "p").lines[0]["text"] == "Mo0r\nA note"


def test_a_faulty_command_says_why_and_changes_nothing(facit, write, project):
    for words, status, why in (
        (["correct", "p", "CARD-000001"], 2, "--text"),
        (["correct", "p", "CARD-9", "--field", "A=b"], 1, 'No card has the ID "CARD-9"'),
        (
            ["correct", "p", "CARD-000001", "--field", "A=b", "--field", "ID=c"],
            1,
            "name of a field",
        ),
        (["correct", "p", "CARD-000001", "--text", write("x", b"a\n\xe6")], 1, "Line 2 is not"),
        (["approve", "p", "CARD-000001", "CARD-9"], 1, "CARD-9"),
        (["history", "p", "CARD-000001", "--restore", "1"], 2, "states 0 to 0"),
    ):
        run = facit(*words)
        assert (run.status, why in run.err) == (status, True), run.err
    assert facit("history", "p").out == ""
