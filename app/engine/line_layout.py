"""Sets lines that were found on an image as text, each in its row and column."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from statistics import median

from app.engine.scan import Line

# Skews of up to about six degrees are tried, the smallest first.
_SLOPES = sorted((step / 200 for step in range(-20, 21)), key=abs)
# The search for the skew compares every pair of lines, so it takes only the longest.
_SKEW_SAMPLE = 40
# Bounds on what boxes of a nonsensical size can make of the text.
_MOST_COLUMNS = 250
_MOST_EMPTY_ROWS = 20
_TINY = 1e-6


@dataclass(frozen=True, slots=True)
class _Box:
    """A line's place, in heights of the image, so that both directions have one measure."""

    line: Line
    left: float
    right: float
    middle: float
    height: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    def is_beside(self, other: "_Box") -> bool:
        shared = min(self.right, other.right) - max(self.left, other.left)
        return shared <= min(1.5 * max(self.height, other.height), min(self.width, other.width) / 2)

    def straightened(self, slope: float) -> "_Box":
        shift = slope * self.middle
        height = max(self.height - abs(slope) * self.width, self.height / 4)
        middle = self.middle - slope * self.centre
        return _Box(self.line, self.left + shift, self.right + shift, middle, height)


def lay_out(lines: Sequence[Line], aspect: float) -> tuple[str, tuple[Line, ...]]:
    """The card's text, and the lines in its order. `aspect` is the image's width over its height.

    Column 1 is where the leftmost line starts, and row 1 is the topmost. Lines without text are
    left out.
    """
    boxes = [_box(line, aspect) for line in lines if line.text.strip()]
    if not boxes:
        return "", ()
    letter = _letter_width(boxes)
    slope = _slope(boxes, letter)
    boxes = [box.straightened(slope) for box in boxes]
    margin = min(box.left for box in boxes)
    letter = max(letter, (max(box.right for box in boxes) - margin) / _MOST_COLUMNS)
    rows = _rows(boxes)
    text = [
        "\n" * empty + _row_text(row, margin, letter)
        for empty, row in zip(_empty_rows(rows), rows, strict=True)
    ]
    return "\n".join(text), tuple(box.line for row in rows for box in row)


def _box(line: Line, aspect: float) -> _Box:
    left, right = sorted((line.left * aspect, line.right * aspect))
    height = max(abs(line.bottom - line.top), _TINY)
    return _Box(line, left, max(right, left + _TINY), (line.top + line.bottom) / 2, height)


def _letter_width(boxes: Sequence[_Box]) -> float:
    return median(box.width / len(box.line.text) for box in boxes for _ in box.line.text)


def _slope(boxes: Sequence[_Box], letter: float) -> float:
    """The skew under which the most pieces stand level with each other."""
    sample = sorted(boxes, key=lambda box: (-box.width, box.middle, box.left))[:_SKEW_SAMPLE]
    # A long line in a low box cannot be steep.
    steepest = (sample[0].height - 1.5 * letter) / sample[0].width
    pairs = [
        (one.centre - other.centre, one.middle - other.middle)
        for one, other in combinations(sample, 2)
        if one.is_beside(other)
    ]

    def fit(slope: float) -> float:
        level = sum(max(0, 1 - abs(down - slope * across) / letter) for across, down in pairs)
        return level - 15 * abs(slope)

    return max((slope for slope in _SLOPES if abs(slope) <= max(steepest, 0)), key=fit)


def _rows(boxes: Sequence[_Box]) -> list[list[_Box]]:
    """Long lines found the rows, so that a speck between two of them cannot make them one."""
    rows: list[list[_Box]] = []
    for box in sorted(boxes, key=lambda box: (-box.width, box.middle, box.left, box.line.text)):
        level = [
            row
            for row in rows
            if abs(row[0].middle - box.middle) < _reach(row[0], box)
            and all(map(box.is_beside, row))
        ]
        if level:
            min(level, key=lambda row: abs(row[0].middle - box.middle)).append(box)
        else:
            rows.append([box])
    rows.sort(key=lambda row: row[0].middle)
    return [sorted(row, key=lambda box: box.left) for row in rows]


def _reach(one: _Box, other: _Box) -> float:
    """How far apart the middles of two pieces of one row may be."""
    if min(one.right, other.right) - max(one.left, other.left) > min(one.height, other.height) / 2:
        # The tall boxes of handwriting reach well into the next row.
        return min(one.height, other.height) / 4
    return (one.height + other.height) / 4


def _empty_rows(rows: Sequence[Sequence[_Box]]) -> list[int]:
    """How many empty rows stand above each row."""
    leaders = [max(row, key=lambda box: box.width) for row in rows]
    steps = [below.middle - above.middle for above, below in pairwise(leaders)]
    height = median(box.height for box in leaders)
    close = [step for step in steps if height / 2 < step < 1.7 * height]
    pitch = median(close) if close else 1.2 * height
    return [0, *(min(max(int(step / pitch + 0.3) - 1, 0), _MOST_EMPTY_ROWS) for step in steps)]


def _row_text(row: Sequence[_Box], margin: float, letter: float) -> str:
    text, edge = "", margin
    for box in row:
        blanks = round((box.left - margin) / letter) - len(text)
        if text:
            gap = round((box.left - edge) / letter)
            # Type is not all one width: near pieces keep their gap, and far ones their column.
            blanks = max(gap, 1) if gap < 3 else max(blanks, 2)
        text += " " * blanks + " ".join(box.line.text.splitlines()).strip()
        edge = box.right
    return text
