"""The front ends of a field selection table (.fst) and of its stop words (.stw)."""

import re
from dataclasses import dataclass, replace
from typing import cast

from app.engine import blanks
from app.engine.codes import Code
from app.engine.isis import pft
from app.engine.isis.fst import techniques
from app.engine.language.compilation import Compilation, Language
from app.engine.language.source import Source

_HIGHEST_ID = 32767
_LINE = re.compile(r"\S.*")
_PARTS = re.compile(r"(\S+)[^\S\n]*([0-9]+|\S*)[^\S\n]*(.*)")
_COMMENT = re.compile(r"/\*(?:(?!\*/).)*(?:\*/\s*)?")
_INDEX_NAME = re.compile(r"/\*\s*([0-9]{1,5})\s*=(.*?)(?:\*/\s*)?")
# A literal that begins with a prefix, or an exit or a format that may give one.
_MAY_GIVE_PREFIX = re.compile(r"""(['"|])(?!\1)(\S)(?:(?!\1).)*\2|['"][^\w\s]['"]|[&@]""")
_FORM = "A line has the index's number, a technique and a format, as in: 70 0 (v70/)"


@dataclass(frozen=True)
class Line:
    # The number of the index that its keys go to.
    id: int
    technique: int
    format: pft.Format


@dataclass(frozen=True)
class Table:
    lines: tuple[Line, ...]
    # From comments such as `/* 100 = Authors */`.
    names: dict[int, str]


def _line(source: Source, parts: re.Match[str], compilation: Compilation) -> Line | None:
    def number(group: int, what: str, most: int) -> int | None:
        if re.fullmatch("[0-9]{1,9}", parts[group]) and int(parts[group]) <= most:
            return int(parts[group])
        message = f'The {what} must be a number from 0 to {most}, and not "{parts[group][:20]}".'
        compilation.error(source, parts.span(group), Code.INVALID_VALUE, message, _FORM)
        return None

    if (index := number(1, "index", _HIGHEST_ID)) is None:
        return None
    if parts[2] and (technique := number(2, "technique", techniques.HIGHEST)) is None:
        return None
    if not parts[3] or _COMMENT.fullmatch(parts[3]):
        compilation.error(source, parts.span(), Code.SYNTAX, "This line has no format.", _FORM)
        return None
    technique = int(parts[2])
    if techniques.has_prefix(technique) and not _MAY_GIVE_PREFIX.search(parts[3]):
        message = f"Technique {technique} takes a prefix from the start of the text."
        hint = f"Begin with one, as in '/TI=/', or use technique {techniques.cut_of(technique):d}."
        compilation.warn(source, parts.span(2), Code.ARGUMENTS, message, hint)
    made = pft.translate_stretch(source, *parts.span(3), compilation)
    return Line(index, technique, made) if made else None


def translate(source: Source, compilation: Compilation) -> Table:
    lines, names = [], {}
    text = blanks.spaced(source.text)
    for found in _LINE.finditer(text):
        if _COMMENT.fullmatch(found[0]):
            if named := _INDEX_NAME.fullmatch(found[0]):
                names[int(named[1])] = named[2].strip()
        elif (parts := _PARTS.match(text, *found.span())) and (
            line := _line(source, parts, compilation)
        ):
            lines.append(line)
    return Table(tuple(lines), names)


def read_stop_words(source: Source, compilation: Compilation) -> frozenset[str]:
    words = set()
    for found in _LINE.finditer(blanks.spaced(source.text)):
        if found[0].startswith(STOP_WORDS_LANGUAGE.comment):
            continue
        word, *others = found[0].split()
        if others:
            message = "This is more than one word, so it stops nothing."
            hint = "Give each word a line of its own."
            compilation.warn(source, found.span(), Code.UNUSED, message, hint)
        else:
            words.add(blanks.plain(word))
    return frozenset(words)


# It has the words, the comments and the colours of the formats that it holds.
LANGUAGE = cast(
    Language[Table],
    replace(
        cast(Language[object], pft.LANGUAGE),
        name="fst",
        title="CDS/ISIS field selection table",
        translate=translate,
        suffixes=(".fst",),
    ),
)
STOP_WORDS_LANGUAGE = Language("stw", "CDS/ISIS stop words", read_stop_words, (), (".stw",))
