"""Keeps lark's tables and large patterns in the user's cache, for every process to use.

The cache only saves time. Where it is missing, damaged or read-only, they are worked out anew.
"""

import copyreg
import hashlib
import io
import os
import pickle
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import lark
import platformdirs
import regex
from lark import Lark, Token

from app.engine import atomic
from app.engine.diagnostics import FacitError

_OPTIONS = {
    "parser": "lalr",
    "lexer": "basic",
    "start": ["start", "unreadable"],
    "propagate_positions": True,
}
_DIGEST_BYTES = hashlib.sha256().digest_size
# Each edit of a grammar makes a new pattern, so the files used longest ago must go.
MOST_FILES = 64
# A shorter pattern is compiled in some hundredths of a second.
LONG_PATTERN = 5_000
# What a pickled pattern names, to be made again from its code.
_REBUILD = copyreg.dispatch_table[regex.Pattern](regex.compile(""))[0]
_ALLOWED: dict[tuple[str, str], Any] = {
    (each.__module__, each.__name__): each for each in (Token, _REBUILD) if callable(each)
}


class _PlainData(pickle.Unpickler):
    """A pickle can name any function to be called. This reads only tables and patterns."""

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) not in _ALLOWED:
            raise pickle.UnpicklingError(name)
        return _ALLOWED[module, name]


def folder() -> Path:
    home = os.environ.get("FACIT_HOME")
    cache = Path(home, "cache") if home else platformdirs.user_cache_path("facit-workbench", False)
    return cache / "parsers"


def parser_for(grammar: str) -> Lark:
    path = _path(lark.__version__, _OPTIONS, grammar)
    if (tables := _read(path)) is not None:
        return Lark.load(tables)
    parser = Lark(grammar, **_OPTIONS)
    parser.save(saved := io.BytesIO())
    _write(path, saved.getvalue())
    return parser


def pattern_for(expression: str, flags: int) -> regex.Pattern[str]:
    if len(expression) < LONG_PATTERN:
        return regex.compile(expression, flags, cache_pattern=False)
    path = _path(regex.__version__, sys.version, flags, expression)
    if isinstance(kept := _read(path), regex.Pattern):
        return kept
    pattern = regex.compile(expression, flags, cache_pattern=False)
    _write(path, pickle.dumps(pattern))
    return pattern


def _path(*key: object) -> Path:
    return folder() / hashlib.sha256(repr(key).encode()).hexdigest()[:32]


def _read(path: Path) -> Any:
    with suppress(OSError, pickle.UnpicklingError):
        data = path.read_bytes()
        digest, content = data[:_DIGEST_BYTES], data[_DIGEST_BYTES:]
        if hashlib.sha256(content).digest() == digest:
            with suppress(OSError):
                os.utime(path)
            return _PlainData(io.BytesIO(content)).load()
    return None


def _write(path: Path, content: bytes) -> None:
    with suppress(FacitError, OSError):
        atomic.make_folder(path.parent)
        atomic.replace(path, hashlib.sha256(content).digest() + content)
        for stale in sorted(path.parent.iterdir(), key=os.path.getmtime)[:-MOST_FILES]:
            stale.unlink()
