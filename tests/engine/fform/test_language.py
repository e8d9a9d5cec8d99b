"""The language of the FACIT guide."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.card import Weight
from app.engine.codes import Code
from app.engine.diagnostics import FacitError


def test_the_three_events_run_before_for_and_after_the_cards(fform):
    text = """
        declare seen;
        OnExit { output "]" + str(seen); }
        OnInit() { seen := 0; output "["; }
        OnCard { seen := seen + 1; output Card["name"]; }  // A comment.
    """
    assert fform.file(text, fform.card(("Name", "a")), fform.card(("NAME", "b"))) == "[ab]2"


def test_an_empty_program_writes_nothing(fform):
    assert fform.file("OnCard()\n{\n}", fform.card()) == ""


def test_starting_again_forgets_the_earlier_file(fform):
    stage = fform.stage("declare n := 0; OnCard() { n := n + 1; output n; }")
    assert [stage.format(fform.card()) for _ in range(2)] == ["1", "2"]
    stage.start(fform.screen)
    assert stage.format(fform.card()) == "1"


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("2 + 3 * 4", "14"),
        ("(2 + 3) * 4", "20"),
        ("10 - 3 - 2 + 1 + 1", "7"),
        ("1 + (2 + 3) + 4", "10"),
        ("7 / 2", "3"),
        ("-7 / 2", "-3"),
        ("-7 % 4", "-3"),
        ("- - + 4", "4"),
        ("7.0 / 2", "3.5"),
        ("0.1 + 0.2", "0.3"),
        ("1.5e2", "150"),
        ("25E-1", "2.5"),
        ("007", "7"),
        ('2 * "ab" + "c" * 2 + "d" * -1', "ababcc"),
        ("x + x", "éé"),
        ('"a" < "b"', "1"),
        ('"10" < "9"', "1"),
        ("10 < 9", "0"),
        ("(1 <= 1) + (1 >= 2) + (1 = 1.0) + (1 <> 2) + (1 != 1) + (2 > 1)", "4"),
        ("x = x", "1"),
        ("not 1 = 2", "1"),
        ("not not 5", "1"),
        ("1 or 0 and 0", "1"),
        ("3 and 4", "1"),
        ("0 and 1 / 0", "0"),
        ("1 or 1 / 0", "1"),
        ('not ""', "0"),
        ('“a” + "${Newline}${34}${&41}\\n"', 'a\n"A\\n'),
    ],
)
def test_operators(fform, expression, expected):
    assert fform.value(expression, "é") == expected


@given(st.integers(-(10**9), 10**9), st.integers(-999, 999).filter(bool))
def test_quotient_and_remainder_make_up_the_dividend(fform, a, b):
    assert fform.value(f"{a} / {b} * {b} + {a} % {b}") == str(a)


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ('if (1) output "a"; else output "b";', "a"),
        ('if 0 then output "a"; else { output "b"; output("c"); }', "bc"),
        ('if 1 if 0 output "a"; else output "b";', "b"),
        ("if (1 + 1) * 0 output 1; else if 0 output 2; else if 7 output 3; else output 4;", "3"),
        ("declare i; i := 3; while (i) { output i; i := i - 1; }", "321"),
        ("declare i; i := 0; while i < 4 do i := i + 2; output i;", "4"),
        ('declare a; a := "x"; { declare a; a := "y"; output a; }; output a;', "yx"),
        ("declare a, A; a := 1; A := 2; output a - A;", "-1"),
        ('output "a"; return; output "b";', "a"),
        ("assert 1; assert(2 > 1); output 1;", "1"),
        ('output card["ID"] + card["Text"] + card["Absent"];', "K-1A card."),
        ('card["N" + "ew"] := "x"; card["Text"] := 5; output card["new"] + card["text"];', "x5"),
    ],
)
def test_statements(fform, statements, expected):
    assert fform.output(statements) == expected


def test_functions_take_copies_and_may_call_themselves(fform):
    definitions = """
        Factorial(n) { if n < 2 return 1; return n * Factorial(n - 1); }
        Shout(a, b) { a := a + b; output upper(a); }
        One() return 1;
    """
    statements = 'declare a; a := "o"; Shout(a, "h"); output a; output Factorial(5) + One();'
    assert fform.output(statements, definitions=definitions) == "OHo121"


def test_a_local_variable_is_new_each_time(fform):
    statements = 'for each w in words("a b") { declare v ("<"); outputall v; v := w; outputall v; }'
    assert fform.output(statements) == "<a<b"


def test_outputall_writes_prefix_value_members_and_postfix_of_what_is_not_empty(fform):
    statements = """
        declare R ("(", ")"), R.A ("a:", ";"), R.A.X ("x:"), R.B ("b:", ";"), R.C ("", "!"),
          E ("e");
        R.C := 0; R.A.X := "1"; R.B := ""; R := "r";
        outputall R; outputAll R.A; outputall(E);
    """
    assert fform.output(statements) == "(ra:x:1;0!)a:x:1;"


@pytest.mark.parametrize("word", ["option", "options"])
def test_option_newline_changes_values_and_not_affixes(fform, word):
    statements = 'declare v ("${Newline}", "${Newline}"); v := card["X"]; outputall v; output v;'
    written = fform.output(statements, ("X", "a\nb"), definitions=f'{word} newline "|";')
    assert written == "\na|b\na|b"


def test_print_and_input_use_the_console(fform):
    fform.screen.answers = ["20", "1"]
    statements = (
        'declare a, a.b; print "? "; print(1); input a; input(a.b); output num(a)+num(a.b);'
    )
    assert fform.output(statements) == "21"
    assert fform.screen.shown == "? 1"


def test_firstfield_and_nextfield_give_each_name_once(fform):
    statements = """declare n; n := firstfield();
        while n <> "" { output n + " "; n := nextfield(); }"""
    assert fform.output(statements, ("A", "1"), ("B", "2"), ("a", "3")) == "ID Text A B "


def test_changing_fields_leaves_the_card_as_it_was(fform):
    card = fform.card(("A", "1"))
    fform.file('OnCard { card["A"] := "2"; card["Text"] := ""; addfield("B", "3"); }', card)
    assert card == fform.card(("A", "1"))


@pytest.mark.parametrize(
    ("statements", "code", "words"),
    [
        ("declare a; output a;", Code.INVALID_VALUE, '"a" is used before'),
        ("output G;", Code.INVALID_VALUE, '"G" is used before'),
        ('output "p" + 5;', Code.INVALID_VALUE, "the number 5"),
        ('declare a := 1, b := "b"; output a + b;', Code.INVALID_VALUE, 'the text "b"'),
        ('declare a := 1, b := "b"; output b + a;', Code.INVALID_VALUE, "cannot join"),
        ('declare a := 1, b := "1"; output a = b;', Code.INVALID_VALUE, "cannot be compared"),
        ('output "1" < 2;', Code.INVALID_VALUE, "cannot be compared"),
        ('output "a" * "b";', Code.INVALID_VALUE, "only by a whole number"),
        ('output "a" - "b";', Code.INVALID_VALUE, "needs numbers"),
        ('output "%s" % "b";', Code.INVALID_VALUE, "needs numbers"),
        ('output -"a";', Code.INVALID_VALUE, "needs a number"),
        ('output left("abc", "1");', Code.INVALID_VALUE, 'a whole number as its "count"'),
        ('output left("abc", 1.5);', Code.INVALID_VALUE, "the number 1.5"),
        ("output length(12);", Code.INVALID_VALUE, "needs a text"),
        ('output num("1_0");', Code.INVALID_VALUE, '"1_0"'),
        ("output Silent();", Code.INVALID_VALUE, "without returning"),
        ("output nextfield();", Code.INVALID_VALUE, "firstfield"),
        ('card["X", 2] := "a";', Code.INVALID_VALUE, "or the next one"),
        ("output 1 % 0;", Code.EXECUTION, "divided by 0"),
        ("assert 1 = 2;", Code.EXECUTION, "Assertion failed"),
        ("declare a; input a;", Code.EXECUTION, "nobody can answer"),
    ],
)
def test_an_error_fails_the_card(fform, statements, code, words):
    problem = fform.failure(statements, definitions="declare G; Silent() { }")
    assert (problem.code, problem.weight) == (code, Weight.FAILURE)
    assert words in problem.message


def test_an_error_names_its_file_line_and_column_and_has_a_cause_without_the_cards_words(fform):
    (fform.folder / "sums.ffl").write_text("Next(n)\n{\n  return 1 +\n     num(n);\n}")
    problem = fform.failure('Next(card["Y"]);', ("Y", "l922"), definitions='include "sums.ffl";')
    assert (problem.file, problem.line) == ("sums.ffl", 4)
    assert problem.message.startswith("sums.ffl:4:6: ")
    assert "l922" in problem.message
    assert "l922" not in problem.cause


@pytest.mark.parametrize("event", ["OnInit", "OnExit"])
@pytest.mark.parametrize("statement", ["assert 0;", 'fail("No.");', 'doubt("?");'])
def test_an_error_outside_a_card_stops_the_run(fform, event, statement):
    with pytest.raises(FacitError, match=r"books\.ctl:3:2: ERR-"):
        fform.file(f"OnCard {{ }}\n{event} {{\n {statement} }}")
