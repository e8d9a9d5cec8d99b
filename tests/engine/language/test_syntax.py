import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.codes import Code
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.language.syntax import Syntax

SYNTAX = Syntax(
    """
    start: (rule | broken)*
    rule: NAME "=" value "."
    ?value: STRING | NAME | "(" value ")" | "not" STRING
    broken: ERROR "."
    """
)


def parse(text):
    compilation = Compilation()
    tree = SYNTAX.parse(Source("a.ctl", text), compilation)
    names = [str(rule.children[0]) for rule in tree.find_data("rule")] if tree else None
    return names, compilation.diagnostics


def test_parsing_goes_on_after_each_mistake():
    names, found = parse('a = = .\nb = "x" .\nc "y" .\nd = e .')
    assert names == ["b", "d"]
    assert [each.place for each in found] == ["a.ctl:1:5", "a.ctl:3:3"]
    assert found[1].message == 'Expected "=", and found the string "y".'


@pytest.mark.parametrize("string", ['"a // b"', "“a”", "„a“", '“a"', '"a “b” c"'])
def test_strings_take_any_double_quotes_and_hold_no_comments(string):
    assert parse(f"a = {string} . // b = c .\x1a") == (["a"], [])


def test_a_keyword_is_a_name_where_only_a_name_fits():
    assert parse('not = not "x" .') == (["not"], [])


@pytest.mark.parametrize(
    ("text", "words"),
    [('a = "x .', "no closing quote"), ("a = b", "end of the file"), ("a = \x07 .", "U+0007")],
)
def test_a_mistake_is_put_into_words(text, words):
    assert [words in each.message for each in parse(text)[1]] == [True]


def test_nesting_is_limited():
    assert parse(f"a = {'(' * 200}b{')' * 200} .") == (["a"], [])
    assert [each.code for each in parse(f"a = {'(' * 201}b{')' * 201} .")[1]] == [Code.LIMIT]


def test_a_file_of_mistakes_does_not_give_endless_messages():
    assert 1 < len(parse("a = = .\n" * 1000)[1]) <= 51


@given(st.text('ab=.()"“ \n/#'))
def test_whatever_is_not_understood_is_reported_at_a_place_in_the_file(text):
    compilation = Compilation()
    tree = SYNTAX.parse(Source("a.ctl", text), compilation)
    assert compilation.has_errors == (tree is None or any(tree.find_data("broken")))
    assert all(0 <= d.span.start <= d.span.end <= len(text) for d in compilation.diagnostics)


def test_a_last_line_that_breaks_off_is_marked_within_the_text():
    compilation = Compilation()
    Syntax("start: NAME _NL NAME _NL", lines=True).parse(Source("a.ctl", "a"), compilation)
    [found] = compilation.diagnostics
    assert found.span.end == 1
