"""Paths as control files write them: with either slash, and in any letter case."""

import glob
import os
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path, PureWindowsPath

from app.engine.codes import Code
from app.engine.diagnostics import FacitError

_DEVICE = r"(?:CON|PRN|AUX|NUL|COM[0-9]|LPT[0-9]) *(?:\.|$)"
_NOT_ON_WINDOWS = re.compile(rf'[\x01-\x1f<>:"\\|?*]|[. ]\Z|\A(?={_DEVICE}).', re.IGNORECASE)
# Where Cygwin and WSL too keep the characters that Windows refuses in a name.
_STAND_INS = 0xF000
_STOOD_FOR = {_STAND_INS + code: code for code in range(1, 0x80) if chr(code) != "/"}


def resolve(written: str, base: Path) -> Path:
    """Where `written` is under `base`, with each part spelled as on disk as far as it exists."""
    # Outside Windows, a backslash may be part of a folder's name.
    is_literal = "\\" in written and os.path.lexists(base / written)
    path = Path(written if is_literal else written.replace("\\", "/"))
    found = Path(path.anchor) if path.is_absolute() else base
    for part in path.parts[1:] if path.is_absolute() else path.parts:
        found = _child(found, part)
    return found


def confined(path: Path, folder: Path) -> Path:
    """`path`, provided that it lies within `folder` once links are followed."""
    if not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder)):
        message = "This lies outside the project's folder, so nothing is written to it."
        raise FacitError.of(Code.OPEN_OUTPUT, message, path)
    return path


def expanded(given: Iterable[str]) -> list[str]:
    """Names from a command line. Windows leaves `*` and `?` for the program to work out."""
    names: list[str] = []
    for name in given:
        is_pattern = sys.platform == "win32" and ("*" in name or "?" in name)
        found = glob.glob(name.replace("[", "[[]")) if is_pattern else []  # noqa: PTH207
        names += sorted(found, key=natural_order) or [name]
    return names


def last_part(written: str) -> str:
    return PureWindowsPath(written).name


def readable(name: str) -> str:
    """A file's name as text, even if the bytes on disk are from an old code page."""
    try:
        name.encode()
    except UnicodeEncodeError:
        name = os.fsencode(name).decode("cp1252", errors="replace")
    return unicodedata.normalize("NFC", name)


def is_portable(name: str) -> bool:
    return "/" not in name and "\0" not in name and not _NOT_ON_WINDOWS.search(name)


def portable(name: str) -> str:
    """A name that every system allows. `original` gives `name` back."""
    return _NOT_ON_WINDOWS.sub(lambda found: chr(_STAND_INS + ord(found[0])), readable(name))


def original(name: str) -> str:
    """The name that a file had before it was copied into a project."""
    return name if name.isascii() else readable(name).translate(_STOOD_FOR)


def numbered(stem: str, ending: str = "") -> Iterator[str]:
    """Names to try until one is free: "dec.ctl", "dec-2.ctl" and so on."""
    return (f"{stem}-{number}{ending}" if number > 1 else stem + ending for number in count(1))


def natural_order(name: str) -> tuple[list[str | int], str]:
    """A sort key under which "card9" comes before "card10"."""
    pieces = re.split(r"(\d+)", _folded(original(name)))
    return [int(piece) if at % 2 else piece for at, piece in enumerate(pieces)], name


def _child(folder: Path, name: str) -> Path:
    exact = folder / name
    try:
        if exact.exists():
            return exact
        alike = (entry for entry in folder.iterdir() if _folded(entry.name) == _folded(name))
        return min(alike, default=exact)
    except (OSError, ValueError):
        return exact


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
