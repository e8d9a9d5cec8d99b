"""Importing a project.mak of the old shell."""

import shutil

import pytest

from app.cli.main import main
from app.engine.diagnostics import FacitError
from app.workspace import drawers, execution
from app.workspace.projects import old_project

HEAD = r"""ProjPath="D:\OLD\MAPS"
ConfigPath="D:\OLD\MAPS\CONFIG"
DepOrder=fldSourcePath, fldSourceExt, fldTargetPath, fldTargetExt, fldCommand, fldParameters
"""
CHAIN = r"""Dep="DEC", "DEC", "OUT", "TXT", "FFORM", "-cFFORM.CTL -LD:\OLD\MAPS\RUN.LOG"
Dep="W2INT", "W2I", "DEC", "DEC", "DEC.EXE", "-CD:\OLD\COMMON\LOST.CHR -cDEC.CTL"
Dep="IMPORT", "ICR", "W2INT", "W2I", "W2INT", "-cW2INT.CTL -b$"
"""
FILES = {
    "maps/import/a.icr": "Oslo\n$\nBern\n",
    "maps/import/b.ICR": "Riga\n",
    "maps/import/notes.doc": "No card",
    "maps/config/w2int.ctl": "M1, 1",
    "maps/config/dec.ctl": r'"GRAMMARS\TOWN.SYN" : .',
    "maps/config/grammars/town.syn": (
        r'[Dictionary] T = "..\..\..\COMMON\TOWNS.TBL" . [Rules] Town : Card = dictlookup(T) .'
    ),
    "common/towns.tbl": "Oslo\nBern\nRiga\n",
    "maps/config/towns.tbl": "Another file of the same name\n",
    "maps/config/fform.ctl": 'OnCard() { output card["ID"] + "=" + card["Town"] + ";"; }',
    "maps/PROJECT.MAK": HEAD + CHAIN,
}


@pytest.fixture
def mak(tmp_path):
    for name, text in FILES.items():
        path = tmp_path / "old" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return tmp_path / "old/maps/PROJECT.MAK"


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def output(folder):
    return "".join(path.read_text() for path in sorted(folder.rglob("*.TXT")))


def test_execute_gives_what_fmake_would_and_needs_nothing_of_the_old_folder(mak, tmp_path):
    before = contents(tmp_path / "old")
    imported = old_project.import_project(mak, tmp_path / "new")
    assert contents(tmp_path / "old") == before
    (note,) = imported.notes
    assert "LOST.CHR" in note.message
    execution.fmake(mak, jobs=1)
    expected = output(mak.parent)
    shutil.rmtree(tmp_path / "old")
    execution.execute(imported.project, jobs=1)
    assert output(tmp_path / "new/work") == expected == "M1=Oslo;M2=Bern;M3=Riga;"


def test_outside_programs_and_broken_files_are_reported(mak, tmp_path, capsys):
    mak.write_text(HEAD + CHAIN + 'Dep="SCANS", "TIF", "IMPORT", "ICR", "SCAN.EXE", "/fast"\n')
    (mak.parent / "config/fform.ctl").write_text("OnCard() { output ; }")
    assert main(["import", str(mak), str(tmp_path / "new")]) == 0
    told = capsys.readouterr().err
    assert '"SCAN" is an outside program' in told
    assert f"{tmp_path / 'new/config/fform.ctl'}:1:" in told


def test_a_chain_that_converts_bytes_takes_files_that_are_not_text(mak, tmp_path):
    mak.write_text(
        HEAD + CHAIN + 'Dep="RAW", "BIN", "IMPORT", "ICR", "CMAP", "-cIN.CTL -rIN.RPT"\n'
    )
    (mak.parent / "raw").mkdir()
    (mak.parent / "raw/a.bin").write_bytes(bytes(range(1, 25)))
    project = old_project.import_project(mak, tmp_path / "new").project
    assert [(drawer.name, drawer.files) for drawer in drawers.listing(project)] == [("0001-a", 1)]


def test_a_refused_import_leaves_nothing_behind(mak, tmp_path):
    with pytest.raises(FacitError, match="cannot lie within"):
        old_project.import_project(mak, mak.parent / "new")
    mak.write_text(HEAD)
    with pytest.raises(FacitError, match="nothing to import"):
        old_project.import_project(mak, tmp_path / "new")
    assert [path.name for path in tmp_path.iterdir()] == ["old"]
