"""Where the characters of a card's text stand on its images.

The text may have been joined, corrected or rearranged since its lines were read, so each line is
searched for in it.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from rapidfuzz import fuzz
from rapidfuzz.distance import Levenshtein

from app.engine.scan import Line, Scan
from app.engine.trace import Range

_LEAST_LIKENESS = 60
# This runs at each key that is typed. Both are far beyond any real card: the characters that are
# aligned, and those that may be searched through for lines that have changed.
_MOST_CHARACTERS, _SEARCH_BUDGET = 10_000, 60_000
_TAKEN = "\0"


@dataclass(frozen=True, slots=True)
class Box:
    """Its edges are fractions of an upright image, as a line's are."""

    # The index in `Card.scans`.
    scan: int
    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True, slots=True)
class _Found:
    scan: int
    line: Line
    # For each character, in order: its offset in the card's text, and that in the line's.
    offsets: Sequence[int]
    columns: Sequence[int]

    def edge(self, column: float) -> float:
        """Letters are taken to be of one width, as a typewriter's are."""
        line = self.line
        return line.left + (line.right - line.left) * column / len(line.text)


class Alignment:
    def __init__(self, text: str, scans: Sequence[Scan]) -> None:
        self._found: list[_Found] = []
        lines = [(at, line) for at, scan in enumerate(scans) for line in scan.lines or ()]
        free, offsets = _squeezed(text[:_MOST_CHARACTERS] if lines else "")
        budget, left = _SEARCH_BUDGET, len(free)
        # Longest first, so that a year on a line of its own cannot claim the one in the imprint.
        for scan, line in sorted(lines, key=lambda each: -len(each[1].text)):
            if not left:
                break
            sought, columns = _squeezed(line.text[:_MOST_CHARACTERS])
            pairs = _exactly(sought, free)
            if not pairs and (budget := budget - len(free) - 10 * len(sought)) > 0:
                pairs = _roughly(sought, free)
            if pairs:
                start, end = pairs[0][0], pairs[-1][0] + 1
                free, left = free[:start] + _TAKEN * (end - start) + free[end:], left - len(pairs)
                in_text = [offsets[at] for at, _ in pairs]
                self._found.append(_Found(scan, line, in_text, [columns[at] for _, at in pairs]))
        self._found.sort(key=lambda found: found.offsets[0])

    def boxes(self, ranges: Sequence[Range]) -> list[Box]:
        """One for the part of each line that each range takes."""
        boxes = []
        for start, end in ranges:
            for found in self._found:
                first, last = bisect_left(found.offsets, start), bisect_left(found.offsets, end)
                if first < last:
                    left = found.edge(found.columns[first])
                    right = found.edge(found.columns[last - 1] + 1)
                    boxes.append(Box(found.scan, left, found.line.top, right, found.line.bottom))
        return boxes

    def at(self, scan: int, x: float, y: float) -> tuple[int, Range] | None:
        """The character that is nearest to a point within a line, and that line, in the text."""
        under = [
            found
            for found in self._found
            if found.scan == scan
            and found.line.left <= x <= found.line.right
            and found.line.top <= y <= found.line.bottom
        ]
        if not under:
            return None
        found = min(under, key=lambda each: abs(each.line.top + each.line.bottom - 2 * y))
        distances = [abs(found.edge(column + 0.5) - x) for column in found.columns]
        offset = found.offsets[distances.index(min(distances))]
        return offset, (found.offsets[0], found.offsets[-1] + 1)


def _squeezed(text: str) -> tuple[str, list[int]]:
    """Without white space, and where each character was."""
    kept = [at for at, character in enumerate(text) if not character.isspace()]
    return "".join(text[at] for at in kept), kept


def _exactly(sought: str, free: str) -> list[tuple[int, int]]:
    start = free.find(sought)
    return [(start + at, at) for at in range(len(sought))] if start >= 0 else []


def _roughly(sought: str, free: str) -> list[tuple[int, int]]:
    """Pairs of an offset in `free` and one in `sought`."""
    found = fuzz.partial_ratio_alignment(sought, free, score_cutoff=_LEAST_LIKENESS)
    if found is None:
        return []
    start = found.dest_start
    return [
        (start + at, min(step.src_start + at - step.dest_start, step.src_end, len(sought) - 1))
        for step in Levenshtein.opcodes(sought, free[start : found.dest_end])
        for at in range(step.dest_start, step.dest_end)
        if free[start + at] != _TAKEN
    ]
