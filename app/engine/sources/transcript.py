"""What ALTO, hOCR and PAGE XML have in common: pages of lines that other OCR has read."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from app.engine import limits, textfile
from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.line_layout import lay_out
from app.engine.scan import Line, Scan
from app.engine.sources import pictures
from app.engine.sources.kind import Kind, Reading, Source
from app.engine.sources.markup import DamageError

# Left, top, right and bottom, in the page's own unit.
Box = tuple[float, float, float, float]

_MOST_LINES = 2000
_SHOWN_BYTES = 1000
# A gap of this many heights of a word parts two pieces of a line.
_WIDE_GAP = 2


@dataclass(frozen=True, slots=True)
class Words:
    """A word, or a line of them."""

    text: str
    box: Box | None
    confidence: float | None = None


@dataclass(frozen=True, slots=True)
class Page:
    # In the file's reading order.
    lines: Sequence[Words]
    # Width and height, if the file gives them.
    size: Sequence[float] = ()


Pages = Callable[[Path], Iterator[Page]]


def kind(name: str, recognises: Callable[[Path, bytes], bool], pages: Pages, *endings: str) -> Kind:
    return Kind(name, recognises, partial(_cards, pages), pictures.companions, endings)


def numbers(*written: str | None) -> list[float]:
    """All of them, or none if one is missing or is no number."""
    try:
        found = [float(each or "") for each in written]
    except ValueError:
        return []
    return found if all(math.isfinite(each) and abs(each) < 1e9 for each in found) else []


def confidence(written: str | None, best: float = 1) -> float | None:
    found = numbers(written)
    return found[0] / best if found and 0 <= found[0] <= best else None


def around(xs: Sequence[float], ys: Sequence[float]) -> Box | None:
    return (min(xs), min(ys), max(xs), max(ys)) if xs and ys else None


def polygon(points: str) -> Box | None:
    found = numbers(*points.replace(",", " ").split())
    return around(found[::2], found[1::2])


def pieces(words: Iterable[Words], line: Box | None) -> list[Words]:
    """A line's words joined, but parted at wide gaps so that each piece keeps its column."""
    words = [word for word in words if word.text]
    boxes = [word.box for word in words if word.box]
    if not words:
        return []
    if len(boxes) < len(words):
        return [_joined(words, line)]
    widest = _WIDE_GAP * max(bottom - top for _, top, _, bottom in boxes)
    cuts = [at for at in range(1, len(boxes)) if boxes[at][0] - boxes[at - 1][2] > widest]
    return [
        _joined(words[start:end], _union(boxes[start:end]))
        for start, end in zip([0, *cuts], [*cuts, len(words)], strict=True)
    ]


def mean_confidence(words: Sequence[Words]) -> float | None:
    rated = [(word.confidence, len(word.text)) for word in words if word.confidence is not None]
    letters = sum(length for _, length in rated)
    return round(sum(value * length for value, length in rated) / letters, 3) if letters else None


def _joined(words: Sequence[Words], box: Box | None) -> Words:
    return Words(" ".join(word.text for word in words), box, mean_confidence(words))


def _union(boxes: Sequence[Box]) -> Box | None:
    return around([x for box in boxes for x in box[::2]], [y for box in boxes for y in box[1::2]])


def _cards(pages: Pages, source: Source, reading: Reading) -> Iterator[Card]:
    return pictures.illustrated(_read(pages, source), source, reading)


def _read(pages: Pages, source: Source) -> Iterator[Card]:
    number = 0
    try:
        for page in pages(source.file):
            number += 1
            yield _card(page, source.name)
        if not number:
            raise DamageError("The file holds no page of ALTO, hOCR or PAGE XML.")
    except DamageError as damage:
        place = f'"{source.name}", line {damage.line}' if damage.line else f'"{source.name}"'
        rest = f" Nothing after page {number} could be read." if number else ""
        problem = Problem(Code.READ_INPUT, f"{place}: {damage.cause}{rest}", cause=damage.cause)
        with source.file.open("rb") as stream:
            text = textfile.decode(stream.read(_SHOWN_BYTES))
        yield Card("", text, source.name, problems=[problem], scans=(Scan(lines=()),))


def _card(page: Page, source: str) -> Card:
    lines = [line for line in page.lines if line.text]
    card = Card("", "\n".join(line.text for line in lines), source, scans=(Scan(lines=()),))
    if len(lines) > _MOST_LINES or len(card.text) > limits.CARD_CHARACTERS:
        cause = (
            f"The page has more than {_MOST_LINES:,} lines or {limits.CARD_CHARACTERS:,}"
            " characters, which is too much for a card."
        )
        card.text = card.text[:_SHOWN_BYTES]
        card.problems.append(Problem(Code.LIMIT, cause, Weight.FAILURE, cause))
        return card
    boxes = [line.box for line in lines if line.box and line.box[2] > line.box[0]]
    # Without a place for every line, the file's reading order is all that there is to go by.
    if len(boxes) < len(lines) or not (extent := _union(boxes)):
        return card
    is_sized = len(page.size) == 2 and min(page.size) > 0
    width, height = page.size if is_sized else (max(extent[2], 1), max(extent[3], 1))
    placed = [_line(line, box, width, height) for line, box in zip(lines, boxes, strict=True)]
    card.text, ordered = lay_out(placed, width / height)
    card.scans = (Scan(lines=ordered),)
    return card


def _line(words: Words, box: Box, width: float, height: float) -> Line:
    sides = (width, height, width, height)
    left, top, right, bottom = (round(at / side, 4) for at, side in zip(box, sides, strict=True))
    return Line(words.text, left, top, right, bottom, words.confidence)
