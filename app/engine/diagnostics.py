"""Messages about files: what is wrong, where, and what to do about it."""

import errno
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Self

from rapidfuzz import process
from rapidfuzz.distance import OSA

from app.engine.codes import Code


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True, slots=True)
class Span:
    """A stretch of a file. Offsets count code points from 0; line and column count from 1."""

    start: int
    end: int
    line: int
    column: int


@dataclass(frozen=True, slots=True)
class Diagnostic:
    code: Code
    message: str
    file: str = ""
    span: Span | None = None
    hint: str = ""
    severity: Severity = Severity.ERROR

    @property
    def is_error(self) -> bool:
        return self.severity is Severity.ERROR

    @property
    def place(self) -> str:
        return f"{self.file}:{self.span.line}:{self.span.column}" if self.span else self.file

    @property
    def text(self) -> str:
        """The message and its hint, on one line."""
        label = "" if self.is_error else "Warning:"
        return " ".join(filter(None, [label, *self.message.split("\n"), self.hint]))

    def __str__(self) -> str:
        return ": ".join(filter(None, [self.place, self.code, self.text]))


class FacitError(Exception):
    """Something could not be done, for reasons that the user can act on."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    @classmethod
    def of(cls, code: Code, message: str, file: str | Path = "", hint: str = "") -> Self:
        return cls(Diagnostic(code, message, str(file), hint=hint))

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class UsageError(FacitError):
    """The command line itself is wrong."""


_CAUSES = {
    errno.ENOENT: "there is no such file or folder",
    errno.EACCES: "permission was refused, or another program has it open",
    errno.EPERM: "permission was refused, or another program has it open",
    errno.EISDIR: "it is a folder, not a file",
    errno.ENOTDIR: "part of its path is a file, not a folder",
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "your share of the disk is full",
    errno.EROFS: "the disk is read-only",
}
# From this length on, Windows says of a path that it is not there, unless long paths are enabled.
_LONG_ON_WINDOWS = 248


def cause_of(error: OSError) -> str:
    longest = max(len(str(name)) for name in (error.filename, error.filename2))
    if sys.platform == "win32" and error.errno == errno.ENOENT and longest >= _LONG_ON_WINDOWS:
        return "it is not there, or its path is too long for Windows"
    return _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()


@contextmanager
def file_errors(code: Code, action: str, path: str | Path, hint: str = "") -> Iterator[None]:
    """Reword an `OSError` as "It could not be <action>: <cause>." about `path`."""
    try:
        yield
    except OSError as error:
        message = f"It could not be {action}: {cause_of(error)}."
        raise FacitError.of(code, message, path, hint) from error


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A hint that offers the known name nearest to `name`, or "" when none is near."""
    nearest = process.extractOne(
        name,
        sorted(known),
        scorer=OSA.normalized_similarity,
        processor=str.casefold,
        score_cutoff=0.6,
    )
    return f'Did you mean "{nearest[0]}"?' if nearest else ""


def either(words: Iterable[str]) -> str:
    """Join words as "a, b or c"."""
    *most, last = words
    return f"{', '.join(most)} or {last}" if most else last
