import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.card import Card
from app.engine.codes import Code
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.programs.bdec import LANGUAGES
from app.engine.programs.ssub import patterns
from app.engine.trace import TEXT, Trace

(LANGUAGE,) = LANGUAGES

# Four rows and twenty columns: the blanks at the ends do not count.
CARD = "Lind, Eva     Qb 417   \n\n  Tides of fjords\n58/12\n\n \n"
EVERY_WORD = "Lind, Eva Qb 417 Tides of fjords 58/12"


def run(control, text=CARD):
    card = Card("A-1", text)
    LANGUAGE.compile(Source("config/bdec.ctl", control)).process(card)
    return card


def taken(condition, text=CARD):
    card = run(f"[Mark] {condition}", text)
    assert card.problems == []
    return "".join(card.values("Mark"))


def check(control):
    compilation = Compilation()
    LANGUAGE.check(Source("bdec.ctl", control), compilation)
    return compilation


@pytest.mark.parametrize(
    ("names", "value", "words"),
    [
        ("row rowlow RowHigh", "3", "Tides of fjords"),
        ("rrow rrowLow rrowhigh", "75%", "Tides of fjords"),
        ("col colleft collow", "7", "Eva"),
        ("rcol rcolLeft rcollow", "35%", "Eva"),
        ("colright colhigh", "5", "Lind, 58/12"),
        ("rcolright rcolhigh", "100", "417"),
        ("length length()", "2", "Qb of"),
        ("length", 'length("abcdef")', "fjords"),
        ("rlength", "30 %", "fjords"),
        ("rowCount", "4", EVERY_WORD),
        ("columncount", "20", EVERY_WORD),
        ("textrow", "2", "Tides of fjords"),
        ("indent", "3", "Tides of fjords"),
        ("wordnumber", "2", "Eva of"),
        ("wordcount", "1", "58/12"),
        ("gapbefore", "5", "Qb"),
        ("gapbefore", "2", "Tides"),
        ("gapafter", "5", "Eva"),
        ("gapafter", "15", "58/12"),
        ("phrasecol", "15", "Qb 417"),
    ],
)
def test_properties(names, value, words):
    for name in names.split():
        assert taken(f"{name} = {value}") == words


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        ('contains("d")', "Lind, Tides fjords"),
        ('Contains("${Digit}/")', "58/12"),
        ('contains("[a-z]")', ""),
        ('like("${Digit}${Digit}${Digit}")', "417"),
        ('like("${Digit}")', ""),
        ("Like(“[A-Z][^a]”)", "Qb"),
        ('matches("${UpCase}${LowCase}+")', "Eva Qb Tides"),
        ('rowcontains("s of")', "Tides of fjords"),
        ("row between rowcount - 1 and rowcount and col = 1", "58/12"),
        ("col + 1 BETWEEN 8 AND 10", "Eva of"),
        ("row = 4 or row = 1 and col = 7", "Eva 58/12"),
        ("(row = 4 or row = 1) and col = 1", "Lind, 58/12"),
        ("not row = 1 and not not col = 1", "58/12"),
        ('not (row = 1 or contains("o"))', "Tides 58/12"),
        ("row - 1", "Tides of fjords 58/12"),
        ("col > columncount * 3 / 4", "417"),
        ("gapafter > 0 and length / gapafter = 6 / 3", "Qb of fjords"),
    ],
)
def test_conditions(condition, words):
    assert taken(condition) == words


@pytest.mark.parametrize(
    "truth",
    [
        *("2 + 3 * 4 = 14", "(2 + 3) * 4 = 20", "9 - 3 - 2 = 4", "8 / 4 / 2 = 1", "7 / 2 = 3.5"),
        *("1 < 2", "2 <= 2", "1 <> 2", "1 != 2", "2 >= 2", "3 > 2", "not 2 < 2", "not 2 > 2"),
        *("33% = 33", "-2 + 3 = 1", "(5 and 7) + (0 or 9) = 2", "2 between 1 and 2 = 1"),
    ],
)
def test_arithmetic(truth):
    assert (taken(truth, "a"), taken(f"not ({truth})", "a")) == ("a", "")


def test_the_first_rule_that_holds_takes_the_word_and_leaves_blanks():
    card = run("[Shelf] row = 1 and col > 10 // corner\n[Short] length <= 3")
    assert card.fields == [("Shelf", "Qb 417"), ("Short", "Eva of")]
    assert card.text == "Lind,                  \n\n  Tides    fjords\n58/12\n\n \n"
    assert card.raw_text == CARD


def test_a_rule_for_text_shields_words_from_later_rules():
    card = run('[Text] like("a") [TEXT] like("c") [Rest] 1', "a b c")
    assert (card.text, card.fields) == ("a   c", [("Rest", "b")])


def test_an_accent_shares_the_column_of_its_letter():
    assert taken("col = 4 and columncount = 4", "q\u0303a b") == "b"
    assert taken('contains("q")', "q\u0303a q") == "q"
    assert run("[Mark] length = 2", "q\u0303a b").text == "   b"


@pytest.mark.parametrize(
    ("control", "text"), [("", CARD), ("// none", CARD), ("[A] rcol", ""), ("[A] rrow", " \n")]
)
def test_no_rules_or_no_words_change_nothing(control, text):
    assert run(control, text) == Card("A-1", text)


def test_dividing_by_zero_is_a_problem_of_the_card():
    card = run("[A] row = 1\n[B] 6 / (row - 3) > 1")
    (problem,) = card.problems
    assert (problem.code, problem.file, problem.line) == (Code.EXECUTION, "bdec.ctl", 2)
    assert (card.text, card.fields) == (CARD, [])


def test_a_slow_pattern_is_a_problem_of_the_card(monkeypatch):
    monkeypatch.setattr(patterns, "SECONDS_A_CARD", 0.05)
    card = run('[A] matches("(a|aa)+")', "a" * 80 + "!")
    assert [problem.code for problem in card.problems] == [Code.OVER_BUDGET]


def test_the_trace_knows_where_each_word_stood():
    card = Card("A-1", CARD, fields=[("Earlier", "x")])
    trace = Trace(card)
    LANGUAGE.compile(Source("bdec.ctl", '[Number] contains("1")')).process(card, trace)
    assert [CARD[start:end] for start, end in trace.origin(1)] == ["417", "58/12"]
    trace.derived(2, TEXT, [(27, 32)])
    assert trace.origin(2) == [(27, 32)]


@pytest.mark.parametrize(
    ("control", "code", "words"),
    [
        ("[A] rwo = 1", Code.UNDEFINED, 'no property named "rwo"'),
        ('[A] contians("x")', Code.UNDEFINED, 'Did you mean "contains"?'),
        ("[A] like", Code.ARGUMENTS, "needs a string"),
        ('[A] row("x")', Code.ARGUMENTS, "takes no string"),
        ('[A] like("[ab")', Code.SYNTAX, 'has no "]"'),
        ("[A] row / (2 - 2)", Code.INVALID_VALUE, "divides by zero"),
        ("[A] 1 [a] 2", Code.DUPLICATE, "already has a rule"),
        ("[A] [B] 1", Code.EMPTY_DEFINITION, "no condition"),
        ("[ID] 1", Code.INVALID_VALUE, "ID"),
        ("[A] (row = 1", Code.SYNTAX, "the end of the file"),
        ("row = 1", Code.SYNTAX, '"["'),
        ("[A] " + "not " * 300 + "row", Code.LIMIT, "too deeply"),
    ],
)
def test_mistakes_are_named(control, code, words):
    (found,) = check(control).diagnostics
    assert found.code == code
    assert words in found.text


def test_every_mistake_is_reported_in_one_pass():
    compilation = check("[A] row = = 1\n[B] colum > 2\n[C] row 1\n[D] row = 1")
    assert sorted(found.span.line for found in compilation.diagnostics) == [1, 2, 3]
    assert [field.name for field in compilation.fields_set] == ["A", "B", "C", "D"]


texts = st.text("ab1 \t\n\x1c\xa0\u0303", max_size=40)
conditions = st.recursive(
    st.sampled_from(["row = 1", "rrow > 50", "col < 3", 'contains("a")', "wordcount = 2"]),
    lambda inner: (
        inner.map("not ({})".format)
        | st.builds("({}) {} ({})".format, inner, st.sampled_from(["and", "or", "="]), inner)
    ),
    max_leaves=5,
)


@given(conditions, texts)
def test_every_word_is_either_taken_or_left(condition, text):
    card = run(f"[Mark] {condition}", text)
    assert sorted(" ".join([card.text, *card.values("Mark")]).split()) == sorted(text.split())


@given(conditions, texts)
def test_passing_over_whole_rows_does_not_change_the_result(condition, text):
    assert taken(condition, text) == taken(f"({condition}) + col - col", text)


LIMITS = st.builds(
    "{} {} {}".format,
    st.sampled_from(["row", "textrow", "col", "colright", "phrasecol", "length"]),
    st.sampled_from(["<", "<=", "=", "<>", ">=", ">"]),
    st.integers(0, 6),
)


@given(
    st.recursive(
        LIMITS,
        lambda inner: st.builds("({} {} {})".format, inner, st.sampled_from(["and", "or"]), inner),
        max_leaves=4,
    ),
    st.text("ab \n\u0301", max_size=30),
)
def test_rows_are_passed_over_only_where_no_word_can_fit(condition, text):
    # Nothing is foreseen of what follows "not".
    assert taken(condition, text) == taken(f"not not ({condition})", text)
