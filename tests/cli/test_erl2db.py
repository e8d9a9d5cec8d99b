"""`facit erl2db`. Every record here is model-written."""

import csv
import io
import re
import sys

import pytest

from app.engine.erl import dbase

PROFILE = """
[Capitalize] Authors Title Journal Language Address CC-Edition
[Title] "DNA" = "DNA"
[Journal] "OF" = "of"
[Output]
Authors = "7, 4, 2"  Number = "5"  String = "J"  Title = "12, 2"  Journal = "40"  Language = "3"
Volume = "4"  BeginPage = "4"  EndPage = "4"  ReprintAuthor = "20"  Keywords = "5, 2"
Address = "20, 3"  CC-Edition = "20"  Record = "3"
[Statistics] File Record Title Language Authors Keywords Address
"""
RECORD = """\
TI:  DNA OF "SEA" LAVENDER FROM THREE MARSHES
AU:  OKONJO-T; HALVORSEN-IM-(Reprint-Author); ROE-T
AD:  FEN INST, DEPT BOT, POB 14, ELY UK (Reprint Address); ELSEWHERE
SO:  ANNALS-OF-MUD.  JUL 1995; 8 (14) : 177-79.
LA:  ENGLISH
KP:  GENE FLOW; SALT
KA:  MUD
CC:  CC-LIFE-SCIENCES
"""
ROW = (
    '"Okonjo","T.","Halvors","I.M.",5,"J","DNA Of \'Sea\'"," Lavender...","Annals of Mud","Eng",'
    '"8","177","179","IM Halvorsen","MUD","GENE ","Fen Inst","Dept Bot","Pob 14",'
    '"Life Sciences","1"'
)


@pytest.fixture(autouse=True)
def _files(write, monkeypatch):
    write("erl2db.pro", PROFILE)
    write("in.txt", RECORD)
    for name in ("VISUAL", "EDITOR"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def pipe(monkeypatch):
    return lambda data: monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))


@pytest.fixture
def editor(write):
    script = "import sys, pathlib\nf = pathlib.Path(sys.argv[1])\n"
    script += "f.write_text(f.read_text().replace('\\n', ' / ', 1) + ''.join(sys.argv[2:]))"
    return f'"{sys.executable}" "{write("my editor.py", script)}"'


def test_each_field_is_processed_as_the_profile_says(facit):
    run = facit("erl2db", "in.txt")
    assert (run.status, run.out.splitlines(), run.err) == (0, [ROW], "")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_it_is_a_filter(facit, pipe, encoding):
    pipe(RECORD.replace("OKONJO", "MÜLLER").replace("\n", "\r\n").encode(encoding))
    assert facit("erl2db").out.splitlines() == [ROW.replace("Okonjo", "Müller")]


def test_messages_go_where_the_letter_case_says(facit, tmp_path):
    run = facit("erl2db", "-RssvvvoOUT", "--", "in.txt")
    assert (tmp_path / "OUT").read_text() == ROW + "\n"
    assert run.err == "1\n"
    assert run.out.splitlines() == [
        "in.txt",
        "[TI][AU][AD][SO][LA][KP][KA][CC][1]",
        "Record #1:",
        "title truncated",
        "language truncated",
        "3 authors, 1 truncated, 1 skipped",
        "3 keyword fields, 1 truncated, 1 skipped",
        "4 address fields, 0 truncated, 1 skipped, not edited",
        "",
        "Grand total of:",
        "1 file processed",
        "1 record processed",
        "1 title truncated",
        "1 language field truncated",
        "3 authors, 1 truncated, 1 skipped",
        "3 keyword fields, 1 truncated, 1 skipped",
        "4 address fields, 0 truncated, 1 skipped, 0 addresses edited",
    ]
    run = facit("erl2db", "-SDVVVV", "in.txt", "in.txt")
    assert len(run.out.splitlines()) == 2
    assert all(each in run.err for each in ("2 files pro", "[LA][ENGLISH]", "profile: erl2db.pro"))


def test_an_address_that_overflows_is_edited(facit, editor):
    run = facit("erl2db", "-SE", editor, "in.txt")
    assert '"Fen Inst / Dept Bot","Pob 14","Ely UK"' in run.out
    assert "0 skipped, 1 address edited" in run.err


def test_an_address_that_fits_is_edited_only_on_demand(facit, write, editor, monkeypatch):
    write("in.txt", RECORD.replace(", POB 14", ""))
    monkeypatch.setenv("EDITOR", editor + " %s $HOME;")
    assert " / " not in facit("erl2db", "-e", "in.txt").out
    assert '"Fen Inst / Dept Bot","Ely UK","$HOME;"' in facit("erl2db", "-ee", "in.txt").out


def test_without_a_terminal_or_an_editor_it_warns_and_goes_on(facit):
    run = facit("erl2db", "-e", "in.txt")
    assert (run.status, run.out.splitlines()) == (0, [ROW])
    assert "name an editor" in run.err


def test_an_editor_that_waits_for_keys_gets_none(facit):
    run = facit("erl2db", "-E", f'"{sys.executable}" -c input()', "in.txt")
    assert (run.status, run.out.splitlines()) == (0, [ROW])
    assert "is unchanged" in run.err


def test_files_are_chosen_one_by_one(facit, pipe):
    pipe(b"n\nwhat\ny\n")
    assert facit("erl2db", "-i", "absent.txt", "in.txt").out.splitlines() == [ROW]
    pipe(b"q\n")
    assert facit("erl2db", "-i", "in.txt").status == 3


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["-x"], 1, "-x is not an option"),
        (["-o"], 1, "-o needs a value"),
        (["-o", "in.txt", "in.txt"], 1, "cannot be the output"),
        (["absent.txt"], 2, "absent.txt: ERR-4010"),
        (["."], 2, "ERR-4010"),
        (["erl2db.pro"], 2, "holds no record"),
        (["-o", "no/out", "in.txt"], 2, "ERR-4040"),
        (["-E", "./absent-editor", "in.txt"], 2, "could not be started"),
    ],
)
def test_it_has_its_own_exit_codes(facit, words, status, message):
    run = facit("erl2db", *words)
    assert run.status == status
    assert message in run.err


def test_a_fault_of_its_own_exits_with_4(facit, monkeypatch):
    monkeypatch.delattr(dbase, "row")
    assert facit("erl2db", "in.txt").status == 4


def test_a_failed_run_leaves_the_older_output(facit, write):
    older = write("out.txt", "older")
    assert facit("erl2db", "-o", "out.txt", "in.txt", "absent.txt").status == 2
    assert older.read_text() == "older"


def test_the_profile_for_everybody_serves_where_the_folder_has_none(facit, tmp_path, facit_home):
    (tmp_path / "erl2db.pro").unlink()
    run = facit("erl2db", "in.txt")
    assert (run.status, run.out) == (0, "")
    assert "There is no profile" in run.err
    (facit_home / "ERL2DB.PRO").write_text(PROFILE)
    assert facit("erl2db", "in.txt").out.splitlines() == [ROW]


def test_a_broken_profile_stops_it_and_check_says_the_same(facit, write):
    write("erl2db.pro", '[Output]\nTitel = "9"')
    run, check = facit("erl2db", "in.txt"), facit("check", "erl2db.pro")
    assert (run.status, check.status, run.err) == (2, 1, check.out)
    assert run.err.startswith("erl2db.pro:2:1: ERR-5070")


def test_help_and_author(facit):
    assert "-E EDITOR" in facit("erl2db", "-h").out
    assert "Moene" in facit("erl2db", "-a").out
    assert "erl2db" in facit("--help").out


def test_the_example_of_the_original_manual(facit, write, real_data):
    manual = real_data.parent / "manuals" / "erl2db.txt"
    if not manual.is_file():
        pytest.skip("the manual is absent")
    text = re.sub(r"(?m)^\S.*$", "", manual.read_text())

    def between(start, end):
        return text[text.index(start) : text.index(end, text.index(start))]

    write("erl2db.pro", between("[Capitalize]\n", "   Syntax of profile\n"))
    write("in.txt", between("       AN:", "   Example erl2db output"))
    printed = re.findall(r'"([^"]*)"', between('       "Zh', "   Example erl2db log"))
    printed = [" ".join(cell.split()) for cell in printed]
    (ours,) = csv.reader(facit("erl2db", "in.txt").out.splitlines())
    # The manual prints six authors and no Number, where its profile asks for ten and one.
    assert ours[12:21] == [""] * 9
    del ours[12:21]
    abstract = len(ours) - 11
    ours[abstract + 1 : abstract + 3] = printed[abstract + 1 : abstract + 3]
    for cell, whole in zip(ours, printed, strict=True):
        assert whole.startswith(cell[:-3]) if cell.endswith("...") else cell == whole
