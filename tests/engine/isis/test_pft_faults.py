"""Markers, colours, budgets, and the files that a format may read."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pygments.token import Comment, Keyword, Name, String

from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.isis import pft
from app.engine.isis.pft import machine
from app.engine.isis.record import IsisRecord
from app.engine.language import highlighting
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.workspace.editing import checking

RECORD = IsisRecord(3, [(1, "one"), (1, "two"), (2, "x" * 30_000)])
CONTEXT = pft.Context(record=lambda mfn: RECORD)


def check(text, path=pft.TYPED):
    compilation = Compilation()
    return pft.LANGUAGE.check(Source(str(path), text), compilation), compilation.diagnostics


def marked(text, diagnostic):
    return text[diagnostic.span.start : diagnostic.span.end]


@pytest.mark.parametrize(
    ("text", "place", "says"),
    [
        ("v1,mhx,v2", "mhx", 'no command "mhx"'),
        ("v1,'open", "'open", "no closing '"),
        ("'de l'Aigua',v1", "'", "apostrophe"),
        ("v1,if p(v1) then v2", "if", 'no "fi"'),
        ("v1,(v2/", "(", 'no ")"'),
        ("v1 fi", "fi", '"fi"'),
        ("(v1,(v2))", "(", "within another"),
        ("if v1 then v2 fi", "v1", "Expected a condition"),
        ("if v1=3 then v2 fi", "3", "Expected a text"),
        ("val(v1)", "val(v1)", "a number, not a text"),
        ("left(v1)", "left(v1)", "takes 2 arguments"),
        ("if p('a') then v1 fi", "p('a')", "one field"),
        ("&nomm('100')", "&nomm", 'Did you mean "nom"?'),
        ("cols((0,0,300))", "cols((0,0,300))", "0 to 255"),
        ("system('dir')", "system(", "not available"),
        ("ref(['other']1,v1)", "[", "another database"),
        ("ref->other(1,v1)", "-", "another database"),
        ("@absent", "@absent", 'no format "absent.pft"'),
    ],
)
def test_a_mistake_is_marked_where_it_stands(text, place, says):
    format, found = check(text)
    assert format is None
    assert [marked(text, each) for each in found if says in str(each)] == [place]


@pytest.mark.parametrize(("text", "place"), [("{b v1", "{"), ("v1}", "}"), ('v1,"lost"', '"lost"')])
def test_a_harmless_slip_is_marked_and_the_format_runs(text, place):
    format, (warning,) = check(text)
    assert marked(text, warning) == place
    assert format.text(RECORD, CONTEXT) == "onetwo"


def test_a_file_is_known_by_its_ending_and_all_its_mistakes_are_told(tmp_path):
    (tmp_path / "BRIEF.PFT").write_text("v1,\n  mhx,\nleft(v1)\n")
    found = checking.check(tmp_path / "BRIEF.PFT")
    assert [(each.span.line, each.span.column) for each in found] == [(2, 3), (3, 1)]


def test_colours_follow_the_literals_and_comments_of_the_language():
    line = """if 'a "b' /* c */ v10^a+|/* d|/ &nom("e") x3"""
    found = highlighting.stretches(pft.LANGUAGE, line)
    kinds = {line[start:end]: kind for start, end, kind in found}
    assert [text for text in kinds if kinds[text] is String] == ["'a \"b'", "|/* d|", '"e"']
    assert kinds["/* c */"] is Comment
    assert kinds["if"] is kinds["x3"] is kinds["/"] is Keyword
    assert kinds["v10"] is kinds["^a"] is Name.Attribute
    assert kinds["&nom"] is Name.Builtin


PIECES = (
    "v1 v1^a v1[ ] .. *2 .3 ( ) (1,2) , / # % + - 'a' \"b\" |c| ' ! { } 0 9 1e99 if then else fi "
    "p( s( f( val( left( ref( type( ss( lw( newline( link( &nom( e1 e1:= s1 s1:= = : and not "
    "select case endsel break continue mdu mfn occ last d1 n1 x3 c9 tab( m( date datex( @a"
)


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(st.sampled_from(PIECES.split()), max_size=9).map(" ".join))
def test_any_text_runs_or_gets_a_marker(text):
    format, found = check(text)
    if format is None:
        assert any(each.is_error and each.span.end <= len(text) for each in found)
        return
    record = IsisRecord(1, [(1, "^ab c")])
    try:
        format.text(record, CONTEXT, 5)
        format.layout(record, CONTEXT)
    except FacitError as error:
        found = error.diagnostics
    assert all(each.span for each in found)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("while 1=1 ()", Code.OVER_BUDGET),
        ("while 1=1 (continue)", Code.OVER_BUDGET),
        ("while 1=1 (ref(1,v1))", Code.OVER_BUDGET),
        ("while 1=1 (v2)", Code.OVER_BUDGET),
        ("s1:=('x'),while 1=1 (s1:=(s1,s1))", Code.OVER_BUDGET),
        ("replace(v2,'x',v2)", Code.OVER_BUDGET),
        ("x999999999", Code.OVER_BUDGET),
        ("c999999999", Code.OVER_BUDGET),
        ("mfn(999999999)", Code.OVER_BUDGET),
        ("v1(999999999)", Code.OVER_BUDGET),
        ("f(1,1e15,1e15)", Code.OVER_BUDGET),
        ("lw(400000),'a'/v2(399999,399999)", Code.OVER_BUDGET),
        ("newline(v2),lw(1),v2", Code.OVER_BUDGET),
        ("newline(v2),while 1=1 (#)", Code.OVER_BUDGET),
        ("f(1/0,1,0)", Code.INVALID_VALUE),
        ("e1:=2,while 1=1 (e1:=e1*e1)", Code.INVALID_VALUE),
        ("f(val('1e999'),1,0)", Code.INVALID_VALUE),
        ("datex(1e30)", Code.INVALID_VALUE),
        ("f(seconds('19991340'),1,0)", Code.INVALID_VALUE),
        ("f(maxmfn,1,0)", Code.EXECUTION),
    ],
)
def test_a_format_that_cannot_finish_names_the_record_and_the_place(text, code, monkeypatch):
    monkeypatch.setattr(machine, "STEPS", 5000)
    format, _ = check(f"'fine',\n{text}")
    with pytest.raises(FacitError, match="Record 3") as raised:
        format.text(RECORD, CONTEXT)
    (fault,) = raised.value.diagnostics
    assert (fault.code, fault.span.line) == (code, 2)


@pytest.mark.parametrize(
    "text",
    [
        "s(" * 60 + "v1" + ")" * 60,
        "ref(1," * 900 + "v1" + ")" * 900,
        "if 1=1 then " * 900 + " fi" * 900,
    ],
    ids=["s", "ref", "if"],
)
def test_deep_nesting_is_refused(text):
    format, found = check(text)
    assert format is None
    assert found[0].code == Code.LIMIT


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "db" / "parts").mkdir(parents=True)
    (tmp_path / "private.pft").write_text("'private'")
    return tmp_path / "db"


def test_a_format_includes_those_of_its_folder_in_any_letter_case(folder):
    (folder / "HEAD.PFT").write_text("mpu,'<'")
    (folder / "parts" / "name.pft").write_text("v1+|,|")
    format, _ = check("@head,(@parts/name.pft,'>')", folder / "main.pft")
    assert format.text(RECORD, CONTEXT) == "<ONE,>TWO>"


@pytest.mark.parametrize(
    "name", ["private", "../private.pft", "..\\private", "parts/../../private.pft", "c:private"]
)
def test_nothing_outside_the_folder_is_included(folder, name):
    format, found = check(f"@{name}", folder / "main.pft")
    assert format is None
    assert found[0].code == Code.OPEN_CONTROL


def test_a_link_does_not_lead_out_of_the_folder(folder):
    try:
        (folder / "link.pft").symlink_to(folder.parent / "private.pft")
    except OSError:
        pytest.skip("this system allows no symbolic links")
    assert check("@link", folder / "main.pft")[1][0].code == Code.OPEN_CONTROL


def test_a_format_that_comes_to_include_itself_is_refused(folder):
    (folder / "a.pft").write_text("ref(1,@b)")
    (folder / "b.pft").write_text("v1,@a")
    (fault,) = check("@a", folder / "main.pft")[1]
    assert (fault.code, fault.file) == (Code.CYCLE, str(folder / "b.pft"))


def test_includes_that_multiply_run_out_of_steps(folder, monkeypatch):
    monkeypatch.setattr(machine, "STEPS", 5000)
    for number in range(40):
        (folder / f"p{number}.pft").write_text(f"@p{number + 1},@p{number + 1}")
    (folder / "p40.pft").write_text("mpl")
    with pytest.raises(FacitError, match="steps"):
        check("@p0", folder / "main.pft")[0].text(RECORD, CONTEXT)


def test_lines_that_dos_cut_at_80_characters_are_joined():
    def cut(text):
        return "".join(f"{text[at : at + 80]}\n" for at in range(0, len(text), 80))

    text = "," * 78 + "'ab'" + "," * 77 + "v1"
    assert check(cut(text))[0].text(RECORD, CONTEXT) == "abonetwo"
    wrong = cut(f"{text},mhx")
    assert [marked(wrong, each) for each in check(wrong)[1]] == ["mhx"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [("'a\nb'", "a\nb"), ("if p(v1) then mfn".rjust(80) + "\nfi", "000003")],
    ids=["short", "80 by chance"],
)
def test_other_line_ends_stay(text, expected):
    assert check(text)[0].text(RECORD, CONTEXT) == expected
