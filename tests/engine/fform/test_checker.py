import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.codes import Code
from app.engine.programs.fform import LANGUAGE, LIBRARY_LANGUAGE


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("", Code.UNDEFINED, "no function OnCard"),
        ("OnCard { declare title; title := 1; output titel + title; }", Code.UNDEFINED, '"title"?'),
        ('OnCard { output lenght("a"); }', Code.UNDEFINED, '"length"?'),
        ("OnCard { { declare a := 1; output a; } output a; }", Code.UNDEFINED, '"a"'),
        ("OnCard { declare A.B; outputall A.B; }", Code.UNDEFINED, "declared before"),
        ('OnCard { output left("a"); }', Code.ARGUMENTS, "takes 2 arguments, and is given 1"),
        ("F(a) { } OnCard { F(); }", Code.ARGUMENTS, "takes 1 argument,"),
        ("OnCard(a) { }", Code.ARGUMENTS, "no arguments"),
        ("OnCard { } OnCard { }", Code.DUPLICATE, "line 1"),
        ("F(a, a) { } OnCard { }", Code.DUPLICATE, '"a"'),
        ("OnCard { declare a, a; outputall a; }", Code.DUPLICATE, '"a"'),
        ('options newline "", newline " "; OnCard { }', Code.DUPLICATE, "twice"),
        ("OnCard { break; }", Code.SYNTAX, "only in a loop"),
        ("OnCard { output 1 }", Code.SYNTAX, '"}"'),
        ('OnCard { output crad["X"]; }', Code.SYNTAX, '"card"'),
        ('OnCard { outputall "x"; }', Code.SYNTAX, "name of a variable"),
        ('inclde "a"; OnCard { }', Code.SYNTAX, '"include"?'),
        ('include "absent.ffl"; OnCard { F(); }', Code.OPEN_CONTROL, "absent.ffl"),
        ('OnCard { output doubt("a"); }', Code.INVALID_VALUE, "no value"),
        ('OnCard { output words("a"); }', Code.INVALID_VALUE, "for each"),
        ('OnCard { for each a in "b" { } }', Code.INVALID_VALUE, "for each"),
        ('OnCard { output match("a", "("); }', Code.INVALID_VALUE, "pattern"),
        ('OnCard { output match("a", "((a{999}){999}){999}"); }', Code.INVALID_VALUE, "repeats"),
        ('OnCard { output field("20", "  ", ""); }', Code.INVALID_VALUE, "three digits"),
        ("OnCard { output " + "9" * 5000 + "; }", Code.LIMIT, "too large"),
        ("OnCard { " + "while 0 " * 25 + "{ } }", Code.LIMIT, "loops"),
        ("OnCard { output " + "-" * 5000 + "1; }", Code.LIMIT, "nested"),
        ("OnCard { declare a; a := 1; }", Code.UNUSED, "never used"),
        ("OnCard { } Oninit { }", Code.UNUSED, '"OnInit"?'),
        ('OnCard { trim("a"); }', Code.UNUSED, "not used"),
        ('OnCard { if card["X"] output 1; }', Code.INVALID_VALUE, "always counts as true"),
        ('option newline ""; OnCard { output record(""); }', Code.INVALID_VALUE, "line ends"),
    ],
    ids=lambda value: value[:40],
)
def test_a_mistake_gets_one_message(fform, text, code, words):
    (found,) = fform.check(text).diagnostics
    assert found.code == code
    assert words in found.text


def test_all_mistakes_are_found_at_once_and_cause_no_others(fform):
    text = """OnCard {
        declare a b;
        a := b;
        output (1 + ;
        output c;
        if 1 + { output 1; }
        output left("a");
    }"""
    lines = sorted(found.span.line for found in fform.check(text).diagnostics)
    assert lines == [2, 4, 5, 6, 7]


def test_a_file_for_inclusion_needs_no_oncard(fform):
    assert fform.check("declare Shared; F() { }", LIBRARY_LANGUAGE).diagnostics == []


def test_a_circle_of_includes_is_named(fform):
    (fform.folder / "a.ffl").write_text('include "b.ffl";')
    (fform.folder / "b.ffl").write_text('include "a.ffl";')
    (found,) = fform.check('include "a.ffl"; OnCard { }').diagnostics
    assert "a.ffl → b.ffl → a.ffl" in found.message


def test_values_cannot_be_changed(fform):
    (fform.folder / "library.ctl").write_text('Country = "DK"\n')
    (found,) = fform.check('values "library.ctl"; OnCard { Country := "SE"; }').diagnostics
    assert "cannot be changed" in found.message


def test_the_editors_learn_of_names_and_fields(fform):
    compilation = fform.check("""
        // Doubles a text.
        Twice(a) { return a + a; }
        OnCard {
          card["A"] := Twice(card["B"]);
          for each v in card["C", "D"] addfield("E", part["F"] + str(count("G")));
        }""")
    assert [field.name for field in compilation.fields_set] == ["A", "E"]
    assert sorted(field.name for field in compilation.fields_read) == list("BCDFG")
    used = {mention.symbol.name: mention.symbol for mention in compilation.mentions}
    assert (used["Twice"].span.line, used["Twice"].help) == (3, "`Twice(a)` Doubles a text.")
    assert used["count"] in LANGUAGE.vocabulary


WORDS = """OnCard F a a.b card part declare if then else while for each in return output
    outputall input break not and append textof clear left split
    ( ) ( ) { } [ ] , ; ; := + - * = 1 2.5 "x" """


@given(st.lists(st.sampled_from(WORDS.split()), max_size=12))
def test_any_words_are_either_refused_or_run(fform, words):
    text = f"F(a) {{ }} OnCard {{ declare a := 1, a.b; {' '.join(words)}; }}"
    errors = [found for found in fform.check(text).diagnostics if found.is_error]
    if errors:
        assert all(error.span.end <= len(text) for error in errors)
    else:
        assert isinstance(fform.stage(text).format(fform.card()), str)
