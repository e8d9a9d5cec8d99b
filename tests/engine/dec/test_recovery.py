import pytest

from app.engine.card import Card, Weight
from app.engine.codes import Code
from app.engine.programs.dec import confusables
from app.engine.trace import Trace

BOOK = """[Dictionaries] Towns = "towns.tbl" .
[Rules]
Card = Title ". -- " Town ", " Year [ ". -- " Pages " p." ] [ " ; " Size " cm" ] .
Title : Title = upto(". -- ") .
Place : Town = dictlookup(Towns) .
Year : Year = "19" Digit Digit .
Pages : Pages = Digit { Digit } .
Size : Size = Digit Digit .
Digit = "${Digit}" .
"""
ROADS = [("Title", "Winter roads"), ("Place", "Uppsala"), ("Year", "1922")]


@pytest.fixture
def read(folder):
    folder.write("towns.tbl", "Uppsala\nLund\nHamburg\nKristianstad")

    def read(text, control="", grammar=BOOK):
        folder.write("main.syn", grammar)
        card = Card("C-1", text)
        folder.stage(f'"main.syn" : . {control}').process(card)
        assert card.text == text
        return card

    return read


def said(card):
    return [problem.message for problem in card.problems]


LOOSE = """[Rules] Card = Part { " " Part } .
Part = Number | Word .
Number : Number = "${Digit}" { "${Digit}" } ahead(" " | end())
                | "${Digit}" { oneof("${Digit}lO") } ahead(" " | end()) cost(6) .
Word : Word = upto(" " | end()) .
"""


@pytest.mark.parametrize(
    ("text", "numbers"),
    [("no 19O5", ["1905"]), ("1Ol7 and 2l", ["1017", "21"])],
)
def test_a_costly_word_is_repaired_though_a_catch_all_would_take_it_for_nothing(
    read, text, numbers
):
    assert read(text, grammar=LOOSE).values("Number") == numbers


@pytest.mark.parametrize(
    ("text", "was", "now", "weight"),
    [
        ("Winter roads. -- Uppsala, l922", "l922", "1922", Weight.NOTE),
        ("  Winter roads. -- Uppsala, l9Z2\n", "l9Z2", "1922", Weight.DOUBT),
        ("Winter roads, -- Uppsala, 1922", "roads,", "roads.", Weight.NOTE),
        ("Winter roads. -~ Uppsala, 1922", "roads. -~", "roads. --", Weight.NOTE),
        ("Winter roads -- Uppsala, 1922", "roads", "roads.", Weight.DOUBT),
        ("Winter roads. -- Uppsala,1922", "Uppsala,1922", "Uppsala, 1922", Weight.NOTE),
        ("Winter roads. -- Uppsala, 19 22", "19 22", "1922", Weight.NOTE),
        ("Winter roads. -- Uppsala, 1922'", "1922'", "1922", Weight.DOUBT),
        ("Winter roads. -- Upsala, 1922", "Upsala,", "Uppsala,", Weight.DOUBT),
        ("Winter roads. -- Xppsala, 1922", "Xppsala,", "Uppsala,", Weight.DOUBT),
        ("Winter roads. -- Uppsa1a, 1922", "Uppsa1a,", "Uppsala,", Weight.NOTE),
    ],
)
def test_a_slip_is_repaired_and_recorded(read, text, was, now, weight):
    card = read(text)
    assert card.fields == ROADS
    assert said(card) == [f'Read "{was}" as "{now}".']
    assert (card.problems[0].code, card.problems[0].weight) == (Code.REPAIRED, weight)


def test_each_repair_has_its_cause_and_its_rule(read):
    card = read("Tides, -- Harnburg, l922. -- 4O p. ; 2l crn")
    assert [value for _, value in card.fields] == ["Tides", "Hamburg", "1922", "40", "21"]
    assert [(each.cause, each.file, each.line) for each in card.problems][:3] == [
        ('Read "," as ".".', "main.syn", 3),
        ('Read "rn" as "m".', "main.syn", 5),
        ('Read "l" as "1".', "main.syn", 6),
    ]


def test_a_trace_leads_to_the_cards_own_characters(read, folder):
    card = Card("C-1", read(" Tides -- Harnburg,19 22. -- 40 p.").text)
    trace = Trace(card)
    folder.stage('"main.syn" : .').process(card, trace)
    origins = [card.text[slice(*trace.origin(number)[0])] for number in range(4)]
    assert origins == ["Tides", "Harnburg", "19 22", "40"]


def test_the_control_file_sets_the_costs_and_the_table(read, folder):
    text = "Winter roads. -- Uppsala, l922"
    assert read(text, "Recovery = off .").has_failed
    assert read(text, "maxcost = 1 .").problems[0].code == Code.NO_MATCH
    assert read(text, "MaxCost = 2 . NoteCost = 1 .").problems[0].weight is Weight.DOUBT
    folder.write("own.cnf", '"x" -> "1" 1 .')
    assert read(text.replace("l9", "x9"), 'Confusables = "own.cnf" .').fields == ROADS
    assert read(text, 'Confusables = "own.cnf" .').problems[0].code == Code.NO_MATCH


def test_another_grammar_gets_only_the_cards_that_are_dear_to_repair(read, folder):
    folder.write("any.syn", "[Rules] All : Card = text() .")
    control = '"any.syn" : "never" .'
    assert read("Winter roads. -- Uppsala, l922", control).fields == ROADS
    card = read("Gift of the author", control)
    assert (card.grammar, card.fields) == ("any.syn", [("All", "Gift of the author")])
    assert card.problems[0].cause == "Read with any.syn, since main.syn does not fit."
    assert read("Gift of the author", control + 'Reserved = "any.syn" .').grammar == "main.syn"


def test_another_grammar_may_need_repairs_too(read, folder):
    folder.write("see.syn", '[Rules] Card = "See also " To . To : To = text() .')
    assert read("See a1so Berg", '"see.syn" : "See also" .').fields == [("To", "Berg")]


def test_the_last_resort_takes_what_cannot_be_repaired(read, folder):
    folder.write("any.syn", "[Rules] All : Card = text() .")
    card = read("Gift of the author", 'LastResort = "any.syn" .')
    assert card.fields == [("All", "Gift of the author")]
    assert [(each.code, each.weight) for each in card.problems] == [(Code.NO_MATCH, Weight.DOUBT)]


def test_salvage_keeps_the_fields_on_both_sides_of_what_does_not_fit(read):
    card = read("Tides. -- Lund, no date. -- 40 p. ; 21 cm", "Unread = Rest .")
    assert card.fields == [
        ("Title", "Tides"),
        ("Place", "Lund"),
        ("Pages", "40"),
        ("Size", "21"),
        ("Rest", ", no date"),
    ]
    assert said(card) == [
        'After "Tides. -- Lund, " the grammar expected Year, and found '
        '"no date. -- 40 p. ; 21 cm". Left unread: ", no date".'
    ]
    assert card.problems[0].weight is Weight.DOUBT


def test_salvage_keeps_no_half_words(read):
    card = read("Tides. -- Lundby socken")
    assert card.fields == [("Title", "Tides"), ("Unread", ". -- Lundby socken")]


def test_a_way_with_a_cost_yields_to_a_cheaper_repair(read):
    grammar = """[Rules] Card = Year | text() doubt("No year.") cost(5) .
        Year : Year = "19" "${Digit}${Digit}" ."""
    assert read("l922", grammar=grammar).fields == [("Year", "1922")]
    assert said(read("l9Z2", grammar=grammar)) == ["No year."]
    assert said(read("l922", "Recovery = off .", grammar)) == ["No year."]


@pytest.mark.parametrize(
    ("town", "stored", "weights"),
    [
        ("uppsala", "uppsala", []),
        ("upsala", "Uppsala", [Weight.DOUBT]),
        ("Uppsa1a", "Uppsala", [Weight.NOTE]),
        ("Christianstad", "Kristianstad", [Weight.DOUBT]),
        ("Land", "Land", []),
        ("Kristianstad 2", "Kristianstad 2", []),
    ],
)
def test_dictnear_repairs_within_an_exact_match(read, town, stored, weights):
    grammar = BOOK.replace("dictlookup(Towns)", 'caseless(dictnear(Towns)) | upto(",")')
    card = read(f"Tides. -- {town}, 1922", grammar=grammar)
    assert card.fields[1:] == [("Place", stored), ("Year", "1922")]
    assert [problem.weight for problem in card.problems] == weights


@pytest.mark.parametrize("text", ["Tides, -- 1922", "Tides. -~ 1922", "Tides, -- l922"])
def test_a_fence_that_looks_back_is_repaired(read, text):
    grammar = """[Rules] Card = Title Dash "1922" . Title : Title = upto(Dash) .
        Dash = " -- " after(". -- ") ."""
    assert read(text, grammar=grammar).fields == [("Title", "Tides.")]


def test_a_change_that_overturns_a_look_does_not_hide_the_right_one(read):
    grammar = """[Rules] Card = ( ahead("a.") "a" "," | "a" ".;" ) N . N : N = "${Digit}" ."""
    assert said(read("a.7", grammar=grammar)) == ['Read "a.7" as "a.;7".']


def test_recursive_rules_are_repaired(read):
    grammar = '[Rules] Card = "(" ( Card | N ) ")" . N : N = "${Digit}" .'
    assert read("(({l))", grammar=grammar).problems[0].message == 'Read "(({l))" as "((1))".'


def test_a_long_hopeless_card_is_kept_whole(read):
    text = "l, . -" * 450
    assert read(text, "MaxCost = 1000 .").fields == [("Unread", text)]


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("MaxCots = 3 .", 'Did you mean "MaxCost"?'),
        ("MaxCost = off .", "Write it as: MaxCost = 30 ."),
        ("MaxCost = 1001 .", "from 0 to 1000"),
        ("Recovery = maybe .", "does not take this value"),
        ("Unread = A . Unread = B .", "set already"),
        ("Unread = Text .", "Every card has"),
        ('Confusables = "none.cnf" .', "There is no file"),
    ],
)
def test_a_wrong_setting_is_explained(folder, setting, message):
    folder.write("main.syn", '[Rules] Card = "a" .')
    ((line, _, text),) = folder.faults(f'"main.syn" : .\n{setting}', "dec.ctl")
    assert (line, message in text) == (2, True)


def test_every_fault_of_a_table_is_reported(folder):
    folder.write("main.syn", '[Rules] Card = "a" .')
    lines = ['"a" <-> "b" 1', '"b" -> "a" 2', '"c" -> "c" 1', '"d" "e" 1', '"${Any}" -> "" 1']
    folder.write("own.cnf", " .\n".join([*lines, '"f" -> "g" 0 .']))
    faults = folder.faults('"main.syn" : . Confusables = "own.cnf" .', "dec.ctl")
    assert [line for line, _, _ in faults] == [2, 3, 4, 5, 6]


def test_a_number_stands_only_in_cost(folder):
    ((_, _, text),) = folder.faults("[Rules] Card = 19 cost(3) .")
    assert "Put quotes round digits" in text


def test_the_templates_table_is_the_built_in_one(folder, pytestconfig):
    path = pytestconfig.rootpath / "projects_template" / "_common" / "confusables.cnf"
    source = folder.write("copy.cnf", path.read_text(encoding="utf-8"))
    assert confusables.LANGUAGE.compile(source).costs == confusables.built_in().costs
