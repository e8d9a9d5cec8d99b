"""Finds the entries of a dictionary that are a slip or two from some words of a text."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from app.engine.programs.dec import characters

_SHORTEST, _LONG, _LONGEST = 5, 9, 80
_MOST_SLIPS = 2
_MOST_OFFERED = 5
_WORDS_KEPT = 10_000


def _slips(length: int) -> int:
    return (length >= _SHORTEST) + (length >= _LONG)


def _pieces(length: int) -> Iterator[tuple[int, int]]:
    """One more piece than an entry may have slips, so that one of them is always whole."""
    count = _slips(length) + 1
    return pairwise(length * number // count for number in range(count + 1))


class Speller:
    def __init__(self, entries: Iterable[str], caseless: bool) -> None:
        self._fold = characters.fold if caseless else str
        self._spellings: dict[str, str] = {}
        for entry in entries:
            self._spellings.setdefault(self._fold(entry), entry)
        self._by_piece: dict[tuple[int, int, str], list[str]] = defaultdict(list)
        self._lengths = set()
        for entry in self._spellings:
            if _SHORTEST <= (length := len(entry)) <= _LONGEST:
                self._lengths.add(length)
                for start, end in _pieces(length):
                    self._by_piece[length, start, entry[start:end]].append(entry)
        self._reach = max(self._lengths, default=0) + _MOST_SLIPS
        self.near = lru_cache(_WORDS_KEPT)(self._near)

    def offers(self, text: str, start: int) -> list[tuple[int, int, str]]:
        """For whole words from `start` on: the slips, their end and the entry, the best first."""
        if not text[start : start + 1].isalnum() or characters.is_inside_word(text, start):
            return []
        found = [
            (slips, end, entry)
            for end in range(min(start + self._reach, len(text)), start + _SHORTEST - 2, -1)
            if not characters.is_inside_word(text, end) and not text[end - 1].isspace()
            for slips, entry in self.near(text[start:end])
        ]
        return sorted(found, key=lambda offer: offer[0])

    def _near(self, words: str) -> list[tuple[int, str]]:
        """The nearest entries with their slips. An entry itself is near none."""
        words = self._fold(words)
        if words in self._spellings:
            return []
        found = set()
        for length in self._lengths:
            if abs(length - len(words)) > (most := _slips(length)):
                continue
            for start, end in _pieces(length):
                for at in range(max(start - most, 0), start + most + 1):
                    if alike := self._by_piece.get((length, start, words[at : at + end - start])):
                        close = process.extract_iter(
                            words, alike, scorer=Levenshtein.distance, score_cutoff=most
                        )
                        found |= {(int(slips), entry) for entry, slips, _ in close}
        kept = sorted(each for each in found if not _takes_neighbour(words, each[1]))
        return [(slips, self._spellings[entry]) for slips, entry in kept[:_MOST_OFFERED]]


def _takes_neighbour(words: str, entry: str) -> bool:
    """Whether a slip would swallow the mark or word that stands next to the entry."""
    if not words[-1].isalnum() and words[-1] != entry[-1]:
        return True
    if words.startswith(entry) and not characters.is_inside_word(words, len(entry)):
        return True
    return words.endswith(entry) and not characters.is_inside_word(words, len(words) - len(entry))
