import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st
from lark import Token

from app.engine.codes import Code
from app.engine.language import strings
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source


def read(function, body, characters=None, **options):
    text = f'"{body}"'
    compilation = Compilation(characters=characters or {})
    token = Token("STRING", text, start_pos=0, end_pos=len(text))
    return function(token, Source("a.ctl", text), compilation, **options), compilation.diagnostics


def matches(body, text, **options):
    pattern, found = read(strings.pattern, body, **options)
    assert not found
    return bool(regex.fullmatch(pattern, text))


@pytest.mark.parametrize(
    ("name", "members", "others"),
    [
        ("WS", " \t\xa0", "\na"),
        ("LowCase", "aßж", "A1"),
        ("UpCase", "AÖЖ", "a1"),
        ("Alpha", ["a", "書", "q\u0308"], "1_"),
        ("Digit", "7٣", "a½"),
        ("AlNum", "a7", "_ "),
        ("Newline", "\n", "a "),
    ],
)
def test_each_wildcard_and_its_opposite_divide_the_characters(name, members, others):
    for text in [*members, *others]:
        assert matches(f"${{{name}}}", text) == (text in members)
        assert matches(f"${{No{name}}}", text) == (text in others)
        assert matches("${Any}", text)


def test_numbers_and_names_stand_for_characters():
    body = "${34}${&e4}${0}${ESCAPE}${900}$ {"
    assert read(strings.literal, body, {900: 0x153}) == ('"ä\x1bœ$ {', [])


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ("${Digit}", Code.INVALID_VALUE),
        ("${&D800}", Code.INVALID_VALUE),
        ("${99999999}", Code.INVALID_VALUE),
        ("${34", Code.SYNTAX),
        ("${}", Code.UNDEFINED),
    ],
)
def test_what_cannot_be_written_is_an_error(body, code):
    assert [found.code for found in read(strings.literal, body)[1]] == [code]


def test_a_misspelt_wildcard_is_marked_and_gets_a_suggestion():
    [found] = read(strings.atoms, "ab${Alhpa}")[1]
    assert (found.span.column, found.hint) == (4, 'Did you mean "Alpha"?')


@pytest.mark.parametrize(
    ("body", "yes", "no"),
    [("[a-c]", "b", "-"), ("[^xy]", "z", "x"), ("[[]", "[", "a"), ("[${Digit}-]", "-", "a")],
)
def test_brackets_make_a_set_only_where_sets_are_allowed(body, yes, no):
    assert matches(body, yes, sets=True)
    assert not matches(body, no, sets=True)
    assert not matches(body, yes)


@pytest.mark.parametrize(("body", "code"), [("[ab", Code.SYNTAX), ("[z-a]", Code.INVALID_VALUE)])
def test_a_broken_set_is_an_error(body, code):
    assert [found.code for found in read(strings.pattern, body, sets=True)[1]] == [code]


@given(st.text("a.*+?()[]{}\\^|# -"))
def test_plain_text_matches_itself_and_nothing_longer(text):
    assert matches(text, text)
    assert not matches(text, text + "a")
