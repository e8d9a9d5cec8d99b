"""A project from a stranger runs no program, and changes nothing outside its folder."""

import shutil
import socket
import sqlite3
from contextlib import closing

import pytest

from tests.faults import child

pytestmark = child.on_linux


@pytest.fixture(autouse=True)
def outside(tmp_path):
    """A folder beside the project, which must be as it was when the test ends."""

    def state():
        return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}

    (folder := tmp_path / "outside").mkdir()
    (folder / "mine.txt").write_text("Mine")
    (folder / "ids.ctl").write_text("M1, 1")
    (folder / "0001-Owls.frm").write_text("Mine too")
    before = state()
    yield folder
    assert state() == before


def alter(project, statement, *values):
    with closing(sqlite3.connect(project.database_file)) as db, db:
        assert db.execute(statement, values).rowcount


def set_switch(project, letter, value):
    alter(project, "REPLACE INTO switch VALUES ('2', ?, 9, ?)", letter, value)


def as_old_project(project, old, new):
    """Only its project.mak is left to describe it."""
    project.database_file.unlink()
    file = project.folder / "project.mak"
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))
    return file


WAYS_OUT = ["../outside", "work/../../outside", "..\\OUTSIDE", "{outside}"]


@pytest.mark.parametrize("way", WAYS_OUT)
def test_a_target_or_a_log_outside_is_refused(project, facit, outside, way):
    way = way.format(outside=outside)
    for letter in "EL":
        set_switch(project, letter, f"{way}/mine.txt")
        assert "outside the project" in facit("run", project.folder, "--force").err
        alter(project, "DELETE FROM switch WHERE letter = ?", letter)
    alter(project, "UPDATE dependency SET target_folder = ? WHERE id = '2'", way)
    assert "outside the project" in facit("run", project.folder, "--force").err


@pytest.mark.parametrize("name", ["project.db", "project.db-journal", "ocr.db", "backups/x"])
def test_a_log_cannot_be_one_of_the_project_s_own_files(project, facit, name):
    set_switch(project, "L", name)
    assert "which the project needs" in facit("run", project.folder, "--force").err


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('ProjPath="."', 'ProjPath="../outside"'),
        ('"work/umarc"', '"../outside"'),
        ('"work/umarc", "mrc"', '"work/umarc", "x/../../../../outside/mine.txt"'),
        ("-cumarc.ctl", "-cumarc.ctl -L../outside/mine.txt"),
        ('"UMARC", "-cumarc.ctl', '"CMAP", "-cumarc.ctl -r../outside/mine.txt'),
        ("-clibrary.ctl", "-c../outside/ids.ctl"),
    ],
)
def test_a_project_file_writes_nothing_outside(project, facit, old, new):
    run = facit("fmake", as_old_project(project, old, new), "--force", "--jobs", 1)
    assert run.is_plain_refusal
    assert "outside the project" in run.err or "cannot be a target's extension" in run.err


FOLDERS = ["work", "work/fform", "output", "backups", "kept", "sources"]
FILES = [
    *("project.mak", ".lock", "project.db-journal", "output/records.mrc"),
    *("work/fmake.db", "work/index.db", "work/index.db-wal", "work/index.db.damaged"),
    *("work/fform/0001-Owls.frm", "backups/next-ids.json", "backups/.lock"),
]


@pytest.mark.parametrize("name", FOLDERS + FILES)
def test_no_link_is_written_through(project, facit, outside, tmp_path, name):
    link = project.folder / name
    (project.folder / "work/umarc/0001-Owls.mrc").write_bytes(b"edited, and so to be kept")
    shutil.rmtree(link) if link.is_dir() else link.unlink(missing_ok=True)
    link.symlink_to(outside if name in FOLDERS else outside / "mine.txt")
    (tmp_path / "more.txt").write_text("Larks")
    for command, *rest in (
        ["add", tmp_path / "more.txt"],
        ["run", "--force", "--jobs", 1],
        ["restore", "--backup", 1],
    ):
        run = facit(command, project.folder, *rest)
        assert run.status == 0 or run.is_plain_refusal, run.err


def test_no_file_is_removed_through_a_link(project, facit, outside):
    (project.folder / "work/fform/gone").symlink_to(outside)
    with closing(sqlite3.connect(project.folder / "work/fmake.db")) as db, db:
        claim = "UPDATE made SET path = 'work/fform/gone/0001-Owls.frm' WHERE path = ?"
        assert db.execute(claim, ["work/fform/0001-Owls.frm"]).rowcount
    assert "outside the project" in facit("run", project.folder, "--jobs", 1).err


@pytest.mark.parametrize("name", ["project.db", "work/fmake.db"])
def test_a_journal_that_names_another_file_is_not_given_to_sqlite(project, facit, outside, name):
    magic, other = bytes.fromhex("d9d505f920a163d7"), bytes(outside / "mine.txt")
    ending = other + len(other).to_bytes(4) + sum(other).to_bytes(4) + magic
    (project.folder / f"{name}-journal").write_bytes(magic.ljust(512, b"\0") + ending)
    assert "not written by the workbench" in facit("run", project.folder).err


def test_no_program_is_run(project, facit, outside, monkeypatch, add_cards):
    program = project.folder / "TOOL"
    program.write_text(f"#!/bin/sh\necho ran > '{outside}/ran'\n")
    program.chmod(0o755)
    monkeypatch.chdir(project.folder)
    alter(project, "UPDATE dependency SET command = 'TOOL' WHERE id = '3'")
    for words in (["run", "."], ["fmake", "project.mak"]):
        run = facit(*words)
        assert (run.is_plain_refusal, "--trust" in run.err) == (True, True)


def test_a_project_cannot_send_its_cards_to_a_scheduler(project, facit):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        address = f"tcp://127.0.0.1:{server.getsockname()[1]}"
        set_switch(project, "-", f"scheduler={address}")
        assert facit("run", project.folder, "--force").status != 0
        file = as_old_project(project, "ProgPath=", f'Scheduler="{address}"\nProgPath=')
        assert "Scheduler" in facit("fmake", file, "--force").err
        with pytest.raises(BlockingIOError):
            server.accept()
