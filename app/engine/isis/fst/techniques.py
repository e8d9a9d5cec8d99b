"""The indexing techniques: how the text of a format is cut into terms."""

import re
from collections.abc import Iterator
from enum import IntEnum

from app.engine.isis.alphabet import Alphabet

_SUBFIELD_MARK = re.compile(r"\^.?")
_BRACKETED = re.compile("<([^>]*)>?")
_SLASHED = re.compile("/([^/]*)/?")
_LINE = re.compile(r"[^\r\n]+")

HIGHEST = 8


class Cut(IntEnum):
    """Techniques 0 to 4. Techniques 5 to 8 are 1 to 4 with a prefix."""

    LINES = 0
    SUBFIELDS = 1
    BRACKETS = 2
    SLASHES = 3
    WORDS = 4


def has_prefix(technique: int) -> bool:
    return technique > Cut.WORDS


def cut_of(technique: int) -> Cut:
    return Cut(technique - Cut.WORDS if has_prefix(technique) else technique)


def split_prefix(text: str) -> tuple[str, str]:
    """The prefix, which any one character encloses at the very start, and the rest."""
    end = text.find(text[:1], 1)
    return ("", text) if end < 0 else (text[1:end].partition("\n")[0], text[end + 1 :])


def terms(text: str, cut: Cut, alphabet: Alphabet) -> Iterator[tuple[int, int, str]]:
    """Each term after its occurrence and its position. An empty term takes up a position too."""
    for occurrence, part in enumerate(text.split("%"), 1):
        found = (term for line in _LINE.findall(part) for term in _of_line(line, cut, alphabet))
        for position, term in enumerate(found, 1):
            yield occurrence, position, term


def _of_line(line: str, cut: Cut, alphabet: Alphabet) -> list[str]:
    match cut:
        case Cut.LINES:
            return [line]
        case Cut.SUBFIELDS:
            *most, last = _SUBFIELD_MARK.split(line[2:] if line.startswith("^") else line)
            return [*most, last] if last else most
        case Cut.BRACKETS:
            return _BRACKETED.findall(line)
        case Cut.SLASHES:
            return _SLASHED.findall(line)
        case Cut.WORDS:
            return alphabet.words(line)
