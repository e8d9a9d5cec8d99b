"""What differs between two results, and between two texts."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate, zip_longest

from rapidfuzz.distance import Levenshtein

from app.engine import wording
from app.engine.trace import Range
from app.workspace.lab.report import Difference

Values = Sequence[tuple[str, str]]

_PIECE = re.compile(r"\w+|[^\w]")
_CONTEXT, _LONGEST = 20, 300


def differences(saved: Values, now: Values) -> list[Difference]:
    """By name. Long values are cut down to the part that differs."""
    old, new = _by_name(saved), _by_name(now)
    found = []
    for name in new | old:
        gone, come = (
            Counter(old[name]) - Counter(new[name]),
            Counter(new[name]) - Counter(old[name]),
        )
        # With nothing gone or come, the values may still stand in another order.
        sides = (gone.elements(), come.elements()) if gone or come else (old[name], new[name])
        found += [Difference(name, *_cut(a, b)) for a, b in zip_longest(*sides) if a != b]
    return found


def _by_name(values: Values) -> defaultdict[str, list[str]]:
    grouped = defaultdict(list)
    for name, value in values:
        grouped[name].append(value)
    return grouped


def _cut(old: str | None, new: str | None) -> tuple[str | None, str | None]:
    pairs = enumerate(zip(old or "", new or "", strict=False))
    shared = next((at for at, (a, b) in pairs if a != b), min(len(old or ""), len(new or "")))
    start = shared - _CONTEXT if shared > 2 * _CONTEXT else 0

    def cut(text: str | None) -> str | None:
        return None if text is None else ("…" if start else "") + shortened(text[start:])

    return cut(old), cut(new)


def shortened(text: str, length: int = _LONGEST) -> str:
    return wording.shortened(text, length)


def changed_words(old: str, new: str) -> list[tuple[Range, Range]]:
    """Each stretch of `old` that gave way to one of `new`. Either may be empty."""
    return _changed(_PIECE.findall(old), _PIECE.findall(new))


def changed_lines(old: str, new: str) -> list[tuple[Range, Range]]:
    return _changed(re.findall(r".*\n|.+", old), re.findall(r".*\n|.+", new))


def _changed(old: list[str], new: list[str]) -> list[tuple[Range, Range]]:
    before, after = _offsets(old), _offsets(new)
    found: list[tuple[Range, Range]] = []
    for step in Levenshtein.opcodes(old, new):
        if step.tag == "equal":
            continue
        starts = before[step.src_start], after[step.dest_start]
        if found and starts == (found[-1][0][1], found[-1][1][1]):
            last = found.pop()
            starts = last[0][0], last[1][0]
        found.append(((starts[0], before[step.src_end]), (starts[1], after[step.dest_end])))
    return found


def _offsets(pieces: Iterable[str]) -> list[int]:
    return list(accumulate(map(len, pieces), initial=0))
