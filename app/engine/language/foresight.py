"""What can be told of a user's pattern before it runs: where it cannot match, and when it is quick.

The `regex` package searches slowly, and a timeout costs more than most matches do. Both findings
err on the safe side, so they change only the time that a result takes.
"""

import re
from bisect import bisect_left
from functools import cached_property, lru_cache
from math import inf
from typing import NamedTuple

import regex

from app.engine.language.pattern_parts import Character, Group, Part, Repetition, parts_of

# Some hundredths of a second, on the worst text that there could be.
_QUICK_STEPS = 3_000_000
_LENGTHS = range(32, 4097, 32)
# The characters that a screen tells apart. It lets any other pass for whatever is not plain text.
_COMMON = "".join(map(chr, [*range(0x250), *range(0x2000, 0x2030)]))
_MOST_WAYS, _LONGEST_RUN, _LONGEST_BEGINNING = 64, 12, 8
# A screen that stops at most characters is slower than none.
_MOST_FIRST_CHARACTERS = 40
_ASCII = bytes(range(0x80))


def beyond_ascii(text: str) -> str:
    """The few characters among which a `rare_first` need be sought."""
    rest = text.encode(errors="surrogatepass").translate(None, _ASCII)
    return rest.decode(errors="surrogatepass")


class Foresight:
    def __init__(self, pattern: regex.Pattern[str]) -> None:
        self._pattern = pattern

    @cached_property
    def screen(self) -> re.Pattern[str] | None:
        """Matches wherever a match of the pattern begins, and takes linear time."""
        if not self._first or len(self._first.findall(_COMMON)) > _MOST_FIRST_CHARACTERS:
            return None
        # One character is taken and the rest looked at, so that no beginning hides another.
        rests: dict[str, list[str]] = {}
        for first, *rest in dict.fromkeys(beginning.pieces for beginning in self._beginnings):
            rests.setdefault(first, []).append("".join(rest))
        return re.compile("|".join(f"{first}(?={'|'.join(rests[first])})" for first in rests))

    @cached_property
    def rare_first(self) -> re.Pattern[str] | None:
        """Matches the first character of any match, if that is never one of ASCII."""
        return None if not self._first or self._first.search(_ASCII.decode()) else self._first

    @cached_property
    def _first(self) -> re.Pattern[str] | None:
        if not self._beginnings or not all(each.pieces for each in self._beginnings):
            return None
        return re.compile("|".join(sorted({each.pieces[0] for each in self._beginnings})))

    @cached_property
    def _beginnings(self) -> list["_Beginning"]:
        screening = _Screening(self._pattern.flags)
        return screening.extend([_Beginning()], self._parts) if self._parts else []

    def may_match(self, text: str) -> bool:
        return self.screen is None or self.screen.search(text) is not None

    @cached_property
    def quick_match(self) -> int:
        """In any text shorter than this, trying the pattern at one place is sure to be quick."""
        return self._quick_below(searching=False)

    @cached_property
    def quick_search(self) -> int:
        """The same for trying it at every place."""
        return self._quick_below(searching=True)

    @cached_property
    def _parts(self) -> Group | None:
        return parts_of(self._pattern)

    def _quick_below(self, *, searching: bool) -> int:
        def is_slow(length: int) -> bool:
            steps = _effort(self._parts, length, behind=False).steps if self._parts else inf
            return steps * (length if searching else 1) > _QUICK_STEPS

        return bisect_left(_LENGTHS, True, key=is_slow) * _LENGTHS.step


class _Effort(NamedTuple):
    # In how many ways a part can match at one place, and the steps that trying them all takes.
    ways: float
    steps: float


def _effort(part: Part, length: int, *, behind: bool) -> _Effort:
    if isinstance(part, Character):
        return _Effort(1, 1)
    if isinstance(part, Repetition):
        once = _effort(part.part, length, behind=behind)
        if once.ways > 1 and part.most > 1:
            return _Effort(inf, inf)
        rounds = max(min(part.most, length + part.least), 1)
        ways = 1 if part.possessive else once.ways + rounds - min(part.least, rounds)
        return _Effort(ways, rounds * once.steps)
    looks = part.opener.endswith(("=", "!"))
    behind = "<" in part.opener if looks else behind
    all_ways, steps = 0.0, 1.0
    for alternative in part.alternatives:
        ways = 1.0
        for each in reversed(alternative) if behind else alternative:
            effort = _effort(each, length, behind=behind)
            steps += ways * effort.steps
            ways *= effort.ways
        all_ways += ways
    return _Effort(1 if looks or part.opener == "(?>" else all_ways, steps)


class _Beginning(NamedTuple):
    """One way in which a match can begin, in the syntax of `re`."""

    pieces: tuple[str, ...] = ()
    # In how many ways the pieces can match.
    ways: int = 1
    # Whether the pattern has been followed up to here, so that more can be added.
    is_open: bool = True


def _closed(beginnings: list[_Beginning]) -> list[_Beginning]:
    return [beginning._replace(is_open=False) for beginning in beginnings]


def _followed(beginnings: list[_Beginning], piece: str, ways: int = 1) -> list[_Beginning]:
    return [
        _Beginning((*each.pieces, piece), each.ways * ways, len(each.pieces) < _LONGEST_BEGINNING)
        if each.is_open
        else each
        for each in beginnings
    ]


class _Screening:
    def __init__(self, flags: int) -> None:
        self._version = flags & (regex.V0 | regex.V1)

    def extend(self, beginnings: list[_Beginning], part: Part) -> list[_Beginning]:
        growing = [each for each in beginnings if each.is_open]
        if not growing:
            return beginnings
        done = [each for each in beginnings if not each.is_open]
        grown = done + self._grown(growing, part)
        return grown if sum(each.ways for each in grown) <= _MOST_WAYS else _closed(beginnings)

    def _grown(self, beginnings: list[_Beginning], part: Part) -> list[_Beginning]:
        match part:
            case Character(caseless=False):
                return _followed(beginnings, _widened(part.written, self._version))
            # Leaving out a condition only lets more pass.
            case Group(opener="(?!" | "(?<=" | "(?<!"):
                return beginnings
            case Group():
                grown = []
                for alternative in part.alternatives:
                    branch = beginnings
                    for each in alternative:
                        branch = self.extend(branch, each)
                    grown += branch
                return _closed(grown) if part.opener == "(?=" else grown
            case Repetition(most=0):
                return beginnings
            case Repetition():
                skipped = [] if part.least else beginnings
                return skipped + self._repeated(beginnings, part)
        return _closed(beginnings)

    def _repeated(self, beginnings: list[_Beginning], part: Repetition) -> list[_Beginning]:
        once = self.extend(beginnings, part.part)
        if part.most == 1:
            return once
        if not isinstance(part.part, Character) or part.part.caseless:
            return _closed(once)
        again = _widened(part.part.written, self._version)
        least = min(max(part.least - 1, 0), _LONGEST_RUN)
        short = _followed(once, f"{again}{{{least},{_LONGEST_RUN}}}", _LONGEST_RUN + 1 - least)
        return short + _closed(_followed(once, f"{again}{{{_LONGEST_RUN}}}"))


@lru_cache(maxsize=1024)
def _widened(written: str, version: int) -> str:
    """A character for `re` that matches all that this one does."""
    if written == ".":
        return "(?s:.)"
    if len(written) == 1 or (len(written) == 2 and not written[1].isalnum()):
        return re.escape(written[-1])
    others = regex.sub(written, "", _COMMON, flags=version)
    return f"[^{_ranges(others)}]" if others else "(?s:.)"


def _ranges(characters: str) -> str:
    numbers = set(map(ord, characters))
    starts = sorted(number for number in numbers if number - 1 not in numbers)
    ends = sorted(number for number in numbers if number + 1 not in numbers)
    return "".join(f"\\u{start:04x}-\\u{end:04x}" for start, end in zip(starts, ends, strict=True))
