#!/usr/bin/env python3
"""Installs Facit Workbench into the folder .venv, and starts it.

python3 start.py                open the workbench; with no display, convert the sample cards
python3 start.py ARGUMENTS      the same as "facit ARGUMENTS"
python3 start.py install PART   install a further part: ocr or cluster
python3 start.py test [...]     run the tests; further arguments go to pytest
"""

# This file keeps to the syntax of Python 3.6, so that an old Python can say that it is too old.

import hashlib
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
SAMPLE = ROOT / "sample-project"
EXTRAS = ("ocr", "cluster")
OLDEST = (3, 11)
# The exit status of app.ui.display.
NO_DISPLAY = 3

OFFLINE = re.compile(
    r"NewConnectionError|ConnectTimeout|ReadTimeout|ProxyError|SSLError|Connection broken"
    r"|Could not fetch URL|name resolution|Network is unreachable"
)


class SetupError(Exception):
    """Says what went wrong, and what mends it."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def quietly(*command: str) -> "tuple[bool, str]":
    """Whether a command succeeded, and all that it printed."""
    try:
        output = subprocess.check_output(command, stderr=subprocess.STDOUT)
    except subprocess.CalledProcessError as error:
        return False, error.output.decode(errors="replace")
    except OSError as error:
        return False, str(error)
    return True, output.decode(errors="replace")


def module(name: str, *arguments: str) -> "list[str]":
    # -P keeps a folder named "app" in the user's working folder from being imported.
    return [str(PYTHON), "-P", "-m", name, *arguments]


def make_environment() -> None:
    if quietly(*module("pip", "--version"))[0]:
        return
    say(f"Making a Python environment in {VENV} ...")
    made, output = quietly(sys.executable, "-m", "venv", "--clear", str(VENV))
    if not made:
        raise SetupError(explain_venv(output))


def explain_venv(output: str) -> str:
    if "ensurepip" in output or "No module named venv" in output:
        package = f"python{sys.version_info[0]}.{sys.version_info[1]}-venv"
        return (
            "This Python lacks its venv package. On Debian and Ubuntu, install it with:\n\n"
            f"    sudo apt-get update && sudo apt-get install {package}\n\nThen start again."
        )
    return f"{VENV} could not be made:\n{output.strip()}\nIs this a folder that you may change?"


def explain_pip(output: str) -> str:
    if OFFLINE.search(output):
        setter = "set" if os.name == "nt" else "export"
        return (
            "The packages could not be downloaded. Connect to the internet, and run:\n\n"
            f'    "{sys.executable}" "{ROOT / "start.py"}"\n\n'
            f"Behind a proxy, first run: {setter} HTTPS_PROXY=http://HOST:PORT"
        )
    lacking = re.search(r"No matching distribution found for (\S+)", output)
    if lacking:
        return (
            f"No package {lacking.group(1)} could be found. Check the internet connection, "
            "and start again. If it is in order, try with a 64-bit Python 3.11."
        )
    if "No space left" in output or "not enough space" in output:
        return "The disk is full. Free about 1 GB, and start again."
    return "The installation failed. It ended with:\n\n" + "\n".join(output.splitlines()[-15:])


def spell_path_in_ascii() -> None:
    """pip notes this folder in UTF-8, and Python 3.11 on Windows reads the note in a code page."""
    for note in VENV.glob("[Ll]ib/**/*facit_workbench.pth"):
        if not note.read_bytes().isascii():
            note.write_bytes(f"import sys; sys.path.append({str(ROOT)!a})\n".encode())


def pip(extra: str) -> str:
    """Install the project with an extra. Gives what went wrong, or ""."""
    target = f"{ROOT}[{extra}]" if extra else str(ROOT)
    done, output = quietly(*module("pip", "install", "--no-input", "--editable", target))
    if done:
        spell_path_in_ascii()
        return ""
    log = VENV / "install.log"
    log.write_text(output, encoding="utf-8")
    return f"{explain_pip(output)}\n\nThe details are in {log}"


def install(extra: str, *, is_needed: bool = True) -> None:
    """Install the project, unless that was finished for this pyproject.toml in this place."""
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    receipt = VENV / "installed.txt"
    installed = receipt.read_text(errors="replace").split() if receipt.is_file() else []
    # What could not be installed is not tried at every start. The tests' extra holds all others.
    enough = {extra, "test"} if is_needed else {extra, "test", f"without-{extra}"}
    if state in installed and enough & set(installed) and quietly(str(PYTHON), "-c", "")[0]:
        return
    make_environment()
    if receipt.is_file():
        receipt.unlink()
    say("Installing Facit Workbench. The first time, this takes a few minutes ...")
    failure = pip(extra)
    if failure:
        if is_needed or pip(""):
            raise SetupError(failure)
        say(
            f"The part [{extra}] could not be installed. {failure}\n\n"
            f"The workbench goes on without it. To try again: python3 start.py install {extra}"
        )
        extra = f"without-{extra}"
    receipt.write_text(" ".join([*(installed if state in installed else [state]), extra]))


def run_tests(arguments: "list[str]") -> int:
    install("test")
    environment = dict(os.environ)
    environment.setdefault("QT_QPA_PLATFORM", "offscreen")
    if os.name == "nt":
        # The tests, unlike the product, take UTF-8 for granted.
        environment.setdefault("PYTHONUTF8", "1")
    status = subprocess.call(module("app.ui.display"), env=environment)
    pytest = module("pytest", "-n", "auto", *arguments)
    return status or subprocess.call(pytest, cwd=str(ROOT), env=environment)


def convert_samples() -> int:
    say("There is no display, so the sample cards are converted without a window.")
    status = 0
    if not (SAMPLE / "project.db").is_file():
        new = module("app.cli", "new", str(SAMPLE), "--template", "isbd", "--samples")
        status = subprocess.call(new)
    status = status or subprocess.call(module("app.cli", "run", str(SAMPLE)))
    if status:
        say(f"To begin afresh, move {SAMPLE} away and start again.")
    else:
        print(f"The records are in {SAMPLE / 'output' / 'records.mrc'}")
    return status


def start(arguments: "list[str]") -> int:
    if sys.version_info[:2] < OLDEST:
        raise SetupError(
            f"Facit Workbench needs Python {OLDEST[0]}.{OLDEST[1]} or later, and this is "
            f"{sys.version_info[0]}.{sys.version_info[1]}. "
            "A newer one is at https://www.python.org/downloads/"
        )
    if arguments[:1] == ["test"]:
        return run_tests(arguments[1:])
    if arguments[:1] == ["install"]:
        if len(arguments) != 2 or arguments[1] not in EXTRAS:
            raise SetupError(f"Name the part to install: {' or '.join(EXTRAS)}.")
        install(arguments[1])
        return 0
    install("ocr", is_needed=False)
    status = 0 if arguments else subprocess.call(module("app.ui.display"))
    if status == NO_DISPLAY:
        return convert_samples()
    return status or subprocess.call(module("app.cli", *arguments))


def main(arguments: "list[str]") -> int:
    try:
        return start(arguments)
    except SetupError as error:
        say(str(error))
    except OSError as error:
        say(f"Facit Workbench could not be started: {error}")
    except KeyboardInterrupt:
        say("Stopped.")
        return 130
    return 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
