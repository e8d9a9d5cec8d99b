"""The lines and columns of a table. Tabs separate the columns, and so do blanks."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass

from app.engine import blanks
from app.engine.codes import Code
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source

COMMENT = "*"

_LINE = re.compile(r"[^\r\n\x1a]+")
# What spreadsheets write: a comment in quotes, and Excel's line that names the separator.
_REMARK = re.compile(r'"\*(?:[^"]|"")++"[;,]*|sep=.')
_COLUMN = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|[“„]([^“”]*)[“”](?!\S)|(["“„].*)|\S+')


@dataclass(frozen=True, slots=True)
class Column:
    text: str
    at: tuple[int, int]
    is_quoted: bool = False

    @property
    def keyword(self) -> str:
        return "" if self.is_quoted else self.text.upper()


@dataclass(frozen=True, slots=True)
class Line:
    text: str
    at: tuple[int, int]


def lines(source: Source) -> Iterator[Line]:
    """All but comments and empty lines."""
    for found in _LINE.finditer(blanks.spaced(source.text)):
        text = found[0].strip()
        if text and not text.startswith(COMMENT) and not _REMARK.fullmatch(text):
            start = found.start() + found[0].index(text)
            yield Line(text, (start, start + len(text)))


def cells(line: Line, separator: str) -> list[Column]:
    """As a spreadsheet saves them, less the empty ones after the second. None if it is no row."""
    try:
        row = next(csv.reader([blanks.plain(line.text)], delimiter=separator, strict=True))
    except csv.Error:
        return []
    while len(row) > 2 and not row[-1].strip():
        row.pop()
    return [Column(cell.strip() or cell, line.at) for cell in row]


def count(line: Line) -> int:
    return len(_COLUMN.findall(line.text))


def columns(line: Line, source: Source, compilation: Compilation) -> list[Column]:
    """None at all, and an error, if a quote is left open."""
    found = []
    for match in _COLUMN.finditer(line.text):
        at = (line.at[0] + match.start(), line.at[0] + match.end())
        plain, typographic, unclosed = match.groups()
        if unclosed:
            hint = "A tab or the line's end follows the closing quote. A quote within is doubled."
            compilation.error(source, at, Code.SYNTAX, "This text has no closing quote.", hint)
            return []
        quoted = typographic if plain is None else plain.replace('""', '"')
        text = blanks.plain(match[0]) if quoted is None else quoted
        found.append(Column(text, at, quoted is not None))
    return found
