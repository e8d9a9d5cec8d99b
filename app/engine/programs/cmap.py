"""CMAP: from one character set to another."""

import unicodedata
from collections import Counter
from typing import cast

from lark import Token

from app.engine.codes import Code
from app.engine.diagnostics import either
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Node, Source
from app.engine.language.syntax import Syntax
from app.engine.program import REPORT, Kind, Program
from app.engine.programs.character_map import (
    EIGHT_BIT,
    INTERNAL,
    SEVEN_BIT,
    SIXTEEN_BIT,
    CharacterMap,
    CharacterSet,
    Table,
)
from app.engine.programs.character_table import GRAMMAR, TableReader

_SYNTAX = Syntax(
    """
    start: (format+ _NL | substitution | broken | _NL)*
    format: (INPUT | OUTPUT) "=" (NUMBER | NAME)
    INPUT: "input"i
    OUTPUT: "output"i
    """
    + GRAMMAR,
    lines=True,
)
_FORMATS = {"7": SEVEN_BIT, "8": EIGHT_BIT, "16": SIXTEEN_BIT, "ics": INTERNAL}
_VOCABULARY = (
    Symbol("input", "keyword", "The format that is read: 7, 8, 16 or ics."),
    Symbol("output", "keyword", "The format that is written: 7, 8, 16 or ics."),
    Symbol("ics", "keyword", "The internal character set: Unicode, stored as UTF-8."),
    *strings.VOCABULARY,
)


def translate(source: Source, compilation: Compilation) -> CharacterMap | None:
    tree = _SYNTAX.parse(source, compilation)
    if tree is None:
        return None
    lines = cast(list[Node], tree.children)
    reads, writes = (_format(side, lines, source, compilation) for side in ("input", "output"))
    table = Table(reads, writes, compilation.characters)
    reader = TableReader(table, source, compilation)
    for line in lines:
        if line.data == "substitution":
            reader.add(line)
    return None if compilation.has_errors else CharacterMap(table, source.name)


def _format(side: str, lines: list[Node], source: Source, compilation: Compilation) -> CharacterSet:
    """The format of one side; after an error the widest, so that the rest can be checked."""
    formats = (cast(list[Token], line.children) for line in lines if line.data == "format")
    given = [(keyword, value) for keyword, value in formats if keyword.type == side.upper()]
    for keyword, _ in given[1:]:
        compilation.error(source, keyword, Code.DUPLICATE, f"The {side} format is given twice.")
    if not given:
        hint = f'Begin with a line such as "{side} = ics". It may be {either(_FORMATS)}.'
        compilation.error(source, (0, 0), Code.SYNTAX, f"The {side} format is not given.", hint)
        return INTERNAL
    value = given[0][1]
    if value.lower() not in _FORMATS:
        message = f'There is no format "{value}". It may be {either(_FORMATS)}.'
        compilation.error(source, value, Code.INVALID_VALUE, message)
    return _FORMATS.get(value.lower(), INTERNAL)


def report(input_name: str, unmatched: Counter[int]) -> str:
    """What one run adds to the report file."""
    if not unmatched:
        return f"{input_name}: every character is in the table.\n\n"
    lines = [
        f"{input_name}: characters that are not in the table",
        f"{'Number':>8} {'Hex':>8} {'Times':>9}  In Unicode",
    ]
    for number, times in sorted(unmatched.items()):
        character = chr(number)
        shown = character if character.isprintable() else ""
        described = f"{shown} {unicodedata.name(character, '')}".strip()
        lines.append(f"{number:>8} {f'&{number:02X}':>8} {times:>9}  {described}".rstrip())
    return "\n".join(lines) + "\n\n"


LANGUAGE = Language("cmap", "CMAP control file", translate, _VOCABULARY)
LANGUAGES = (LANGUAGE,)
PROGRAM = Program(
    name="CMAP",
    title="Map characters",
    summary="Converts text between 7-bit, 8-bit, 16-bit and the internal character set.",
    reads=Kind.TEXT,
    writes=Kind.TEXT,
    extension="cmp",
    language=LANGUAGE,
    own_switches=(REPORT,),
)
