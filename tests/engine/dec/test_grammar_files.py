import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.card import Card


def test_all_faults_are_reported_at_once_and_none_follows_from_another(folder):
    faults = folder.faults(
        """[Dictionaries] Towns = "twons.tbl" .
        [Rules]
        Card = Imprnt Broken Empty Next dictlookup(Town) .
        Imprint = "a" .
        Imprint = "${Dgit}" .
        Broken = ( "a" .
        Empty = .
        Open = "a"
        F : Next = "b" .
        """
    )
    assert [(line, code[4:]) for line, code, _ in faults] == [
        *[(1, "4150"), (3, "5070"), (3, "5070"), (5, "5060")],
        *[(5, "5070"), (6, "5000"), (7, "5010"), (9, "5000")],
    ]
    assert faults[1][2] == 'There is no dictionary named "Town". Did you mean "Towns"?'
    assert faults[2][2] == 'There is no rule named "Imprnt". Did you mean "Imprint"?'
    assert "no full stop" in faults[-1][2]


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("", "5010", "no rules"),
        ('Card = "a" . B = "b" .', "5000", "no section"),
        ('[Rulse] Card = "a" .', "5000", 'Did you mean "Rules"?'),
        ('[Rules] "a.syn" .', "5000", "does not fit"),
        ("[Dictionary] D = Other .", "5000", "does not fit"),
        ('[Dictionary] D = "d.tbl"\n[Rules]\nCard = B . B = "b" .', "5000", "full stop"),
        ('[Rules] Card = "a"', "5000", "the end of the file"),
        ("[Rules] Card = () .", "5000", "hold nothing"),
        ('[Rules] Card = ("a", "b") .', "5000", "hold a comma"),
        ('[Rules] Card = uptoo("a") .', "5070", 'Did you mean "upto()"?'),
        ("[Rules] Card = upto() .", "5090", "upto(X)"),
        ('[Rules] Card = set("a") .', "5090", 'set(Field, "value")'),
        ('[Rules] Card = set(A, "${Any}") .', "5090", 'set(Field, "value")'),
        ("[Rules] Card = after(Card) .", "5090", 'after("abc")'),
        ('[Rules] Card = oneof("") .', "5090", 'oneof("abc")'),
        ('[Rules] Card = Card "a" | "a" .', "6010", "uses itself"),
        ('[Rules] Card = ["a"] B . B = ahead(Card) .', "6010", 'through "B"'),
        ('[Rules] Card = "a" . B = B2 . B2 = "b" . ', "5080", "not used"),
        ('[Rules] Text : Card = "a" .', "5060", "Warning"),
        ('[Include] "none.syn" . [Rules] Card = Shared .', "4150", "none.syn"),
        ('[Include] "main.syn" . [Rules] Card = "a" .', "6010", "main.syn → main.syn"),
    ],
)
def test_each_fault_has_its_code_and_words(folder, text, code, words):
    faults = folder.faults(text)
    assert faults
    assert all(found == f"ERR-{code}" and words in said for _, found, said in faults), faults


def test_a_shared_file_checks_cleanly_on_its_own(folder):
    folder.write("d.tbl", "x")
    assert folder.faults('[Rules] A = "a" . B = "b" .') == []
    assert folder.faults('[Dictionaries] D = "d.tbl" .') == []


def test_the_includer_replaces_a_shared_rule_everywhere(folder):
    folder.write("d.tbl", "x")
    folder.write(
        "shared/common.syn",
        '[Dictionary] D = "d.tbl" . [Rules] Card = Item Item . Old : Item = "a" .',
    )
    grammar = '[Include] "Shared\\common.syn" . [Rules] New : Item = dictlookup(D) .'
    assert folder.fields(grammar, "xx") == [("New", "x")] * 2
    assert folder.fields(grammar + " Card = Item .", "x") == [("New", "x")]


def test_without_card_the_includers_own_first_rule_starts(folder):
    folder.write("common.syn", '[Rules] A : A = "a" .')
    assert folder.fields('[Include] "common.syn" . [Rules] Two = A A .', "aa") == [("A", "a")] * 2
    folder.write("main.syn", '[Include] "common.syn" .')
    assert [code for _, code, _ in folder.faults('"main.syn" : .', "dec.ctl")] == ["ERR-5010"]


def test_two_includes_clash_unless_one_builds_on_the_other(folder):
    folder.write("base.syn", '[Rules] Base : X = "x" .')
    folder.write("left.syn", '[Include] "base.syn" . [Rules] Left : X = "x" .')
    folder.write("right.syn", '[Include] "base.syn" . [Rules] Y = X .')
    folder.write("other.syn", '[Rules] X = "z" .')
    grammar = '[Include] "right.syn" . "left.syn" . [Rules] Card = Y .'
    assert folder.fields(grammar, "x") == [("Left", "x")]
    clash = '[Include] "base.syn" . "other.syn" . [Rules] Card = X .'
    assert "Both base.syn and other.syn" in folder.faults(clash)[0][2]
    assert folder.faults(clash + ' X = "y" .') == []


def test_editors_learn_of_definitions_uses_and_fields(folder):
    folder.write("common.syn", '[Rules] Year : Y = "1" .')
    found = folder.compilation('[Include] "common.syn" . [Rules] Card = Y set(Kind, "a") .')
    assert {symbol.name for symbol in found.symbols} == {"Y", "Card"}
    assert {symbol.name for symbol in found.fields_set} == {"Year", "Kind"}
    mentioned = {mention.symbol.name: mention.symbol for mention in found.mentions}
    assert mentioned["Y"].file.endswith("common.syn")
    assert "Stores the value" in mentioned["set"].help


PIECES = [*'[](){}|.,:="', '"a"', "Card", "A", "upto", "set", "[Rules]", "[Include]", "\n"]


@given(st.lists(st.sampled_from([*PIECES, "[Dictionary]", "A =", '"a" .']), max_size=12))
def test_any_file_either_matches_cards_or_has_an_error(folder, pieces):
    folder.write("main.syn", '[Rules] Card = "a" ' + " ".join(pieces))
    if not folder.compilation('"main.syn" : .', "dec.ctl").has_errors:
        card = Card("1", "a")
        folder.stage().process(card)
        assert card.grammar == "main.syn"
