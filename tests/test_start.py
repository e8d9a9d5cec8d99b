"""start.py and the display check. pip is stood in for, as it needs the network."""

import ast
import os
import subprocess
import sys
from pathlib import Path

import pytest

import start
from app.ui import display

linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux names its display")


class Machine:
    lacks_ocr = False

    def __init__(self):
        self.installs, self.calls, self.pip_output, self.display = [], [], "", 0

    def quietly(self, *command):
        if "install" in command:
            self.installs.append(command[-1])
            if self.lacks_ocr and command[-1].endswith("[ocr]"):
                return False, "No matching distribution found for onnxruntime"
            return not self.pip_output, self.pip_output
        return True, ""

    def call(self, command, **_):
        self.calls.append(command[3:])
        return self.display if "app.ui.display" in command else 0


@pytest.fixture
def machine(tmp_path, monkeypatch):
    machine = Machine()
    (tmp_path / "pyproject.toml").write_text("one")
    (tmp_path / ".venv").mkdir()
    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(start, "SAMPLE", tmp_path / "sample-project")
    monkeypatch.setattr(start, "quietly", machine.quietly)
    monkeypatch.setattr(start.subprocess, "call", machine.call)
    return machine


def test_an_old_python_can_read_the_script_and_is_told_what_is_needed(monkeypatch, capsys):
    ast.parse(Path(start.__file__).read_text("utf-8"), feature_version=(3, 6))
    monkeypatch.setattr(start, "OLDEST", (3, 99))
    assert start.main([]) == 1
    assert "needs Python 3.99" in capsys.readouterr().err


def test_it_installs_again_only_when_the_project_file_changes(machine):
    start.main([])
    start.main([])
    assert len(machine.installs) == 1
    (start.ROOT / "pyproject.toml").write_text("two")
    start.main([])
    assert len(machine.installs) == 2
    assert machine.calls[-1] == ["app.cli"]


def test_an_install_that_was_cut_short_says_why_and_is_done_again(machine, capsys):
    start.main([])
    machine.calls, machine.pip_output = [], "Retrying after NewConnectionError"
    assert start.main(["test"]) == 1
    assert "Connect to the internet" in capsys.readouterr().err
    assert not machine.calls
    machine.pip_output = ""
    assert start.main([]) == 0
    assert len(machine.installs) == 3


def test_ocr_is_installed_and_where_it_cannot_be_the_workbench_starts_without(machine, capsys):
    machine.lacks_ocr = True
    assert start.main([]) == start.main([]) == 0
    assert machine.installs == [f"{start.ROOT}[ocr]", str(start.ROOT)]
    assert "start.py install ocr" in capsys.readouterr().err
    machine.lacks_ocr = False
    assert start.main(["install", "ocr"]) == start.main(["install", "cluster"]) == 0
    start.main([])
    assert machine.installs[2:] == [f"{start.ROOT}[ocr]", f"{start.ROOT}[cluster]"]


def test_the_tests_get_their_extra_and_their_arguments(machine):
    start.main(["test", "-k", "cmap"])
    assert machine.calls[-1] == ["pytest", "-n", "auto", "-k", "cmap"]
    start.main(["cards", "my project"])
    assert machine.calls[-1] == ["app.cli", "cards", "my project"]
    assert machine.installs == [f"{start.ROOT}[test]"]


def test_with_no_display_the_samples_are_converted_and_their_project_reused(machine, capsys):
    machine.display = display.NO_DISPLAY
    assert start.main([]) == 0
    assert str(start.SAMPLE / "output" / "records.mrc") in capsys.readouterr().out
    start.SAMPLE.mkdir()
    (start.SAMPLE / "project.db").touch()
    start.main([])
    assert [call[1] for call in machine.calls if call[0] == "app.cli"] == ["new", "run", "run"]


def test_an_obstacle_keeps_qt_from_starting(machine):
    machine.display = 1
    assert start.main([]) == 1
    assert machine.calls == [["app.ui.display"]]


def test_a_missing_venv_package_gives_the_command():
    assert "apt-get install python3." in start.explain_venv("ensurepip is not available")


def check_display(**variables):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: os.environ[name] for name in os.environ if name not in unset} | variables
    command = [sys.executable, "-m", "app.ui.display"]
    done = subprocess.run(command, env=environment, cwd=start.ROOT, capture_output=True, text=True)
    return done.returncode, done.stderr


@linux
def test_the_check_tells_no_display_from_one_that_works_and_one_that_cannot():
    assert check_display() == check_display(QT_QPA_PLATFORM="xcb") == (start.NO_DISPLAY, "")
    assert check_display(QT_QPA_PLATFORM="offscreen") == (0, "")
    status, message = check_display(QT_QPA_PLATFORM="paper")
    assert status == 1
    assert 'no platform "paper"' in message


@linux
def test_a_display_that_does_not_answer_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    # Not a display's name at all, so no connection is tried.
    monkeypatch.setenv("DISPLAY", "nowhere")
    monkeypatch.setattr(display, "_library_obstacle", lambda *_: None)
    assert '"nowhere", which DISPLAY names, does not answer' in display.obstacle()


@linux
@pytest.mark.parametrize(
    ("manager", "ending"),
    [
        ("apt-get", "apt-get install libegl1 libxcb-icccm4"),
        ("pacman", "--needed libglvnd xcb-util-wm"),
        ("dnf", "dnf install 'libEGL.so.1()(64bit)' 'libxcb-icccm.so.4()(64bit)'"),
        ("zypper", "zypper install 'libEGL.so.1()(64bit)' 'libxcb-icccm.so.4()(64bit)'"),
        ("another", "Install their packages."),
    ],
)
def test_missing_libraries_give_the_command_that_installs_them(monkeypatch, manager, ending):
    absent = ("libqxcb.so", "libEGL.so.1", "libxcb-icccm.so.4")
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", "nowhere")
    monkeypatch.setattr(display, "_load_failure", lambda n: "gone" if n.endswith(absent) else None)
    monkeypatch.setattr(display.shutil, "which", lambda name: name == manager)
    assert display.obstacle().endswith(ending)


def test_a_package_that_cannot_be_found_is_named():
    output = "ERROR: No matching distribution found for lark<2\n" + "more from pip\n" * 30
    assert start.explain_pip(output).startswith("No package lark<2 could be found.")
