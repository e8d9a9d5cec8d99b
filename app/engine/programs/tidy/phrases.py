"""The lists of strings, patterns and dictionaries that instructions and hints look for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum

from app.engine.programs.dec.characters import fold
from app.engine.programs.ssub import patterns
from app.engine.programs.ssub.patterns import Budget


class Side(Enum):
    """Where a phrase stands, seen from a place in the text; and the pattern that looks there."""

    AHEAD = "(?={})"
    BEHIND = "(?<={})"
    WHOLE = r"{}\Z"


class Entries:
    """A dictionary's entries, found in a time that does not grow with their number."""

    def __init__(self, entries: Iterable[str], caseless: bool) -> None:
        self._fold = fold if caseless else str
        self._entries = set(map(self._fold, entries))
        self._lengths = sorted(set(map(len, self._entries)))

    def fit(self, text: str, at: int, side: Side) -> bool:
        if side is Side.WHOLE:
            return self._fold(text) in self._entries
        for length in self._lengths:
            start, end = (at, at + length) if side is Side.AHEAD else (at - length, at)
            if start < 0 or end > len(text):
                break
            if self._fold(text[start:end]) in self._entries and not (
                _inside_word(text, start) or _inside_word(text, end)
            ):
                return True
        return False


def _inside_word(text: str, at: int) -> bool:
    return 0 < at < len(text) and text[at - 1 : at + 1].isalpha()


class Phrases:
    def __init__(
        self, side: Side, expressions: Sequence[str], dictionaries: Sequence[Entries], timed: bool
    ) -> None:
        self._side = side
        self._dictionaries = dictionaries
        # Only the user's own patterns can run long, and the clock costs more than a string does.
        self._timed = timed
        # With "(?|", each pattern counts its groups from 1.
        self._choice = f"(?|{'|'.join(expressions) or '(?!)'})"
        self._pattern = patterns.build(side.value.format(self._choice))
        self._scans: dict[str, patterns.Pattern] = {}

    def fit(self, text: str, at: int, budget: Budget) -> bool:
        if self._pattern.match(text, at, timeout=budget.seconds() if self._timed else None):
            return True
        return any(entries.fit(text, at, self._side) for entries in self._dictionaries)

    def gaps(self, text: str, gap: str, budget: Budget) -> list[int]:
        """The places of the character `gap` that have a phrase on this side of them."""
        if self._dictionaries:
            step = int(self._side is Side.AHEAD)
            places = (at for at, character in enumerate(text) if character == gap)
            return [at for at in places if self.fit(text, at + step, budget)]
        if gap not in self._scans:
            seen = self._choice if self._side is Side.AHEAD else self._choice + gap
            self._scans[gap] = patterns.build(gap + self._side.value.format(seen))
        found = self._scans[gap].finditer(text, timeout=budget.seconds() if self._timed else None)
        return [match.start() for match in found]


@dataclass(frozen=True)
class Context:
    """What must stand on either side of a gap. At least one of the two is given."""

    after: Phrases | None
    before: Phrases | None

    def fits(self, text: str, start: int, end: int, budget: Budget) -> bool:
        return (not self.after or self.after.fit(text, start, budget)) and (
            not self.before or self.before.fit(text, end, budget)
        )

    def gaps(self, text: str, gap: str, budget: Budget) -> list[int]:
        if not self.before:
            return self.after.gaps(text, gap, budget) if self.after else []
        found = self.before.gaps(text, gap, budget)
        if self.after and found:
            return [at for at in found if self.after.fit(text, at, budget)]
        return found
