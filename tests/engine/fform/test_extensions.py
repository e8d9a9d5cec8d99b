"""What the language has beyond the FACIT guide."""

import pytest

from app.engine.card import Problem, Weight
from app.engine.codes import Code

SERIES = [
    *[("No", "0"), ("Series", "A"), ("No", "1"), ("No", "2")],
    *[("Series", "B"), ("Series", "C"), ("No", "3")],
]


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ('output card["no", 2] + card["No", 9] + card["No", 0] + str(count("NO"));', "14"),
        ('for each s in card["Series"] output s + part["No"] + part("No", 2) + ";";', "A12;B;C3;"),
        ('for each s in card["Series"] do output partcount("No");', "201"),
        ('for each s in card["Series"] { output s; for each n in part["No"] output n; }', "A12BC3"),
        (
            'for each s in card["Series"] { for each n in part { } output fieldname(); }',
            "Series" * 3,
        ),
        ('for each s in card["Series"] output Number();', "13"),
        ('for each s in card["Series"] for each w in words("x") output part["No"];', "13"),
        ('for each s in card["Series"] break; output part["No"];', "0"),
        ('for each v in card["series", "no"] output left(fieldname(), 1) + v;', "n0sAn1n2sBsCn3"),
        ("for each v in card output v;", "0A12BC3"),
        ('for each v in card["No"] { if position() = 2 continue; output v; }', "023"),
        ('for each v in card["No"] addfield("No", v); output count("No");', "8"),
        ('card["No", 2] := "x"; card["No", 5] := "y"; for each v in card["No"] output v;', "0x23y"),
        ('for each v in split(" a ;; b", ";") output v + ".";', "a.b."),
        (r'for each v in extractall("a1 b22", "[a-z](\d+)") output v + ".";', "1.22."),
        ("while 1 { while 1 break; output 1; break; }", "1"),
    ],
)
def test_repeated_fields(fform, statements, expected):
    definitions = 'Number() { return part["No"]; }'
    assert fform.output(statements, *SERIES, definitions=definitions) == expected


@pytest.mark.parametrize("is_global", [False, True])
def test_append_repeats_values_and_groups(fform, is_global):
    declaration = 'declare R ("<", ">"), R.F ("[", "]"), R.F.A ("a"), R.F.V ("v");'
    statements = """
        for each s in card["Series"] {
          R.F.A := s;
          for each n in part["No"] append(R.F.V, n);
          append(R.F.V, "");
          append(R.F);
        }
        outputall R; output length(textof(R)); clear(R); outputall R;
    """
    parts = (declaration, statements) if is_global else ("", declaration + statements)
    assert fform.output(parts[1], *SERIES, definitions=parts[0]) == "<[aAv1v2][aB][aCv3]>20"


@pytest.mark.parametrize(
    "name",
    ["for", "each", "in", "include", "values", "break", "continue", "part", "append", "trim"],
)
def test_an_old_file_may_use_the_new_words_as_names(fform, name):
    text = f"""
        Other() {{ }}
        {name}({name}) {{ output {name}; return 2; }}
        OnCard() {{
          declare {name}, {name}.{name};
          {name} := 1; {name}.{name} := {name}({name});
          if {name} {name}(3);
          outputall {name};
        }}
    """
    assert fform.file(text, fform.card()) == "1312"


def test_names_and_texts_never_become_python(fform):
    statements = """declare __import__ := "'); x = ('", None := "\\", run := 1, it := 2;
        output __import__ + None + str(run + it);"""
    assert fform.output(statements) == "'); x = ('\\3"


def test_files_are_included_once_and_values_become_globals(fform):
    (fform.folder / "library.ctl").write_text('Country = "DK"\n')
    (fform.folder / "a.ffl").write_text('values "library.ctl"; A() { return Country; }')
    (fform.folder / "b.ffl").write_text('include "a.ffl"; declare B := A() + "!";')
    definitions = 'include "A.FFL"; include "b.ffl"; values "library.ctl";'
    assert fform.output("output B; outputall Country;", definitions=definitions) == "DK!DK"


def test_a_doubt_keeps_the_record_and_is_reported_once(fform):
    card = fform.card(("Y", "19"))
    text = 'OnCard {\n for each w in words("a b") doubt("Odd year:", card["Y"]); output "x"; }'
    assert fform.file(text, card) == "x"
    doubt = Problem(Code.DOUBT, "Odd year: 19", Weight.DOUBT, "Odd year:", "books.ctl", 2)
    assert card.problems == [doubt]


def test_fail_and_setaside_end_the_card_without_output(fform):
    failure = fform.failure('fail("No title."); output 1;')
    assert (failure.weight, failure.message) == (Weight.FAILURE, "No title.")
    note = fform.failure('doubt("Odd."); setaside("A reference.");')
    assert (note.code, note.weight, note.cause) == (Code.SET_ASIDE, Weight.NOTE, "A reference.")


def test_a_program_can_ask_about_the_card(fform):
    text = "OnCard { output entered() + source() + grammar(); output failed(); output blank(); }"
    bad = fform.card(text=" ")
    bad.grammar, bad.problems = "g.syn", [Problem(Code.NO_MATCH, "No.")]
    assert fform.file(text, fform.card()) == "20240229drawer.txt00"
    assert fform.file(text, bad) == "20240229drawer.txtg.syn11"


@pytest.mark.parametrize(
    "statements",
    [
        "while 1 { }",
        "while 1 continue;",
        "Down();",
        'output 1000000000 * "a";',
        'declare s := "a"; while 1 s := s + s;',
        'declare s := "a"; while 1 s := join(s, "", s);',
        'declare s := "a" * 900000; output replace(s, "a", s);',
        'declare s := "a" * 900000; output substitute(s, "", s);',
        'declare s := "a" * 900000; while 1 addfield("X", s + "b");',
        'declare v ("x"); while 1 append(v, "y" * 200);',
        'output padleft("", 1000000000000);',
        "declare n := 2; while 1 n := n * n;",
        "declare n := 2.0; while 1 n := n * n;",
        'output num("9" * 100000);',
        'while 1 output "a" * 200;',
        'while 1 print "a" * 200;',
        'while 1 addfield("X", "");',
        'output match("a" * 60 + "!", "^(a|aa)+$");',
    ],
)
def test_a_runaway_card_ends_and_the_next_is_unharmed(fform, statements, monkeypatch):
    monkeypatch.setattr("app.engine.programs.fform.budget.PATTERN_SECONDS", 0.05)
    text = f"""declare n := 0; Down() {{ Down(); }}
        OnCard {{ n := n + 1; output n; if card["Bad"] <> "" {{ {statements} }} }}"""
    bad, good = fform.card(("Bad", "yes")), fform.card()
    assert fform.file(text, bad, good) == "1"
    assert [problem.code for problem in bad.problems] == [Code.OVER_BUDGET]
    assert good.problems == []


def test_slow_steps_are_ended_by_the_clock(fform, monkeypatch):
    monkeypatch.setattr("app.engine.programs.fform.budget.SECONDS", 0.02)
    problem = fform.failure('declare s := "a " * 400000, n; while 1 n := countwords(s, "a");')
    assert "seconds" in problem.message


def test_long_tables_and_sums_compile(fform):
    table = " else ".join(f"if n = {n} output {n * 2};" for n in range(1500))
    assert fform.output(f"declare n := 1499; {table}") == "2998"
    assert fform.value(" + ".join(["1"] * 1500)) == "1500"
