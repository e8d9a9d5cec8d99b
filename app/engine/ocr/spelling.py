"""Makes letters of what the speller sees along a strip, and one text of several readings."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from rapidfuzz.distance import Levenshtein

from app.engine.ocr import networks
from app.engine.ocr.networks import Pixels

# The weight of a reading's vote that there is nothing at a place. The speller more often drops a
# letter than invents one, so this is less than the confidence of a clear letter.
_NOTHING = 0.6
_LATIN_MARKS = str.maketrans("。，、：；！？（）「」【】", ".,,:;!?()[][]")


@dataclass(frozen=True, slots=True)
class Spelling:
    text: str
    # The speller's confidence in each character of the text.
    chances: tuple[float, ...]

    @property
    def confidence(self) -> float:
        letters = self._of_letters()
        return sum(letters) / len(letters) if letters else 0

    @property
    def weakest(self) -> float:
        return min(self._of_letters(), default=0)

    def _of_letters(self) -> list[float]:
        return [chance for chance, sign in zip(self.chances, self.text, strict=True) if sign != " "]


def spell(strip: Pixels) -> Spelling:
    steps = networks.letter_chances(strip)
    best = steps.argmax(axis=1)
    starts = np.flatnonzero(np.diff(best, prepend=-1))
    peaks = np.maximum.reduceat(steps[np.arange(len(best)), best], starts)
    alphabet = networks.alphabet()
    return _joined([(alphabet[at], float(p)) for at, p in zip(best[starts], peaks, strict=True)])


def with_latin_marks(text: str) -> str:
    """The speller also knows Chinese, and now and then puts its punctuation among Latin letters."""
    if any(sign.isalpha() and unicodedata.east_asian_width(sign) == "W" for sign in text):
        return text
    return text.translate(_LATIN_MARKS)


def vote(readings: Sequence[Spelling]) -> Spelling:
    """At each place, what most of the readings have. Dissent lowers the confidence."""
    pivot = min(
        readings,
        key=lambda one: (
            sum(Levenshtein.distance(one.text, other.text) for other in readings),
            -one.confidence,
        ),
    )
    winners = []
    for ballots in zip(*(_aligned(reading, pivot.text) for reading in readings), strict=True):
        tally: dict[str, float] = defaultdict(float)
        for text, weight in ballots:
            tally[text] += weight / len(readings)
        winners.append(max(tally.items(), key=lambda entry: entry[1]))
    return _joined(winners)


def _aligned(reading: Spelling, pivot: str) -> list[tuple[str, float]]:
    """What the reading has before each character of the pivot, in its place, and at the end."""
    places = [("", _NOTHING)] * (2 * len(pivot) + 1)
    for edit in Levenshtein.opcodes(pivot, reading.text):
        start, end, first, last = edit.src_start, edit.src_end, edit.dest_start, edit.dest_end
        if edit.tag == "insert":
            places[2 * start] = (reading.text[first:last], min(reading.chances[first:last]))
        elif edit.tag != "delete":
            for at, own in zip(range(start, end), range(first, last), strict=True):
                places[2 * at + 1] = (reading.text[own], reading.chances[own])
    return places


def _joined(parts: Sequence[tuple[str, float]]) -> Spelling:
    """With no blanks at the ends, and none doubled."""
    signs: list[tuple[str, float]] = []
    for text, chance in parts:
        for sign in text:
            if not sign.isspace():
                signs.append((sign, chance))
            elif signs and signs[-1][0] != " ":
                signs.append((" ", chance))
    text = "".join(sign for sign, _ in signs).rstrip()
    return Spelling(text, tuple(chance for _, chance in signs[: len(text)]))
