"""What Windows does differently, imitated. The product itself has not been run there."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

import start
from app.cli import shortcut
from app.engine import atomic, paths
from app.engine.diagnostics import FacitError, cause_of
from app.ui import application
from app.workspace.reader.index import RecordIndex


def hold_open(monkeypatch, method, times):
    """Refuses so many calls, as while a virus scanner reads the file."""
    real, refusals = getattr(Path, method), iter(range(times))

    def refusing(*arguments, **options):
        if next(refusals, None) is None:
            return real(*arguments, **options)
        error = PermissionError(errno.EACCES, "in use")
        error.winerror = 32
        raise error

    monkeypatch.setattr(Path, method, refusing)
    monkeypatch.setattr(atomic.time, "sleep", lambda seconds: None)


def test_a_file_that_is_held_for_a_moment_is_replaced_moved_and_removed(tmp_path, monkeypatch):
    for method in ("replace", "rename", "unlink"):
        hold_open(monkeypatch, method, 3)
    (tmp_path / "old").touch()
    atomic.remove(tmp_path / "old")
    atomic.replace(tmp_path / "a", b"new")
    assert atomic.move(tmp_path / "a", tmp_path / "b").read_bytes() == b"new"
    assert not (tmp_path / "old").exists()


def test_a_file_that_stays_open_is_named_and_left_as_it_was(tmp_path, monkeypatch):
    path = tmp_path / "records.mrc"
    path.write_bytes(b"old")
    hold_open(monkeypatch, "replace", 1000)
    with pytest.raises(FacitError, match=r"records\.mrc.*another program has it open"):
        atomic.replace(path, b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir() if file.is_file()] == [b"old"]


def test_a_path_that_is_too_long_is_not_just_called_missing(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert "too long" in cause_of(FileNotFoundError(errno.ENOENT, "", "C:\\" + "x" * 260))
    assert "too long" not in cause_of(FileNotFoundError(errno.ENOENT, "", "C:\\x"))


def test_wildcards_are_worked_out_where_no_shell_does_so(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("[a]10.txt", "[a]9.txt", "a1.txt"):
        Path(name).touch()
    given = ["[a]*.txt", "*.tif", "-"]
    monkeypatch.setattr(sys, "platform", "win32")
    assert paths.expanded(given) == ["[a]9.txt", "[a]10.txt", "*.tif", "-"]
    monkeypatch.setattr(sys, "platform", "linux")
    assert paths.expanded(given) == given


def test_a_record_index_lies_where_it_is_told_whatever_its_folder_is_called(tmp_path):
    path = tmp_path / "100% Müller #1" / "records.db"
    path.parent.mkdir()
    RecordIndex(path, create=True).close()
    assert path.stat().st_size


def test_a_checkout_with_accents_is_found_in_any_code_page(tmp_path, monkeypatch):
    root = tmp_path / "Łódź"
    note = root / ".venv/Lib/site-packages/_editable_impl_facit_workbench.pth"
    note.parent.mkdir(parents=True)
    note.write_text(str(root), encoding="utf-8")
    (root / "found_here.py").touch()
    monkeypatch.setattr(start, "ROOT", root)
    monkeypatch.setattr(start, "VENV", root / ".venv")
    start.spell_path_in_ascii()
    assert note.read_bytes().isascii()
    code = "import site, sys; site.addsitedir(sys.argv[1]); import found_here"
    subprocess.run([sys.executable, "-I", "-c", code, note.parent], check=True)


@pytest.mark.parametrize(
    ("given", "opened"),
    [
        ([], (None, None)),
        (["gone"], (Path("gone"), None)),
        (["project.db"], (Path("project.db"), None)),
        (["a.mrc"], (None, Path("a.mrc"))),
    ],
)
def test_the_shortcut_needs_no_console(given, opened, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("project.db").touch()
    Path("a.mrc").touch()
    monkeypatch.setitem(os.environ, "QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setattr(application, "run", lambda project, records=None: (project, records))
    with monkeypatch.context() as without:
        without.setattr(sys, "argv", ["facit-workbench", *given])
        without.setattr(sys, "stdout", None)
        without.setattr(sys, "stderr", None)
        assert shortcut.start() == opened
