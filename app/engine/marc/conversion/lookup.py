"""Lookup tables, which Alephino labels FORM=TABLE: a key and its value on each line."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from app.engine.codes import Code
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Source
from app.engine.marc.conversion import shelf
from app.engine.marc.conversion.columns import COMMENT, Column, Line, cells, columns, count, lines

_HEADING = re.compile(
    r"(?:(?:(?:NAME|TABLE)\s*=\s*)?([\w.-]+)[\s,]+)?FORM\s*=\s*TABLE"
    r"(?:[\s,]+(?:(?:NAME|TABLE)\s*=\s*)?([\w.-]+))?",
    re.IGNORECASE,
)

VOCABULARY = (
    Symbol("FORM", "keyword", "NAME,FORM=TABLE begins a lookup table."),
    Symbol("TABLE", "keyword", "NAME,FORM=TABLE begins a lookup table."),
    Symbol("END", "keyword", "Ends a lookup table."),
)


@dataclass
class Lookup:
    symbol: Symbol
    values: dict[str, str] = field(default_factory=dict)
    # For all other keys; None where they stay as they are.
    default: str | None = None


class Reader:
    """Takes the lines of one file that belong to its lookup tables."""

    def __init__(self, source: Source, compilation: Compilation, separator: str = "") -> None:
        """`separator` is that of a file which a spreadsheet saved as CSV."""
        self._source, self._compilation, self._separator = source, compilation, separator
        self.tables: dict[str, Lookup] = {}
        self.open: Lookup | None = None

    def takes(self, line: Line) -> bool:
        text = _first_cell(line) if self._separator else line.text
        if heading := _HEADING.fullmatch(text):
            self.begin(heading[1] or heading[2] or "", line.at)
        elif self.open is None:
            return not text
        elif text.upper() == "END":
            self.open = None
        elif text:
            self._entry(self.open, line)
        return True

    def begin(self, name: str, at: tuple[int, int]) -> None:
        name = name or Path(self._source.path).stem
        if name.casefold() in self.tables:
            message = f'There are two lookup tables named "{name}".'
            self._compilation.error(self._source, at, Code.DUPLICATE, message)
        symbol = self._compilation.define(self._source, at, "lookup table", name)
        self.open = self.tables[name.casefold()] = Lookup(symbol)

    def _columns(self, line: Line) -> list[Column]:
        if self._separator:
            return cells(line, self._separator)
        # Between tabs, a spreadsheet puts no quotes round a text with blanks.
        if count(line) > 2 and len(row := cells(line, "\t")) == 2:
            return row
        return columns(line, self._source, self._compilation)

    def _entry(self, table: Lookup, line: Line) -> None:
        source, compilation = self._source, self._compilation
        found = self._columns(line)
        if not found:
            return
        key, *rest = found
        is_default = key.keyword == "DEFAULT"
        if len(rest) > 1 or not (rest or is_default):
            message = "A line of a lookup table has a key and a value."
            hint = "Put a text with blanks in quotes. END closes the lookup table."
            compilation.error(source, line.at, Code.SYNTAX, message, hint)
        elif table.default is not None if is_default else key.text in table.values:
            message = f'"{key.text}" stands twice in this lookup table.'
            compilation.error(source, key.at, Code.DUPLICATE, message)
        elif is_default:
            table.default = rest[0].text if rest else ""
        else:
            table.values[key.text] = rest[0].text


def _first_cell(line: Line) -> str:
    """The line, less what a spreadsheet adds to a row with one cell."""
    return line.text.rstrip(";,").strip('"')


def _separator(source: Source, compilation: Compilation) -> str:
    """The comma or semicolon that parts every key from its value, if there is one."""
    entries = [
        line
        for line in lines(source)
        if not _HEADING.fullmatch(_first_cell(line))
        and _first_cell(line).upper() not in ("END", "")
    ]
    if not entries or any("\t" in line.text for line in entries):
        return ""
    for mark in ";,":
        if all(len(cells(line, mark)) == 2 for line in entries):
            if all(count(line) == 2 for line in entries):
                message = f'It is not clear whether "{mark}" or a blank parts key and value.'
                hint = "Put a tab between them."
                compilation.error(source, entries[0].at, Code.SYNTAX, message, hint)
            return mark
    return ""


def translate(source: Source, compilation: Compilation) -> dict[str, Lookup]:
    """The file's tables, by their names in small letters."""
    reader = Reader(source, compilation, _separator(source, compilation))
    for line in lines(source):
        if reader.takes(line):
            continue
        if reader.tables:
            hint = "Begin a table with NAME,FORM=TABLE."
            compilation.error(source, line.at, Code.SYNTAX, "This line is in no table.", hint)
        else:
            reader.begin("", line.at)
            reader.takes(line)
    return reader.tables


LANGUAGE = Language(
    "lookup",
    "Lookup tables",
    translate,
    (*VOCABULARY, Symbol("DEFAULT", "keyword", "The value for all other keys.")),
    (shelf.LOOKUP,),
    comment=COMMENT,
    has_columns=True,
)
