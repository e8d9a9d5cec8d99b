"""Words that are rare in a catalogue, and one slip of the OCR from a frequent word."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import filterfalse

import regex
from rapidfuzz.distance import Postfix, Prefix

# Among shorter words, too many real ones are a slip apart.
SHORTEST = 5
LONGEST = 40
# A word is frequent from this count on, and must be this many times as frequent as its slip.
FREQUENT = 8
# A word is rare up to this count, and never above the second.
RARE, RARE_AT_MOST = 2, 20
# Between those two, it takes a word that is this many times as frequent.
_OVERWHELMING = 1000
# Inflections differ in this many letters at a word's end.
_ENDING = 2

_WORD = regex.compile(r"[\p{L}\p{Nd}][\p{L}\p{Nd}\p{M}]*")
# The same for plain text, and twice as quick.
_PLAIN_WORD = re.compile(r"[A-Za-z0-9]+")
_PLAIN_NUMBER = re.compile(r"(?:[A-Za-z]*+[0-9]){2}[A-Za-z0-9]*")
_MARKS_AS_BLANKS = bytes(n if n > 127 or chr(n).isalnum() else ord(" ") for n in range(256))
_DIVISION = regex.compile(r"[-¬=\xad][^\S\n]*\n\s*(?=\p{Ll})")

# Each pair looks alike in print. The OCR may take either for the other.
_ALIKE = (
    "i/l I/l i/j l/t f/t c/e c/o e/o a/o n/u h/b h/n u/v v/y g/q m/n "
    "rn/m in/m ni/m nn/m ri/n ii/u ii/ü li/h cl/d vv/w"
)
# The OCR reads the first where the card has the second.
_MISREAD = "1/l 1/i 1/I 0/o 0/O 5/s 5/S 8/B 6/b 6/ö 9/g B/ß b/ß i/ü ti/ü u/ü a/ä o/ö"
# In an ending, these make another real word: libro and libre, einem and einen, -ie and -ic.
_INFLECTING = "e/o o/e a/o o/a m/n n/m u/n e/c"


def _typical() -> dict[str, list[str]]:
    alike = [pair.split("/") for pair in _ALIKE.split()]
    misread = [pair.split("/") for pair in _MISREAD.split()]
    meanings = defaultdict(list)
    for read, meant in (*alike, *map(reversed, alike), *misread):
        meanings[read].append(meant)
    return dict(meanings)


_TYPICAL = _typical()
_MISREADINGS = {
    meant: [read for read in _TYPICAL if meant in _TYPICAL[read]]
    for meanings in _TYPICAL.values()
    for meant in meanings
}
_ENDINGS = {tuple(pair.split("/")) for pair in _INFLECTING.split()}


@dataclass(frozen=True, slots=True)
class Slip:
    rare: str
    rare_count: int
    frequent: str
    frequent_count: int

    @property
    def confusion(self) -> tuple[str, str]:
        """What was read, and what was meant. One of them may be empty."""
        return confusion(self.rare, self.frequent)


def words(text: str) -> list[str]:
    """Runs of letters and digits. A word that is divided at a line's end is whole again."""
    whole = _DIVISION.sub("", text) if "\n" in text else text
    return _PLAIN_WORD.findall(whole) if whole.isascii() else _WORD.findall(whole)


def countable(texts: Iterable[str]) -> list[str]:
    """The words that could be a slip or have one, in the letter case that the texts have."""
    # No division reaches across the full stop.
    whole = _DIVISION.sub("", ".".join([unicodedata.normalize("NFC", text) for text in texts]))
    # Cutting at ASCII's marks, as bytes, is several times as quick as any pattern.
    pieces = whole.encode(errors="replace").translate(_MARKS_AS_BLANKS).decode().split()
    pieces = [piece for piece in pieces if len(piece) >= SHORTEST]
    others = filterfalse(_PLAIN_NUMBER.fullmatch, filterfalse(str.isalpha, pieces))
    return [
        *[piece for piece in pieces if piece.isalpha() and len(piece) <= LONGEST],
        *filter(_is_countable, _WORD.findall(" ".join(others))),
    ]


def _is_countable(word: str) -> bool:
    if not SHORTEST <= len(word) <= LONGEST:
        return False
    # With more digits it is a number or a shelfmark.
    return word.isalpha() or sum(map(str.isdigit, word)) <= 1


def confusion(read: str, meant: str) -> tuple[str, str]:
    """Two words, less what they share at either end: ("rn", "m") for Harnburg and Hamburg."""
    head = Prefix.similarity(read, meant)
    tail = Postfix.similarity(read[head:], meant[head:])
    return read[head : len(read) - tail], meant[head : len(meant) - tail]


def suspects(rare: Iterable[tuple[str, int]], frequent: Mapping[str, int]) -> Iterator[Slip]:
    """The slips that are typical of OCR, and so worth a doubt. `rare` is read once, in order."""
    return _slips(rare, frequent, _typical_readings, _is_suspect)


def misreadings(frequent: Iterable[str]) -> set[str]:
    """All that a typical slip can make of these words. Every suspect is among them."""
    found: set[str] = set()
    for word in frequent:
        for meant, readings in _MISREADINGS.items():
            at = word.find(meant)
            while at >= 0:
                head, tail = word[:at], word[at + len(meant) :]
                found.update([head + read + tail for read in readings])
                at = word.find(meant, at + 1)
    return found


def pairs(counts: Mapping[str, int], ratio: int = 4) -> list[Slip]:
    """Each word beside its likeliest meaning: a word one slip away, `ratio` times as frequent.

    The slip is a typical one, or any one character changed, added or lost. So inflections are
    among these pairs, and only a confusion that many of them share points to the OCR.
    """
    frequent = {word: times for word, times in counts.items() if times >= ratio}
    by_gap = defaultdict(list)
    for word in frequent:
        for at in range(len(word)):
            by_gap[word[:at], word[at + 1 :]].append(word)

    def readings(word: str) -> Iterator[str]:
        yield from _typical_readings(word)
        for at in range(len(word) + 1):
            head, tail = word[:at], word[at + 1 :]
            yield head + tail
            yield from by_gap.get((head, tail), ())
            yield from by_gap.get((head, word[at:]), ())

    return list(_slips(counts.items(), frequent, readings, lambda few, many: many >= few * ratio))


def _slips(
    rare: Iterable[tuple[str, int]],
    frequent: Mapping[str, int],
    readings: Callable[[str], Iterable[str]],
    is_enough: Callable[[int, int], bool],
) -> Iterator[Slip]:
    for word, times in rare:
        near = [(frequent[other], other) for other in readings(word) if other in frequent]
        most, meant = max((found for found in near if found[1] != word), default=(0, ""))
        if meant and is_enough(times, most):
            yield Slip(word, times, meant, most)


def _is_suspect(few: int, many: int) -> bool:
    return few <= RARE_AT_MOST and many >= few * (FREQUENT if few <= RARE else _OVERWHELMING)


def _typical_readings(word: str) -> Iterator[str]:
    for read, meanings in _TYPICAL.items():
        at = word.find(read)
        while at >= 0:
            head, tail = word[:at], word[at + len(read) :]
            for meant in meanings:
                if len(tail) >= _ENDING or (read, meant) not in _ENDINGS:
                    yield head + meant + tail
            at = word.find(read, at + 1)
