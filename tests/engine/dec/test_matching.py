import pickle

import pytest

from app.engine.card import Card, Weight
from app.engine.codes import Code
from app.engine.programs.dec import grammar as grammars
from app.engine.programs.dec.grammar import Part


@pytest.mark.parametrize(
    ("rule", "matching", "others"),
    [
        ('"a" "b" "c"', ["abc", " abc\n"], ["ab", "abcd", "a bc"]),
        ('"v" | "n" "o"', ["v", "no"], ["vo"]),
        ('("v" | "n") "o"', ["vo", "no"], ["v"]),
        ('"p" [ "." ]', ["p", "p."], ["p.."]),
        ('"p" { "." }', ["p", "p..."], ["pp"]),
        ('"[ab]"', ["[ab]"], ["a"]),
        ("“a” „b“", ["ab"], ["a"]),
        ('"${34}${&41}${ESCAPE}"', ['"A\x1b'], ["A"]),
        ('"a${Newline}${WS}${Any}"', ["a\n\tb"], ["a \tb"]),
        ('"${UpCase}${LowCase}${Alpha}${Digit}${AlNum}"', ["Жя字7x"], ["жя字7x", "Жя字xx"]),
        ('"${NoUpCase}${NoLowCase}${NoAlpha}"', ["aA1"], ["AA1", "aa1", "aAa"]),
        ('"${NoDigit}${NoAlNum}${NoWS}${NoNewline}."', ["a-b ."], ["1-b .", "aab .", "a-b\n."]),
        ('"${Alpha}"', ["q\u0303"], ["qq"]),
        ('{ { ["a"] } } "b"', ["b", "aab"], ["aa"]),
        ('"(" [ Card ] ")"', ["((()))"], ["(()"]),
        ('upto(";") ";x"', ["a\nb;x"], [";x", "ab", "a;b;x"]),
        ('upto(";" | end()) [";"]', ["ab", "ab;"], [";", "a;b"]),
        ('text() ";x"', ["a;b;x", ";;x"], [";x"]),
        ('text("/") ";x"', ["a;b;x"], ["a/b;x"]),
        ('ahead("ab") text()', ["abc"], ["acb"]),
        ('notahead("ab") text()', ["acb"], ["abc"]),
        ('text() after("." | "${Digit}") "x"', ["a.x", "a1x"], ["aax"]),
        ('text() notafter("Dr") "."', ["Da."], ["Dr."]),
        ('text() linestart() "x"', ["a\nx"], ["ax"]),
        ('caseless("Οδός" "${UpCase}")', ["ΟΔΌΣA", "οδόςA"], ["οδόςa"]),
        ('oneof("]^-${Digit}")', ["]", "^", "-", "4"], ["a", "44"]),
        ('noneof("a${NoAlpha}")', ["b"], ["a", "1"]),
        ('CASELESS(OneOf("ä"))', ["Ä"], ["a"]),
    ],
)
def test_each_element_matches_what_the_manual_says(folder, rule, matching, others):
    for text in matching + others:
        assert (folder.fields(f"Card = {rule} .", text) is not None) == (text in matching), text


def test_repetition_gives_back_what_the_rest_of_the_rule_needs(folder):
    grammar = 'Card = Stem "s" .  Stem : Stem = { "${Alpha}" } .'
    assert folder.fields(grammar, "glasss") == [("Stem", "glass")]


def test_the_earlier_alternative_wins_even_if_it_is_shorter(folder):
    grammar = 'Card = A [B] .  A : A = "x" | "xy" .  B : B = "y" .'
    assert folder.fields(grammar, "xy") == [("A", "x"), ("B", "y")]


def test_matching_starts_at_card_or_else_at_the_first_rule(folder):
    assert folder.fields('A : First = "x" . B : Card = "x" .', "x") == [("B", "x")]
    assert folder.fields('A : First = "x" . B : card = "x" .', "x") == [("A", "x")]


def test_fields_repeat_and_nest_in_the_order_in_which_they_start(folder):
    grammar = """Card = Person { ";" Person } Rest .
        Person : Person = Surname ["*" set(Role, "editor")] .
        Surname : Surname = "${Alpha}" .  Rest : Rest = ["."] ."""
    assert folder.fields(grammar, "A*;B") == [
        *[("Person", "A*"), ("Surname", "A"), ("Role", "editor")],
        *[("Person", "B"), ("Surname", "B")],
    ]


def test_nothing_is_kept_from_a_way_that_lost_or_from_a_look(folder):
    card = folder.run('Card = A doubt("no") "!" | ahead(A set(S, "s")) "a" . A : A = "a" .', "a")
    assert (card.fields, card.problems) == ([], [])


def test_a_doubt_on_the_winning_way_marks_the_card_once(folder):
    (problem,) = folder.run('Card =\n{ "a" doubt("Unusual.") } .', "aa").problems
    assert (problem.code, problem.weight, problem.message) == (Code.DOUBT, Weight.DOUBT, "Unusual.")
    assert (problem.file, problem.line) == ("main.syn", 3)


def test_a_rule_may_have_the_name_of_an_element_or_of_a_section(folder):
    grammar = 'Card = Text ("a" | "b") [Rules] text(";") . T : Text = "t" . R : Rules = "r" .'
    assert folder.fields(grammar, "tbrxyz") == [("T", "t"), ("R", "r")]


@pytest.mark.parametrize("filler", [0, 5000])
def test_dictionaries_give_the_longest_entry_that_lets_the_rest_match(folder, filler):
    others = "".join(f"Ort{number}\n" for number in range(filler))
    folder.write("t.tbl", f"// Towns\r\n  Bad \r\n\r\nBad Ems\r\nY\n{others}")
    start = '[Dictionary] Towns = "T.TBL" . [Rule] Town : Town = DictLookup(Towns) . Card = '
    assert folder.fields(start + "Town [text()] .", "Bad Ems") == [("Town", "Bad Ems")]
    assert folder.fields(start + 'Town " Ems" .', "Bad Ems") == [("Town", "Bad")]
    assert folder.fields(start + "caseless(Town) .", "BAD ems") == [("Town", "BAD ems")]
    assert folder.fields(start + "Town .", "bad") is None
    assert folder.fields(start + "Town .", "// Towns") is None
    assert folder.fields(start + 'dictcheck(Towns) "Yes" .', "Yes") == []
    assert folder.fields(start + "dictcheck(Towns) text() .", "No") is None
    assert folder.grammar(start + "Town .").fast_path("Y").match("Bad Ems", seconds=5)


@pytest.mark.parametrize("size", [0, 200, 2000])
def test_the_fast_path_finds_entries_that_begin_with_any_mark(folder, size):
    entries = [f"{mark}x" for mark in "]^-\\[&|:.#"]
    folder.write("marks.tbl", "\n".join(entries + [f"z{number}" for number in range(size)]))
    grammar = folder.grammar(
        '[Dictionary] D = "marks.tbl" . [Rules] Card = Head dictlookup(D) . H : Head = text() .'
    )
    for entry in entries:
        ((_, start, end),) = grammar.fast_path("a").match(f"a word {entry}", seconds=5)
        assert (start, end) == (0, 7)


def test_a_text_with_more_entries_than_the_fast_path_can_hold_is_still_matched(folder):
    words = [f"w{number:03}" for number in range(200)]
    folder.write("words.tbl", "\n".join(words))
    grammar = folder.grammar(
        '[Dictionary] D = "words.tbl" . [Rules] Card = { W | text() } . W : W = dictlookup(D) .'
    )
    for count in range(1, 50):
        assert len(grammar.match("".join(words[:count]))) == count


def test_the_fast_path_orders_what_starts_at_the_end_of_a_round(folder):
    grammar = folder.grammar(
        '[Rules] Card = { set(S, "1") "a" B set(S, "3") } . B : B = set(S, "2") "b" .'
    )
    assert grammar.fast_path("abab").match("abab", seconds=5) == grammar.match("abab")


def test_cards_get_the_same_fields_before_and_after_the_fast_path_is_built(folder):
    folder.write("main.syn", '[Rules] Card = { W set(S, "s") [" "] } . W : W = oneof("ab") .')
    stage = folder.stage()
    cards = [Card("C", "  ab a") for _ in range(80)]
    for card in cards:
        stage.process(card)
    assert cards[0].fields == [pair for each in "aba" for pair in [("W", each), ("S", "s")]]
    assert all(card == cards[0] for card in cards)


@pytest.mark.parametrize(
    ("text", "message", "line"),
    [
        (
            "Roads. Ulm, l922",
            'After "Roads. Ulm, " the grammar expected Year, and found "l922".',
            5,
        ),
        ("Roads. Ulm, 19", 'After "Roads. Ulm, 19" the grammar expected a digit, and found the', 5),
        ("Roads. Ulm, 1922 x", 'expected "." or the end of the text, and found " x".', 2),
        ("Roads", 'At the start the grammar expected Title followed by ". ", and found', 3),
        ("Roads. Ulm 1922", 'After "Roads. " the grammar expected Town followed by ", ", and', 4),
    ],
)
def test_a_failure_says_how_far_it_got_and_what_was_expected(folder, text, message, line):
    grammar = """Card = Title ". " Town Comma Year ["."] .
        Title : Title = upto(". ") .
        Place : Town = text() .
        Year = ("18" | "19") Digit Digit .
        Digit = "${Digit}" .  Comma = ", " ."""
    card = folder.run(grammar, text)
    (problem,) = card.problems
    assert message in problem.message
    assert (problem.code, problem.file, problem.line) == (Code.NO_MATCH, "main.syn", line)
    assert "expected" in problem.cause
    assert "Roads" not in problem.cause
    assert card.fields == []


def test_an_ambiguous_grammar_fails_without_trying_every_way(folder):
    grammar = 'Card = Word { [" "] Word } . Word = "${Alpha}" { "${Alpha}" } .'
    assert folder.run(grammar, "a" * 2000 + "!").problems[0].code == Code.NO_MATCH


def test_a_grammar_that_would_explode_if_written_out_still_matches(folder):
    rules = "".join(f'R{n} = R{n + 1} "a" | R{n + 1} "b" .' for n in range(40)) + 'F : R40 = "x" .'
    assert folder.fields(rules, "x" + "b" * 40) == [("F", "x")]
    assert folder.run(rules, "x" + "b" * 39).problems[0].code == Code.NO_MATCH
    rules = "".join(f"R{n} = R{n + 1} R{n + 1} ." for n in range(40)) + 'R40 = ["x"] .'
    assert folder.fields(rules, "xx") == []


def test_depth_of_rules_brackets_and_recursion_is_no_obstacle(folder):
    chain = "".join(f"R{n} = R{n + 1} ." for n in range(1500)) + 'F : R1500 = "x" .'
    assert folder.fields(chain, "x") == [("F", "x")]
    assert folder.grammar(f"[Rules] {chain}").fast_path("x") is None
    assert folder.fields("Card = " + '["a" ' * 199 + "]" * 199 + ".", "aaa") == []
    assert folder.fields('Card = "(" [Card] ")" .', "(" * 3000 + ")" * 3000) == []


def test_a_card_that_takes_too_many_steps_fails_alone(folder, monkeypatch):
    monkeypatch.setattr(grammars, "STEPS", 5000)
    folder.write("main.syn", '[Rules] Card = "a" [Card] [Card] .')
    stage, hard, easy = folder.stage(), Card("1", "a" * 200 + "b"), Card("2", "aa")
    stage.process(hard)
    stage.process(easy)
    assert [problem.code for problem in hard.problems] == [Code.OVER_BUDGET]
    assert easy.problems == []


def test_any_rule_can_be_examined_and_gives_plain_data(folder):
    grammar = folder.grammar('[Rules] Card = Pair "." . P : Pair = D D . D = "${Digit}" .')
    assert grammar.examine(" 12.").parts == (
        Part("Card", "", 1, 4, 0),
        Part("Pair", "P", 1, 3, 1),
        Part("D", "", 1, 2, 2),
        Part("D", "", 2, 3, 2),
    )
    assert grammar.examine("7", "D").parts == (Part("D", "", 0, 1, 0),)
    failed = pickle.loads(pickle.dumps(grammar.examine(" 1x", "Pair")))
    assert (failed.mismatch.position, failed.mismatch.expected) == (2, ("a digit",))
