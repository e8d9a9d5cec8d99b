import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.card import Card
from app.engine.codes import Code
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.programs.ssub import LANGUAGES, patterns
from app.engine.trace import TEXT, Trace

(LANGUAGE,) = LANGUAGES


def run(control, text="", fields=()):
    card = Card("A-1", text, fields=list(fields))
    LANGUAGE.compile(Source("config/ssub.ctl", control)).process(card)
    return card


def check(control):
    compilation = Compilation()
    LANGUAGE.check(Source("ssub.ctl", control), compilation)
    return compilation


def origins(control, text):
    """Each character of the result, with the text that the trace says it stands for."""
    card = Card("A-1", text)
    trace = Trace(card)
    LANGUAGE.compile(Source("ssub.ctl", control)).process(card, trace)
    found = []
    for at, character in enumerate(card.text):
        trace.derived(at, TEXT, [(at, at + 1)])
        found.append((character, trace.origin(at)))
    return found


@pytest.mark.parametrize(
    ("control", "text", "expected"),
    [
        ("", "as it was", "as it was"),
        ("// only a comment", "as it was", "as it was"),
        ('"Lelpzig" = "Leipzig"', "Lelpzig, Lelpzig", "Leipzig, Leipzig"),
        ('"a"\n=\n"b" "c" = // why\n "d"', "ac", "bd"),
        ("“ö” = “${248}”", "Köln", "Køln"),
        ('",," = "${34}" "${&41}" = ""', ",,Ab", '"b'),
        ('"//" = "/"', "a//b", "a/b"),
        ('"[.]" = "\\1"', "[.] .", "\\1 ."),
        ('"a" = "b" "b" = "c"', "ab", "cc"),
        ('"b" = "c" "a" = "b"', "ab", "bc"),
        ('"a" = "aa"', "aa", "aaaa"),
        ('"-${Newline}" = ""', "Ver-\nlag", "Verlag"),
        ('"${Digit}${Digit}" = "#"', "a123", "a#3"),
        ('"${UpCase}." = ""', "Ж.ж.", "ж."),
        ('"q" = "k"', "q\u0303q", "q\u0303k"),
        ('"${Alpha}" = "x"', "q\u0303", "x"),
        ('"${168}" = "${776}" "ü" = "ue"', "fu¨r", "fuer"),
        ('"u${776}" = "ue"', "für", "fuer"),
        ('word "tbe" = "the"', "tbe setbe tbeä tbe.", "the setbe tbeä the."),
        ('caseless "ärzte" = "x"', "ÄRZTE Ärzte", "x x"),
        ('CASELESS Word "bd ${UpCase}" = "x"', "BD A, bd a", "x, bd a"),
        (r'pattern "\bl(${Digit}{3})\b" = "1\1"', "l923 al923", "1923 al923"),
        (r'pattern "(${Digit})l" = "\11"', "9l", "91"),
        (r'pattern "(?<a>\w+), (\w+)" = "\g<2> \g<a>"', "Lind, Eva", "Eva Lind"),
        (r'pattern "a(b)?" = "<\0\1>\n\t\\"', "a", "<a>\n\t\\"),
        ('pattern "^ +| +$" = ""', " a \n b ", "a\nb"),
        (r'pattern "\A" = ">"', "a\nb", ">a\nb"),
        ('pattern "${46}+" = "${92}1"', "a..b", "a\\1b"),
        ('pattern "[${Digit}${34}x-z]+" = "#"', 'a1"yb', "a#b"),
        ('pattern "[^${NoAlpha}b]" = "#"', "ab1", "#b1"),
        ('pattern "[][(|&&]" = ""', "[a](|&", "a"),
        ('pattern "[[:digit:]]" = ""', "a1:", "a:"),
        ('word caseless pattern "bd|vol" = "v"', "VOL volume abd", "v volume abd"),
    ],
)
def test_substitution(control, text, expected):
    card = run(control, text)
    assert (card.text, card.raw_text, card.problems) == (expected, text, [])


def test_general_substitutions_reach_every_field_but_the_id():
    card = run('"A" = "B"', "A", [("Title", "A"), ("Title", "AA")])
    assert (card.id, card.text, card.values("Title")) == ("A-1", "B", ["B", "BB"])


def test_a_field_list_holds_until_the_next():
    control = '"0" = "a" [TITLE, place] "a" = "b" "b" = "c" [Year] [Text] "a" = "d"'
    card = run(control, "0", [("Title", "0"), ("Place", "a"), ("Year", "a")])
    assert (card.text, card.fields) == ("d", [("Title", "c"), ("Place", "c"), ("Year", "a")])
    assert [field.name for field in check(control).fields_read] == [
        *("TITLE", "place", "Year", "Text")
    ]


@pytest.mark.parametrize("rule", ['"a" = "aaaaaaaaaa"\n', 'pattern "a+" = "' + r"\0" * 10 + '"\n'])
def test_runaway_growth_leaves_the_card_as_it_was(rule):
    card = run(rule * 9, "a")
    (problem,) = card.problems
    assert card.text == "a"
    assert (problem.code, problem.file, problem.line) == (Code.OVER_BUDGET, "ssub.ctl", 6)


def test_a_pattern_that_backtracks_without_end_fails_only_its_card(monkeypatch):
    monkeypatch.setattr(patterns, "SECONDS_A_CARD", 0.05)
    stage = LANGUAGE.compile(Source("ssub.ctl", 'pattern "(a|aa)+$" = "x"'))
    slow, quick = Card("1", "a" * 80 + "!"), Card("2", "aaa")
    stage.process(slow)
    stage.process(quick)
    assert [problem.code for problem in slow.problems] == [Code.OVER_BUDGET]
    assert (quick.text, quick.problems) == ("x", [])


@pytest.mark.parametrize(
    ("control", "code", "words"),
    [
        ('"a" "b"', Code.SYNTAX, 'Expected "="'),
        ('"a" = "b', Code.SYNTAX, "no closing quote"),
        ('"" = "b"', Code.EMPTY_DEFINITION, "empty"),
        ('pattern "" = "b"', Code.EMPTY_DEFINITION, "empty"),
        ('"a" = "${Digit}"', Code.INVALID_VALUE, "many characters"),
        ('"${Digt}" = ""', Code.UNDEFINED, 'Did you mean "Digit"?'),
        ('pattern "a${Digt}" = ""', Code.UNDEFINED, 'Did you mean "Digit"?'),
        ('patern "a" = ""', Code.SYNTAX, 'Did you mean "pattern"?'),
        ('[id] "a" = ""', Code.INVALID_VALUE, "ID"),
        ('pattern "(a" = ""', Code.SYNTAX, "missing )"),
        ('word pattern "a)(b" = ""', Code.SYNTAX, "cannot be read"),
        ('pattern "(?r)a" = ""', Code.SYNTAX, "backwards"),
        ('pattern "(?V0)a" = ""', Code.SYNTAX, "cannot be read"),
        ('pattern "(a{900}){900}" = ""', Code.LIMIT, "10,000"),
        (r'pattern "(a)" = "\2"', Code.UNDEFINED, "no group 2"),
        (r'pattern "(?<year>a)" = "\g<yaer>"', Code.UNDEFINED, 'Did you mean "year"?'),
        (r'pattern "a" = "\."', Code.SYNTAX, "means nothing"),
    ],
)
def test_mistakes_are_named(control, code, words):
    (found,) = check(control).diagnostics
    assert found.code == code
    assert words in found.text


def test_every_mistake_is_reported_in_one_pass():
    control = '"a" "b"\n"c" = "d"\n[Title Place]\n"e" = "f"\npattern "x${Nope}" = ""\n'
    places = [(found.span.line, found.span.column) for found in check(control).diagnostics]
    assert places == [(1, 5), (3, 8), (5, 11)]


def test_the_trace_follows_text_past_a_substitution():
    assert origins('"rn" = "m"', "arnt") == [("a", [(0, 1)]), ("m", [(1, 3)]), ("t", [(3, 4)])]


def test_groups_keep_their_origin_even_when_they_change_places():
    assert origins(r'pattern "(a)--(b)" = "\2\1"', "a--b") == [("b", [(3, 4)]), ("a", [(0, 1)])]


def test_a_composed_letter_stands_for_both_its_parts():
    assert origins('"¨" = "${776}"', "u¨r") == [("ü", [(0, 2)]), ("r", [(2, 3)])]


short = st.text("abc ", max_size=3)


@given(st.lists(st.tuples(short.filter(bool), short), max_size=6), st.text("abc \n", max_size=30))
def test_plain_substitutions_are_replacements_one_after_another(pairs, text):
    expected = text
    for old, new in pairs:
        expected = expected.replace(old, new)
    assert run(" ".join(f'"{old}" = "{new}"' for old, new in pairs), text).text == expected


@given(st.text("abu¨ -\n", max_size=30))
def test_characters_that_are_only_moved_are_traced_to_themselves(text):
    control = r'pattern "(a+)(-?)(b*)" = "\3\3\1" "¨" = "${776}" pattern " *$" = "."'
    found = origins(control, text)
    result = "".join(character for character, _ in found)
    assert result == run(control, text).text == unicodedata.normalize("NFC", result)
    assert all(text[slice(*origin[0])] == "b" for character, origin in found if character == "b")


@given(st.text("()[]{}\\$^|?*+<>=!-:,.019agKRVr", max_size=12), st.text("\\g<>1${}", max_size=5))
def test_any_pattern_is_either_refused_or_runs(old, new):
    compilation = Compilation()
    stage = LANGUAGE.check(Source("ssub.ctl", f'pattern "{old}" = "{new}"'), compilation)
    assert (stage is None) == compilation.has_errors
    if stage:
        card = Card("1", "a1 (g)")
        stage.process(card, Trace(card))
        assert card.raw_text == "a1 (g)"


@pytest.mark.parametrize(
    ("new", "text", "expected"),
    [
        (r"\upper<1>", "Straße", "STRASSE"),
        (r"\lower<all>", "ÉCOLE", "école"),
        (r"\capital<1>", "MEYER-ABT, O'NEIL'S 2ND", "Meyer-Abt, O'Neil's 2nd"),
    ],
)
def test_a_group_can_change_its_letter_case(new, text, expected):
    assert run(f'pattern "(?<all>.+)" = "{new}"', text).text == expected


def test_text_after_a_group_that_grew_is_still_traced():
    assert origins(r'pattern "(ß)" = "\upper<1>"', "ßx")[-1] == ("x", [(1, 2)])


@pytest.mark.parametrize(("word", "code"), [("note", Code.REPAIRED), ("Doubt", Code.DOUBT)])
def test_a_remark_records_each_change_once(word, code):
    control = f'[Text, Note]\npattern "l(\\d+)" = "1\\1" {word} "A slip."\nword "x" = ""'
    (problem,) = run(control, "l922 x l922", [("Note", "l5")]).problems
    assert (problem.code, problem.weight, problem.line) == (code, word.lower(), 2)
    assert problem.message == 'A slip. Read "l922" as "1922". Read "l5" as "15".'
    assert problem.cause == "A slip."


def test_a_card_that_is_not_changed_gets_no_remark():
    assert run('pattern " +" = " " doubt "Wide."', "a b").problems == []


@pytest.mark.parametrize("control", ['"a" = "b" note ""', r'pattern "a" = "\upper<1>"'])
def test_an_empty_reason_and_a_missing_group_are_errors(control):
    assert check(control).has_errors
