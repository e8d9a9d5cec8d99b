import pytest

from app.engine.card import Card
from app.engine.trace import Trace

ANYTHING = "[Rules] All : Card = text() ."


@pytest.mark.parametrize(
    ("text", "chosen"),
    [
        ("Hall, see Hull", "see.syn"),
        ("SIEHE", "see.syn"),
        ("See Diss", "see.syn"),
        ("Diss. Bern", "thesis.syn"),
        ("Diss. 2 vols", "main.syn"),
        ("Diss. ISBN", "main.syn"),
        ("[x] a", "thesis.syn"),
    ],
)
def test_the_first_entry_that_holds_gives_the_grammar(folder, text, chosen):
    for name in ("main.syn", "see.syn", "thesis.syn"):
        folder.write(name, ANYTHING)
    stage = folder.stage(
        """[text] // as usual
        "main.syn" : .
        “See.SYN” : "[Ss]ee" OR "SIEHE" .
        "thesis.syn" : "Diss" And not ("ISBN" or "${Digit} vols") or "[[][^0-9]]" ."""
    )
    card = Card("1", text)
    stage.process(card)
    assert (card.grammar, card.text, card.fields) == (chosen, text, [("All", text)])


def test_without_recovery_a_card_fails_if_its_grammar_does_not_match(folder):
    folder.write("main.syn", ANYTHING)
    folder.write("x.syn", '[Rules] Card = "x" .')
    card = Card("1", "xy")
    folder.stage('"main.syn" : . "x.syn" : "x" . Recovery = off .').process(card)
    assert (card.has_failed, card.grammar, card.fields) == (True, "x.syn", [])


def test_a_blank_card_is_left_alone(folder):
    assert folder.run('Card = "x" .', " \n") == Card("C-1", " \n")


def test_each_value_of_another_field_is_decomposed_and_traced(folder):
    folder.write("main.syn", '[Rules] Card = "#" N . Note : N = text() .')
    card = Card("1", "#12 #3", fields=[("Note", "#12"), ("Other", "#"), ("note", " #3")])
    trace = Trace(card)
    trace.derived(0, -1, [(0, 3)])
    trace.derived(2, -1, [(3, 6)])
    folder.stage('[NOTE] "main.syn" : .').process(card, trace)
    assert card.fields[3:] == [("Note", "12"), ("Note", "3")]
    assert [trace.origin(3), trace.origin(4)] == [[(1, 3)], [(5, 6)]]


@pytest.mark.parametrize(
    ("control", "codes"),
    [
        ("", ["ERR-5000"]),
        ('"main.syn" : "a" .', ["ERR-5000"]),
        ('"main.syn" : . "main.syn" : .', ["ERR-5060"]),
        (
            '"mian.syn" : .\n"main.syn" : "a" and .\n"main.syn" : "[z-a]" .',
            ["ERR-4150", "ERR-5000", "ERR-5050"],
        ),
    ],
)
def test_faults_of_the_control_file_are_reported(folder, control, codes):
    folder.write("main.syn", ANYTHING)
    assert [code for _, code, _ in folder.faults(control, "dec.ctl")] == codes
