"""A card as rows and columns of words, and what a rule can ask about a word's place."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from operator import attrgetter

import regex

from app.engine.programs.ssub.patterns import Budget

_WORD = re.compile(r"\S+")
# Marks that sit on a character before them. Python's own blanks include U+001C to U+001F.
_ACCENTS = regex.compile(r"(?<=[^\s\x1c-\x1f])\p{M}+")
_MAYBE_ACCENTED = re.compile("[^\0-\u02ff]")


def without_accents(text: str) -> str:
    """The text with one character to a column."""
    if text.isascii() or not _MAYBE_ACCENTED.search(text):
        return text
    return _ACCENTS.sub("", text)


class Cursor:
    """Moves over a card. A row's words are only found when a rule needs them."""

    __slots__ = (
        "_lines",
        "_offset",
        "_shapes",
        "_spans",
        "budget",
        "col",
        "colright",
        "columncount",
        "line",
        "phrasecol",
        "row",
        "rowcount",
        "shape",
        "textrow",
        "word",
        "wordnumber",
    )

    def __init__(self, text: str) -> None:
        text = text.rstrip()
        shape = without_accents(text)
        self._lines = text.split("\n")
        self._shapes = list(map(str.rstrip, self._lines if shape == text else shape.split("\n")))
        self._spans: list[tuple[int, int]] = []
        self._offset = 0
        self.budget = Budget()
        self.rowcount = len(self._lines)
        self.columncount = max(map(len, self._shapes))
        self.line = self.shape = self.word = ""
        self.row = self.textrow = self.wordnumber = self.col = self.colright = self.phrasecol = 0

    def rows(self) -> Iterator[None]:
        """Stop at each row that holds a word."""
        for line, shape in zip(self._lines, self._shapes, strict=True):
            self.row += 1
            if shape:
                self.line, self.shape = line, shape
                self.textrow += 1
                yield
            self._offset += len(line) + 1

    def words(self) -> Iterator[int]:
        """Stop at each word of the row, and give its offset in the card's text."""
        self._spans = [found.span() for found in _WORD.finditer(self.shape)]
        self.wordnumber = at = 0
        for (start, end), word in zip(self._spans, self.line.split(), strict=True):
            if not self.wordnumber or start - self.colright > 1:
                self.phrasecol = start + 1
            self.wordnumber += 1
            self.word, self.col, self.colright = word, start + 1, end
            at = self.line.find(word, at)
            yield self._offset + at
            at += len(word)

    def length(self) -> int:
        return self.colright - self.col + 1

    def indent(self) -> int:
        return len(self.shape) - len(self.shape.lstrip()) + 1

    def gapbefore(self) -> int:
        return self.col - 1 - (self._spans[self.wordnumber - 2][1] if self.wordnumber > 1 else 0)

    def gapafter(self) -> int:
        is_last = self.wordnumber == len(self._spans)
        return (self.columncount if is_last else self._spans[self.wordnumber][0]) - self.colright


Value = Callable[[Cursor], float]
# None of these is ever less than `textrow`.
ROW_NUMBERS = ("row", "rowlow", "rowhigh", "textrow")


@dataclass(frozen=True, slots=True)
class Property:
    value: Value
    # Whether it is the same for every word of a row.
    of_row: bool
    help: str
    # The least and the most that it can be in the current row, where that is quickly told.
    bounds: tuple[Value, Value] | None = None


def _of_width(value: Value) -> Value:
    return lambda at: 100 * value(at) / at.columncount


_COL, _COLRIGHT = attrgetter("col"), attrgetter("colright")
_COLUMNS = ("col", "colleft", "collow", "colright", "colhigh", "phrasecol")
_WRITTEN_COLUMNS: tuple[Value, Value] = Cursor.indent, lambda at: len(at.shape)
_PER_CENT = "in per cent of the card's width."

PROPERTIES = {
    name: Property(value, of_row, help, _WRITTEN_COLUMNS if name in _COLUMNS else None)
    for names, value, of_row, help in (
        ("row rowlow rowhigh", attrgetter("row"), True, "The word's row, counted from 1."),
        (
            "rrow rrowlow rrowhigh",
            lambda at: 100 * at.row / at.rowcount,
            True,
            "The word's row, in per cent of the card's height.",
        ),
        ("rowcount", attrgetter("rowcount"), True, "The last row that holds a word."),
        ("columncount", attrgetter("columncount"), True, "The last column that a word reaches."),
        ("textrow", attrgetter("textrow"), True, "The word's row, not counting blank rows."),
        ("indent", Cursor.indent, True, "The column of the first word in the row."),
        ("wordcount", lambda at: len(at.shape.split()), True, "The number of words in the row."),
        ("col colleft collow", _COL, False, "The word's first column, counted from 1."),
        ("rcol rcolleft rcollow", _of_width(_COL), False, f"The word's first column, {_PER_CENT}"),
        ("colright colhigh", _COLRIGHT, False, "The word's last column."),
        ("rcolright rcolhigh", _of_width(_COLRIGHT), False, f"The word's last column, {_PER_CENT}"),
        ("length", Cursor.length, False, "The number of characters in the word."),
        ("rlength", _of_width(Cursor.length), False, f"The word's length, {_PER_CENT}"),
        ("wordnumber", attrgetter("wordnumber"), False, "The word's number in its row."),
        ("gapbefore", Cursor.gapbefore, False, "The blank columns before the word."),
        ("gapafter", Cursor.gapafter, False, "The blank columns after the word."),
        (
            "phrasecol",
            attrgetter("phrasecol"),
            False,
            "The column where the word's phrase starts. Two or more blanks end a phrase.",
        ),
    )
    for name in names.split()
}
