"""Having an address shortened in the user's own editor. No shell is involved."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO

from app.engine import textfile
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, UsageError, cause_of, file_errors

_USUAL = ("notepad",) if os.name == "nt" else ("editor", "nano", "vi")
_TERMINAL = ("CONIN$", "CONOUT$") if os.name == "nt" else ("/dev/tty", "/dev/tty")
_STANDARD_ERROR = 2


def has_terminal() -> bool:
    return any(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr))


def command_for(given: str) -> list[str]:
    """The editor that the user named; else a usual one, if somebody is there to work it."""
    named = given.strip() or os.environ.get("VISUAL") or os.environ.get("EDITOR")
    if not named:
        return [name for name in _USUAL if has_terminal() and shutil.which(name)][:1]
    if shutil.which(named):
        return [named]
    words = shlex.shlex(named, posix=True)
    # A backslash is part of a Windows path.
    words.whitespace_split, words.escape, words.commenters = True, "", ""
    try:
        return list(words)
    except ValueError:
        message = f"The editor's command has a quote that is not closed: {named}"
        raise UsageError.of(Code.INVALID_SWITCH, message) from None


def edit(command: list[str], text: str) -> str | None:
    """The text as the editor left it; None if the editor was given up, or failed."""
    with (
        file_errors(Code.TEMPORARY_FILE, "written", tempfile.gettempdir()),
        tempfile.TemporaryDirectory() as folder,
    ):
        file = Path(folder, "address.txt")
        file.write_text(text + "\n", encoding="utf-8")
        words = [word.replace("%s", str(file)) for word in command]
        status = _run(words if words != command else [*words, str(file)])
        return None if status or not file.is_file() else textfile.decode(file.read_bytes())


def _run(words: list[str]) -> int:
    # Standard input and output may carry the records, so the editor gets neither.
    keys: IO[bytes] | int = subprocess.DEVNULL
    screen: IO[bytes] | int = _STANDARD_ERROR
    with ExitStack() as stack:
        if has_terminal():
            with suppress(OSError):
                keys = stack.enter_context(Path(_TERMINAL[0]).open("rb", buffering=0))
                screen = stack.enter_context(Path(_TERMINAL[1]).open("wb", buffering=0))
        try:
            # Where nobody is watching, an editor must not find a terminal to wait on.
            alone = not has_terminal()
            return subprocess.call(words, stdin=keys, stdout=screen, start_new_session=alone)
        except OSError as error:
            message = f'The editor "{words[0]}" could not be started: {cause_of(error)}.'
            raise FacitError.of(Code.SPAWN, message) from error
