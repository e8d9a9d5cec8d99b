"""Keeps lark's tables in the user's cache, as every process would otherwise work them out anew.

The cache only saves time. Where it is missing, damaged or read-only, the parser is built.
"""

import hashlib
import io
import os
import pickle
from contextlib import suppress
from pathlib import Path

import lark
import platformdirs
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


class _PlainData(pickle.Unpickler):
    """A pickle can name any function to be called. This reads only what the tables are made of."""

    def find_class(self, module: str, name: str) -> type[Token]:
        if (module, name) != (Token.__module__, Token.__name__):
            raise pickle.UnpicklingError(name)
        return Token


def folder() -> Path:
    home = os.environ.get("FACIT_HOME")
    cache = Path(home, "cache") if home else platformdirs.user_cache_path("facit-workbench", False)
    return cache / "parsers"


def parser_for(grammar: str) -> Lark:
    key = hashlib.sha256(repr((lark.__version__, _OPTIONS, grammar)).encode()).hexdigest()
    path = folder() / key[:32]
    with suppress(OSError, pickle.UnpicklingError):
        data = path.read_bytes()
        digest, tables = data[:_DIGEST_BYTES], data[_DIGEST_BYTES:]
        if hashlib.sha256(tables).digest() == digest:
            return Lark.load(_PlainData(io.BytesIO(tables)).load())
    parser = Lark(grammar, **_OPTIONS)
    parser.save(saved := io.BytesIO())
    with suppress(FacitError):
        atomic.make_folder(path.parent)
        atomic.replace(path, hashlib.sha256(saved.getvalue()).digest() + saved.getvalue())
    return parser
