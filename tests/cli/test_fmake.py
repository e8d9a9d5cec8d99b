"""FMAKE on a project.mak as the old shell wrote them."""

import os
import re
import sys
from pathlib import Path

import pytest

HEAD = r"""// An old project
ProgPath="D:\OLD\BIN"
ProjPath="D:\OLD\MAPS"
ConfigPath="D:\OLD\MAPS\CONFIG"
DepOrder=fldProjectID, fldDependencyID, fldSourcePath, fldSourceExt, fldTargetPath, fldTargetExt, fldCommand, fldParameters, fldIntroducer, fldParameter, fldDate, fldTime
"""  # noqa: E501


def dep(number, source, target, command, parameters, introducer="", parameter=""):
    values = ("4", number, *source.split(), *target.split(), command, parameters)
    return "Dep=" + ", ".join(f'"{v}"' for v in (*values, introducer, parameter, 1, 2)) + "\n"


CHAIN = (
    dep(9, "DEC DEC", "OUT TXT", "FFORM", "-cFFORM.CTL")
    + dep(8, "W2INT W2I", "DEC DEC", "DEC", r"-CD:\OLD\COMMON\LOST.CHR -cDEC.CTL")
    + dep(7, "IMPORT ICR", "W2INT W2I", "W2INT", "", "-", "cW2INT.CTL")
    + dep(7, "IMPORT ICR", "W2INT W2I", "W2INT", "", "-b", "$")
)


@pytest.fixture
def make(facit, write):
    write("p/project.mak", HEAD + CHAIN)
    write("p/import/a.icr", "Oslo\n$\nBern\n")
    write("p/import/b.ICR", "Riga\n")
    write("p/config/w2int.ctl", "M1, 1")
    write("p/config/dec.ctl", '"town.syn" : .')
    write(
        "p/config/town.syn",
        '[Dictionary] T = "towns.tbl" . [Rules] Town : Card = dictlookup(T) .',
    )
    write("p/config/towns.tbl", "Oslo\nBern\nRiga\n")
    write("p/config/fform.ctl", 'OnCard() { output card["ID"] + "=" + card["Town"] + ";"; }')

    def make(*options):
        """The programs that had work to do."""
        run = facit("fmake", "p/project.mak", *options)
        assert run.status == 0, run.err
        return re.findall(r"^(\w+): \d+ (?:card|file)", run.err, re.MULTILINE)

    assert make() == ["W2INT", "DEC", "FFORM"]
    return make


def test_dependencies_run_in_order_from_where_the_project_is_now(make):
    assert Path("p/OUT/a.TXT").read_text() == "M1=Oslo;M2=Bern;"
    assert Path("p/OUT/b.TXT").read_text() == "M3=Riga;"
    assert Path("p/config/w2int.ctl").read_text() == "M4, 1"


def test_neither_the_advanced_counter_nor_a_touched_file_makes_anything_stale(make):
    os.utime("p/import/a.icr")
    os.utime("p/config/town.syn")
    assert make() == []


@pytest.mark.parametrize(
    ("file", "addition", "rebuilt"),
    [
        ("config/fform.ctl", "// a remark", ["FFORM"]),
        ("config/town.syn", "// a remark", ["DEC"]),
        ("config/towns.tbl", "Graz", ["DEC"]),
        ("import/b.ICR", "$\nOslo", ["W2INT", "DEC", "FFORM"]),
    ],
)
def test_only_what_a_change_affects_is_rebuilt(make, write, file, addition, rebuilt):
    untouched = Path("p/W2INT/a.W2I").stat().st_mtime_ns
    write(f"p/{file}", Path(f"p/{file}").read_text() + addition)
    assert make() == rebuilt
    assert Path("p/W2INT/a.W2I").stat().st_mtime_ns == untouched


def test_a_changed_switch_makes_its_stage_stale(make, write):
    write("p/project.mak", HEAD + CHAIN.replace('"$"', '"#"'))
    assert make() == ["W2INT", "DEC", "FFORM"]


def test_a_deleted_target_is_made_again(make):
    Path("p/DEC/a.DEC").unlink()
    assert make() == ["DEC"]


def test_an_edited_stage_file_rebuilds_what_follows_and_is_kept_when_overwritten(make, write):
    edited = Path("p/DEC/b.DEC").read_text().replace("Riga", "Reval")
    write("p/DEC/b.DEC", edited)
    assert make() == ["FFORM"]
    assert Path("p/OUT/b.TXT").read_text() == "M3=Reval;"
    assert make() == []

    write("p/config/towns.tbl", "Oslo\nBern\nRiga\nGraz\n")
    assert make() == ["DEC", "FFORM"]
    assert [copy.read_text() for copy in Path("p/kept").iterdir()] == [edited]


def test_a_failed_stage_leaves_its_old_target_whole(make, facit, write):
    write("p/config/fform.ctl", "OnCard() { output 1; } OnExit() { assert 0; }")
    assert facit("fmake", "p/project.mak").status == 1
    assert sorted(path.name for path in Path("p/OUT").iterdir()) == ["a.TXT", "b.TXT"]
    assert Path("p/OUT/a.TXT").read_text() == "M1=Oslo;M2=Bern;"


def test_targets_without_any_source_are_reported_and_kept(make, facit):
    for path in Path("p/import").iterdir():
        path.unlink()
    run = facit("fmake", "p/project.mak")
    assert (run.status, "ERR-6000" in run.err) == (1, True)
    assert Path("p/W2INT/a.W2I").exists()


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (
            dep(1, "A A", "B B", "SSUB", "-cx") + dep(2, "B B", "a a", "BDEC", "-cx"),
            "project.mak:6:1: The dependencies form a cycle: SSUB (B/*.B) -> BDEC (a/*.a) -> SSUB",
        ),
        (CHAIN + dep(1, "X X", "DEC DEC", "SSUB", "-cx"), "both make DEC/*.DEC"),
        (
            CHAIN + dep(1, "OUT TXT", "X X", "SSUB", "-cx"),
            "SSUB reads cards, but FFORM writes text",
        ),
        (dep(1, "IMPORT ICR", "B B", "SSBU", ""), 'Did you mean "SSUB"?'),
        (dep(1, "IMPORT ICR", "B B", "SSUB", "-cx -q"), "project.mak:6:1: SSUB has no switch -q"),
        ('Dep="1", "2"\n', "This line has 2 values"),
        (dep(1, "IMPORT ICR", r"..\B B", "W2INT", "-cw2int.ctl"), "outside the project's folder"),
        (dep(1, "IMPORT ICR", "B B", "W2INT", "-cw2int.ctl -L../log"), "outside the project's"),
    ],
)
def test_a_faulty_project_file_is_refused_before_anything_runs(make, facit, write, lines, message):
    write("p/project.mak", HEAD + lines)
    run = facit("fmake", "p/project.mak")
    assert run.status == 1
    assert message in run.err
    assert [path.name for path in Path().iterdir()] == ["p"]


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in program is a script")
def test_an_outside_program_runs_only_with_consent(facit, write):
    write("p/import/a.icr", "oslo")
    write("p/project.mak", 'ProgPath="bin"\n' + dep(1, "IMPORT ICR", "UP TXT", "SHOUT", "-x"))
    script = "import shlex, sys\na, b, x = shlex.split(open(sys.argv[1][1:]).read())\n"
    script += "open(b, 'w').write(open(a).read().upper() + x)"
    write("p/bin/shout", f"#!{sys.executable}\n{script}").chmod(0o755)
    assert "ERR-7000" in facit("fmake", "p/project.mak").err
    assert facit("fmake", "p/project.mak", "--trust").status == 0
    assert Path("p/UP/a.TXT").read_text() == "OSLO-x"

    write("p/bin/shout", f"#!{sys.executable}\nraise SystemExit(3)")
    assert "ERR-7010" in facit("fmake", "p/project.mak", "--trust", "--force").err
