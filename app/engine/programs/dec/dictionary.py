"""Dictionaries: lists of names or words, one a line."""

import re
from bisect import bisect_left
from collections import defaultdict
from functools import cached_property
from itertools import groupby
from operator import itemgetter

from rapidfuzz.distance import Prefix

from app.engine import blanks
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Source
from app.engine.programs.dec import characters
from app.engine.programs.dec.spelling import Speller

# Entries are indexed by this many of their first characters.
_HEAD = 3
# A text is searched for this much of each of a few entries, or else for their initials alone.
_FEW_ENTRIES, _LONG_HEAD = 1_000, 6

# A spreadsheet puts quotes round an entry that holds one of its separators, or a quote.
_CELL = re.compile(r'^"(?=.*(?:[,;]|""))((?:[^"\n]|"")+)"[^\S\n]*$', re.MULTILINE)


class Index:
    """Finds entries in a text, in a time that does not grow with their number."""

    def __init__(self, entries: list[str], caseless: bool) -> None:
        self.caseless = caseless
        self._written = entries
        self.entries = set(map(characters.fold, entries) if caseless else entries)
        lengths = defaultdict(set)
        for entry in self.entries:
            lengths[entry[:_HEAD]].add(len(entry))
        self._short = sorted({len(head) for head in lengths if len(head) < _HEAD}, reverse=True)
        self._lengths = {
            head: sorted(found.union(self._short), reverse=True) for head, found in lengths.items()
        }
        self._longest = max(map(len, self.entries), default=0)

    def ends(self, text: str, start: int) -> list[int]:
        """Where the entries that begin at `start` end, the longest first."""
        rest = text[start : start + self._longest]
        if self.caseless:
            rest = characters.fold(rest)
        return [
            start + length
            for length in self._lengths.get(rest[:_HEAD], self._short)
            if length <= len(rest) and rest[:length] in self.entries
        ]

    def near_ends(self, text: str, start: int) -> list[int]:
        """The same, and after those the ends of words that are near an entry."""
        near = (end for _, end, _ in self.speller.offers(text, start))
        return list(dict.fromkeys([*self.ends(text, start), *near]))

    def shared(self, text: str, start: int) -> int:
        """How many characters from `start` on agree with the beginning of some entry."""
        rest = text[start : start + self._longest]
        if self.caseless:
            rest = characters.fold(rest)
        at = bisect_left(self._sorted, rest)
        neighbours = self._sorted[max(at - 1, 0) : at + 1]
        return max((Prefix.similarity(rest, each) for each in neighbours), default=0)

    @cached_property
    def speller(self) -> Speller:
        return Speller(self._written, self.caseless)

    @cached_property
    def _sorted(self) -> list[str]:
        return sorted(self.entries)

    def begins_with(self, character: str) -> bool:
        return (characters.fold(character) if self.caseless else character) in self.initials

    @cached_property
    def initials(self) -> set[str]:
        return {head[0] for head in self._lengths}

    def occurring(self, text: str) -> list[str]:
        """The entries in a text, spelled as they are there, the longest first."""
        folded = characters.fold(text) if self.caseless else text
        lengths, short, entries = self._lengths, self._short, self.entries
        found = {
            text[start : start + length]
            for start in map(re.Match.start, self._heads.finditer(folded))
            for length in lengths.get(folded[start : start + _HEAD], short)
            if folded[start : start + length] in entries
        }
        return sorted(found, key=len, reverse=True)

    @cached_property
    def _heads(self) -> re.Pattern[str]:
        """Finds where an entry may begin. `re` does that several times quicker than `regex`."""
        if len(self.entries) > _FEW_ENTRIES:
            return re.compile(f"[{re.escape(''.join(self.initials))}]")
        starts = sorted({entry[:_LONG_HEAD] for entry in self.entries})
        branches = [
            f"{re.escape(initial)}(?={'|'.join(re.escape(head[1:]) for head in heads)})"
            for initial, heads in groupby(starts, key=itemgetter(0))
        ]
        return re.compile("|".join(branches) or "(?!)")


class Dictionary:
    def __init__(self, text: str) -> None:
        self._text = text
        self._indexes: dict[bool, Index] = {}

    @cached_property
    def entries(self) -> list[str]:
        text = blanks.plain(self._text.replace("\x1a", ""))
        cells = _CELL.sub(lambda quoted: quoted[1].replace('""', '"'), text)
        lines = (line.strip() for line in cells.split("\n"))
        return [line for line in lines if line and not line.startswith("//")]

    def index(self, caseless: bool) -> Index:
        if caseless not in self._indexes:
            self._indexes[caseless] = Index(self.entries, caseless)
        return self._indexes[caseless]


def translate(source: Source, compilation: Compilation) -> Dictionary:
    return Dictionary(source.text)


LANGUAGE = Language(
    "dictionary",
    "Dictionary",
    translate,
    (Symbol("//", "keyword", "At the start of a line: the line is a comment, not an entry."),),
    (".tbl", ".dic"),
)
