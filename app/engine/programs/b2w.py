"""B2W: from the bytes that an OCR program wrote to the internal character set."""

from typing import cast

from lark import Token

from app.engine.codes import Code
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Language
from app.engine.language.source import Node, Source
from app.engine.language.syntax import Syntax
from app.engine.program import Kind, Program
from app.engine.programs.character_map import EIGHT_BIT, INTERNAL, CharacterMap, Table
from app.engine.programs.character_table import GRAMMAR, TableReader

_SYNTAX = Syntax(
    """
    start: (row | substitution | broken | _NL)*
    row: side _NL
    """
    + GRAMMAR,
    lines=True,
)
_BYTES = 256


def translate(source: Source, compilation: Compilation) -> CharacterMap | None:
    tree = _SYNTAX.parse(source, compilation)
    if tree is None:
        return None
    lines = cast(list[Node], tree.children)
    if not lines:
        message = "This file has neither a translation table nor a substitution."
        compilation.error(source, (0, 0), Code.EMPTY_DEFINITION, message)
    table = Table(EIGHT_BIT, INTERNAL, compilation.characters)
    reader = TableReader(table, source, compilation, in_order=True)
    rows: list[list[Token]] = []
    for line in lines:
        if line.data == "substitution":
            reader.add(line)
        elif line.data == "row":
            rows.append(cast(list[Token], cast(Node, line.children[0]).children))
    rows = [row for row in rows if _is_numbers(row, source, compilation)]
    # Without its heading, no row of the table can be placed.
    if rows and lines[0].data != "broken" and _is_heading(rows, source, compilation):
        for byte, cell in _cells(rows[1:], len(rows[0]), source, compilation).items():
            table.cells[byte] = reader.character(cell, INTERNAL)
    return None if compilation.has_errors else CharacterMap(table, source.name)


def _is_numbers(row: list[Token], source: Source, compilation: Compilation) -> bool:
    string = next((token for token in row if token.type == "STRING"), None)
    if string:
        message = 'A row of the translation table holds only numbers, and a substitution needs "=".'
        compilation.error(source, string, Code.SYNTAX, message)
    return string is None


def _is_heading(rows: list[list[Token]], source: Source, compilation: Compilation) -> bool:
    for column, token in enumerate(rows[0]):
        if strings.number(token) != column:
            message = f"Expected the column number {column}, and found {token}."
            hint = "The translation table begins with a line that numbers its columns: 0 1 2 ..."
            compilation.error(source, token, Code.SYNTAX, message, hint)
            return False
    if len(rows) == 1 and not compilation.has_errors:
        message = "The translation table has a heading and no rows."
        compilation.error(source, rows[0][0], Code.EMPTY_DEFINITION, message)
    return True


def _cells(
    rows: list[list[Token]], width: int, source: Source, compilation: Compilation
) -> dict[int, Token]:
    cells: dict[int, Token] = {}
    seen: set[int] = set()
    for label, *values in rows:
        first = strings.number(label) * width
        room = min(width, _BYTES - first)
        # A gap would shift the numbers after it, so only the table's end may be cut short.
        is_short = len(values) < room and label is not rows[-1][0]
        if room <= 0:
            message = f"There is no row {label}: the last byte is in row {(_BYTES - 1) // width}."
            compilation.error(source, label, Code.INVALID_VALUE, message)
        elif first in seen:
            compilation.error(source, label, Code.DUPLICATE, f"Row {label} is given twice.")
        elif is_short or len(values) > room:
            message = f"Row {label} needs {room} numbers after its own, and has {len(values)}."
            compilation.error(source, label, Code.SYNTAX, message)
        else:
            cells.update(enumerate(values, first))
        seen.add(first)
    return cells


LANGUAGE = Language("b2w", "B2W control file", translate, strings.VOCABULARY)
LANGUAGES = (LANGUAGE,)
PROGRAM = Program(
    name="B2W",
    title="Translate bytes",
    summary="Converts text in a character set of its own to the internal character set.",
    reads=Kind.TEXT,
    writes=Kind.TEXT,
    extension="b2w",
    language=LANGUAGE,
)
