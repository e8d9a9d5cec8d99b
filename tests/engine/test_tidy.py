"""TIDY. Every card here is model-written."""

import re
import textwrap
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.card import Card, Weight
from app.engine.codes import Code
from app.engine.language.compilation import Compilation
from app.engine.language.foresight import Foresight
from app.engine.language.source import Source
from app.engine.programs.ssub import patterns
from app.engine.programs.tidy import LANGUAGE, words
from app.engine.trace import TEXT, Trace

IN_PLACE = "drop rules\ndrop specks\nclose up spaced words in place\njoin broken words in place\n"
REFLOW = 'close up spaced words\njoin paragraphs\nsqueeze blanks\nbreak lines after "."\n'
OTHERS = "join broken words\nsqueeze blanks\ndrop empty lines\n"
STAGES = [LANGUAGE.compile(Source("tidy.ctl", each)) for each in (IN_PLACE, REFLOW, OTHERS)]
TEXTS = st.lists(
    st.sampled_from([*"aB1O.,-|_'\n\t ", "   ", "-\n", "a b c ", "word", "\n" + " " * 9]),
    max_size=30,
).map("".join)


def run(control, text):
    card = Card("A-1", text)
    LANGUAGE.compile(Source("config/tidy.ctl", control)).process(card)
    return card


def errors(control):
    compilation = Compilation()
    LANGUAGE.check(Source("tidy.ctl", control), compilation)
    return [(found.span.line, f"{found.message} {found.hint}") for found in compilation.diagnostics]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("M ü l l e r, Eva", "Müller, Eva"),
        ("V A N  D A M , Piet", "VAN DAM, Piet"),
        ("d e  V r i e s", "de Vries"),
        ("v o n B e r g", "von Berg"),
        ("M c L e o d", "McLeod"),
        ("M e y e r - A b t", "Meyer-Abt"),
        ("O ' N e i l", "O'Neil"),
        ("H a 1 l e r, Jo", "Ha1ler, Jo"),
        ("Ha l l e r, Jo", "Haller, Jo"),
        ("Berg\n  s e e\nBorg", "Berg\n  see\nBorg"),
    ],
)
def test_spaced_words_are_closed_up(text, expected):
    assert run("close up spaced words", text).text == expected


@pytest.mark.parametrize(
    "text", ["il y a à faire", "J. R. R. Fenn", "2 x 3 m", "Teil A 1 B 2 C", "A B Fenn", "山 川 海"]
)
def test_short_words_and_initials_are_not_spaced_words(text):
    assert run("close up spaced words", text).text == text


def test_in_place_leaves_other_words_in_their_columns():
    card = run(IN_PLACE, "B e r g, Jo   X12\n|  Tide har-\n   bours, Ely   77")
    assert card.text == "Berg,    Jo   X12\n   Tide harbours,\n          Ely   77"


@pytest.mark.parametrize("instruction", ["join broken words", "join paragraphs"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("har- \n  bour", "harbour"),
        ("har¬\n\nbour", "harbour"),
        ("HAR-\nBOUR", "HARBOUR"),
        ("Meyer-\nAbt", "Meyer-Abt"),
        ("mid-\n1950s", "mid-1950s"),
        ("pre-\nand post-war", "pre- and post-war"),
        ("Alex-\nander", "Alexander"),
        ("Well-\nknown", "Well-known"),
        ("dwell-\ning", "dwelling"),
        ("Fenn, 1920-\nSalt", "Fenn, 1920-\nSalt"),
    ],
)
def test_broken_words_are_joined(instruction, text, expected):
    hints = '\nkeep hyphen before "or",\n  "and"\nkeep hyphen after caseless "well"'
    assert run(instruction + hints, text).text == expected


def test_a_dictionary_can_stand_for_a_list(tmp_path):
    (tmp_path / "words.tbl").write_text("// prefixes\nSelf\n", encoding="utf-8")
    control = """join paragraphs
        keep hyphen after caseless dictionary "words.tbl"
        same paragraph before dictionary "words.tbl"
    """
    card = Card("A-1", "self-\nmade him\nSelf\nSelfish itself-\nish")
    LANGUAGE.compile(Source(str(tmp_path / "tidy.ctl"), control)).process(card)
    assert card.text == "self-made him Self\nSelfish itselfish"


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("Salt\n\n  ~\nEly     ,'", "Salt Ely"),
        ("| Salt |\n________\n-- --", "Salt"),
        ("Salt ........ 12 p......", "Salt 12 p."),
        ("Salt\nEly\n            O", "Salt Ely"),
        ("Salt\n  *", "Salt *"),
    ],
)
def test_dirt_gives_way_to_blanks(text, left):
    card = run('drop rules\ndrop specks\nkeep "*"', text)
    assert (" ".join(card.text.split()), len(card.text)) == (left, len(text))


@pytest.mark.parametrize(
    "text",
    ["Salt\n--\nEly", "90\np.", "7\nB\nof", "Salt ... [19--] -- a | b", "O\nSalt", "...", "海"],
)
def test_what_may_be_meant_is_no_dirt(text):
    assert run("drop rules\ndrop specks", text).text == text


def test_dropped_letters_are_noted_and_the_card_keeps_what_was_read():
    text = "Salt     i\n\n~\n  Over\nOverleaf"
    card = run('drop specks\ndrop lines "Over"', text)
    assert [(p.code, p.weight, p.line, p.message) for p in card.problems] == [
        (Code.REPAIRED, Weight.NOTE, 1, 'Dropped from the text: "i".'),
        (Code.REPAIRED, Weight.NOTE, 2, 'Dropped from the text: "Over".'),
    ]
    assert (card.text.split(), card.original) == (["Salt", "Overleaf"], text)


PARAGRAPHS = [
    "Fenn, Colin.",
    "The salt pans of the eastern creeks, with a list of those that remain and of the families "
    "who worked them. Leeds, Marram, 1980.",
    "Ninety pages.",
    "First printed for the friends of the harbour museum in a run of two hundred.",
]


@pytest.mark.parametrize("width", range(34, 70, 5))
@pytest.mark.parametrize(
    ("first", "further", "between"), [(4, 0, "\n"), (8, 6, "\n"), (0, 3, "\n"), (0, 0, "\n\n")]
)
def test_the_layout_tells_where_paragraphs_end(width, first, further, between):
    wrapper = textwrap.TextWrapper(width, " " * first, " " * further)
    text = between.join(map(wrapper.fill, PARAGRAPHS))
    assert run("join broken words\njoin paragraphs", text).text.split("\n") == PARAGRAPHS


def test_without_indention_a_paragraph_ends_where_the_next_word_would_have_fitted():
    text = "The salt pans of the eastern creeks.\nLeeds, 1980.\nNinety pages."
    assert run("join paragraphs", text).text == text.replace("\n", " ", 1)


def test_the_first_hint_that_fits_decides_but_an_empty_line_comes_first():
    control = """join paragraphs
        new paragraph after "," before "No. [1-5]"
        same paragraph after ",", "of"
    """
    card = run(control, "a,\nNo. 2,\nNo. 7 of\nroof\nb,\n\nc")
    assert card.text == "a,\nNo. 2, No. 7 of roof\nb,\nc"


def test_a_broken_line_counts_as_a_line_for_the_next_break():
    control = r'break lines after pattern "^\d.*" before "I."'
    assert run(control, "1. Salt I. Oxe, I. K.").text == "1. Salt\nI. Oxe, I. K."


def test_each_pattern_counts_its_own_groups():
    control = r'break lines after pattern "(a)a" before pattern "(c)", pattern "(b)\1"'
    assert run(control, "aa bb ab bb aa bc").text == "aa\nbb ab bb aa bc"


def test_blanks_and_empty_lines_go():
    assert run("squeeze blanks", " a \t b \n  c\td ").text == "a b\nc d"
    assert run("drop empty lines", " \n  a\n \n\n b\n ").text == "  a\n b"


@given(TEXTS, st.sampled_from(STAGES))
def test_every_letter_is_traced_to_itself_or_noted(text, stage):
    card = Card("A-1", text)
    trace = Trace(card)
    stage.process(card, trace)
    for at, character in enumerate(card.text):
        if character.isalnum():
            trace.derived(0, TEXT, [(at, at + 1)])
            assert [text[start:end] for start, end in trace.origin(0)] == [character]
    noted = "".join(problem.message.partition(":")[2] for problem in card.problems)
    assert Counter(filter(str.isalnum, card.text + noted)) == Counter(filter(str.isalnum, text))


def test_a_slow_pattern_leaves_the_card_as_it_was(monkeypatch):
    monkeypatch.setattr(patterns, "SECONDS_A_CARD", 0.02)
    text = "x  " + "a" * 60 + "!"
    card = run('squeeze blanks\nbreak lines before pattern "(a|aa)+$"', text)
    assert (card.text, [(p.code, p.line) for p in card.problems]) == (text, [(Code.OVER_BUDGET, 2)])


@pytest.mark.parametrize(
    ("control", "words"),
    [
        ("drop speks", 'Did you mean "drop specks"'),
        ('join paragrafs\nnew paragraph before "a"', "no instruction"),
        ("squeeze blanks in place", "no instruction"),
        ('new paragraph before "a"', 'below "join paragraphs"'),
        ('break lines "a"', 'needs "before" or "after"'),
        ("drop lines", "followed by a string"),
        ('drop specks "a"', "Nothing can follow"),
        ('drop lines ""', "empty"),
        ('drop lines "[a"', 'no "]"'),
        ('drop lines pattern "("', "cannot be read"),
        ('drop lines dictionary "none.tbl"', "no file"),
        ('break lines after "a" after "b"', "twice"),
        (r'break lines after pattern "(a)\1"', "its own groups"),
        ('drop lines "a" "b"', "Expected"),
    ],
)
def test_a_mistake_gets_one_error_that_says_what_is_wrong(control, words):
    ((line, message),) = errors(control)
    assert line == 1
    assert words in message


def test_every_mistake_is_reported():
    assert sorted(line for line, _ in errors('drop\ndrop specks\n= 3\ndrop lines "a')) == [1, 3, 4]


def test_the_manuals_examples_are_right():
    manual = (Path(__file__).parents[2] / "docs" / "tidy.md").read_text(encoding="utf-8")
    assert [errors(example) for example in re.findall(r"```\n(.*?)```", manual, re.S)] == [[]]


HINTED = r"""
join paragraphs
    same paragraph after "the", pattern "(a|1)\." before pattern "(.)\1", "B"
    new paragraph before "${UpCase}", pattern "\d+\. "
    same paragraph after ","
    MORE
break lines after pattern "^\d+\. .*" before pattern "\d\d?\. "
break lines before "B", caseless "the"
break lines before pattern " *B"
"""


@given(st.lists(st.sampled_from([*"aB,\n\n  ", "the", "1. ", "a.", "-\n", "aa"]), max_size=25))
def test_hints_and_breaks_fit_in_the_same_places_when_each_is_tried_everywhere(pieces):
    text = "".join(pieces)
    quick = run(HINTED.replace("MORE", ""), text)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Foresight, "screen", None)
        patch.setattr(words, "_SIGN_OF_BREAK", re.compile(""))
        # A named group keeps the hints from being made into one pattern.
        assert (
            run(HINTED.replace("MORE", 'new paragraph before pattern "(?P<no>@)"'), text) == quick
        )
