"""The lists of strings, patterns and dictionaries that instructions and hints look for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum

from app.engine import alarm
from app.engine.language.foresight import Foresight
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
        self.dictionaries = dictionaries
        # Only the user's own patterns can run long, and the clock costs more than a string does.
        self.timed = timed
        # With "(?|", each pattern counts its groups from 1.
        self.expression = f"(?|{'|'.join(expressions) or '(?!)'})"
        self._pattern = patterns.build(side.value.format(self.expression))
        self._foresight = Foresight(self._pattern)

    def fit(self, text: str, at: int, budget: Budget) -> bool:
        timeout = budget.seconds(len(text) < self._foresight.quick_match) if self.timed else None
        if self._pattern.match(text, at, timeout=timeout):
            return True
        return any(entries.fit(text, at, self._side) for entries in self.dictionaries)


@dataclass(frozen=True)
class Context:
    """What must stand on either side of a gap. At least one of the two is given."""

    after: Phrases | None
    before: Phrases | None

    def fits(self, text: str, start: int, end: int, budget: Budget) -> bool:
        return (not self.after or self.after.fit(text, start, budget)) and (
            not self.before or self.before.fit(text, end, budget)
        )


class Gaps:
    """Finds the blanks, or the line ends, that stand in a context."""

    def __init__(self, gap: str, context: Context) -> None:
        self.context = context
        after, before = context.after, context.before
        sides = [side for side in (after, before) if side]
        self.timed = any(side.timed for side in sides)
        # One pattern is far quicker. But it cannot hold a dictionary.
        self.in_one = not any(side.dictionaries for side in sides)
        # What follows the gap in that pattern.
        self.condition = ""
        if self.in_one:
            # What lies ahead comes first, so that its groups keep their numbers.
            self.condition += f"(?={before.expression})" if before else ""
            self.condition += f"(?<={after.expression}{gap})" if after else ""
        self._pattern = patterns.build(gap + self.condition)
        self._foresight = Foresight(self._pattern)

    def find(self, text: str, budget: Budget) -> list[int]:
        pattern, foresight = self._pattern, self._foresight
        if not self.in_one:
            places = [match.start() for match in pattern.finditer(text)]
            return [at for at in places if self.context.fits(text, at, at + 1, budget)]
        # A screen that asks only for the gap would stop at each.
        if foresight.screen and self.context.before and len(text) < foresight.quick_match:
            places = []
            for likely in foresight.screen.finditer(text):
                timeout = budget.seconds(is_quick=True) if self.timed else None
                if pattern.match(text, likely.start(), concurrent=False, timeout=timeout):
                    places.append(likely.start())
            return places
        found = alarm.matches(pattern, text, budget.seconds() if self.timed else None)
        return [match.start() for match in found]
