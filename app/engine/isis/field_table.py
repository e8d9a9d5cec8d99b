"""The field definition table (.fdt), as CDS/ISIS writes it in columns or ABCD with bars."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from app.engine import blanks, limits, textfile
from app.engine.codes import Code
from app.engine.diagnostics import file_errors
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Source
from app.engine.marc import charsets
from app.engine.marc.definitions import Definitions, Element, FieldDefinition

_NAME_WIDTH, _CODES_END = 30, 50
_HIGHEST_TAG = 32767
_LINE = re.compile(r"^[^\r\n\x1a]+", re.MULTILINE)
_HEADING = re.compile(r"[WFS]:.*|\*\*\*\s*")
_ABCD = re.compile(r"[A-Z]{0,4}\|[^|]*\|[^|]*\|")
# ABCD's kinds of line that only lay out its entry form.
_DECORATIONS = ("H", "L", "LDR")
_WORD = re.compile(r"\S+")
_FORM = (
    "A line has the name in 30 columns and the subfield codes in 20, "
    "and then the tag, the length, the type and 1 or 0 for repeatable."
)
_VOCABULARY = (
    Symbol("W", "keyword", "Lists the database's worksheets: W:BOOKS"),
    Symbol("F", "keyword", "Lists its display formats: F:BOOKS"),
    Symbol("S", "keyword", "Lists its field selection tables: S:BOOKS"),
)

_Range = tuple[int, int]


@dataclass(frozen=True, slots=True)
class TableField:
    name: str
    repeatable: bool
    # The name of each subfield by its code. Only ABCD has names; else they are "".
    subfields: dict[str, str] = field(default_factory=dict)


FieldTable = Mapping[int, TableField]


class _Reader:
    def __init__(self, source: Source, compilation: Compilation) -> None:
        self._source, self._compilation = source, compilation
        self.table: dict[int, TableField] = {}
        self._last: TableField | None = None

    def columns(self, line: re.Match[str]) -> None:
        text, start = self._source.text, line.start()
        words = list(_WORD.finditer(text, start + _CODES_END, line.end()))
        if len(words) < 4:
            message = "This line does not define a field."
            self._compilation.error(self._source, line.span(), Code.SYNTAX, message, _FORM)
            return
        tag, length, kind, repeats = words[-4:]
        self._number(length.span(), "length", 0, 1 << 22)
        is_pattern = self._number(kind.span(), "type", 0, 3) == 3
        repeatable = self._number(repeats.span(), "mark for repeatable", 0, 1) == 1
        # A field of the type "pattern" has its pattern in place of subfield codes.
        codes = "" if is_pattern else "".join(text[start + _NAME_WIDTH : tag.start()].split())
        name = line[0][:_NAME_WIDTH].strip()
        self._define(tag.span(), TableField(name, repeatable, dict.fromkeys(codes.lower(), "")))

    def bars(self, line: re.Match[str]) -> None:
        kind, tag, name, _, repeats, codes, *_ = [*line[0].split("|"), "", ""]
        start = line.start() + len(kind) + 1
        if kind == "S":
            if self._last and len(codes) == 1:
                self._last.subfields[codes.lower()] = name.strip()
        elif kind not in _DECORATIONS:
            self._last = TableField(name.strip(), repeats == "1", dict.fromkeys(codes.lower(), ""))
            self._define((start, start + len(tag)), self._last)

    def _define(self, place: _Range, defined: TableField) -> None:
        tag = self._number(place, "tag", 1, _HIGHEST_TAG)
        if tag in self.table:
            message = f'Field {tag} is already defined, as "{self.table[tag].name}".'
            self._compilation.warn(self._source, place, Code.DUPLICATE, message)
        elif tag:
            self.table[tag] = defined
            self._compilation.define(self._source, place, "field", str(tag), defined.name)

    def _number(self, place: _Range, what: str, least: int, most: int) -> int:
        text = self._source.text[slice(*place)].strip()
        if re.fullmatch("[0-9]{1,9}", text) and least <= int(text) <= most:
            return int(text)
        message = f'The {what} must be a number from {least} to {most}, and not "{text}".'
        self._compilation.error(self._source, place, Code.INVALID_VALUE, message)
        return 0


def translate(source: Source, compilation: Compilation) -> FieldTable:
    # Its columns are counted, so what has no width must go.
    source = Source(source.path, blanks.plain(source.text))
    reader = _Reader(source, compilation)
    for line in _LINE.finditer(source.text):
        if _ABCD.match(line[0]):
            reader.bars(line)
        elif line[0].strip() and (reader.table or not _HEADING.fullmatch(line[0])):
            reader.columns(line)
    return reader.table


LANGUAGE = Language(
    "fdt", "CDS/ISIS field definition table", translate, _VOCABULARY, (".fdt",), comment="***"
)


def load(path: Path, encoding: str = "") -> FieldTable:
    """The fields that can be read. `encoding` is the database's, if it is a code page."""
    with file_errors(Code.OPEN_CONTROL, "read", path), path.open("rb") as file:
        data = file.read(limits.CONTROL_FILE_BYTES)
    charset = charsets.named(encoding)
    is_shared = charset.name != "utf-8" and textfile.detect(data).guessed
    text = charset.decode(data, []) if is_shared else textfile.decode(data)
    return translate(Source(str(path), text), Compilation())


def definitions(table: FieldTable) -> Definitions:
    """For the views that name a record's fields."""
    return {
        f"{tag:03}": FieldDefinition(
            each.name,
            repeatable=each.repeatable,
            subfields={
                code: Element(name, repeatable=True) for code, name in each.subfields.items()
            },
        )
        for tag, each in table.items()
    }
