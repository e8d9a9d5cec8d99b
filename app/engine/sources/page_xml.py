"""PAGE XML, as Transkribus, eScriptorium and OCR-D write it."""

import math
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

from app.engine.sources import markup, transcript
from app.engine.sources.transcript import Box, Page, Words


def _pages(file: Path) -> Iterator[Page]:
    for page in markup.elements(file, "Page"):
        lines = [line for region in _regions(page) for line in _lines(region)]
        yield Page(lines, transcript.numbers(page.get("imageWidth"), page.get("imageHeight")))


def _regions(page: Element) -> list[Element]:
    """In reading order. Those that it does not name come last."""
    ranks: dict[str | None, int] = {}
    waiting = page.findall("ReadingOrder")
    while waiting:
        entry = waiting.pop()
        if name := entry.get("regionRef"):
            ranks.setdefault(name, len(ranks))
        waiting += sorted(entry, key=_index)[::-1]
    regions = (each for each in page.iter() if each.tag in ("TextRegion", "TableCell"))
    return sorted(regions, key=lambda region: ranks.get(region.get("id"), len(ranks)))


def _lines(region: Element) -> list[Words]:
    lines = [
        piece for line in sorted(region.findall("TextLine"), key=_index) for piece in _line(line)
    ]
    if lines or region.find("TextRegion") is not None:
        return lines
    # A region that was typed in as a whole has no lines of its own: they share its height.
    rows = _equivalent(region).findtext("Unicode", "").strip().split("\n")
    if (box := _box(region)) is None:
        return [Words(markup.clean(row), None) for row in rows]
    left, top, right, bottom = box
    step, longest = (bottom - top) / len(rows), max(*map(len, rows), 1)
    return [
        Words(
            markup.clean(row),
            (
                left,
                top + at * step,
                left + (right - left) * len(row) / longest,
                top + (at + 1) * step,
            ),
        )
        for at, row in enumerate(rows)
    ]


def _line(line: Element) -> list[Words]:
    whole, words = _words(line), [_words(word) for word in line.findall("Word")]
    # Editors correct the line's text, and leave its words as they were read.
    if not whole.text:
        return transcript.pieces(words, whole.box)
    if whole.confidence is None:
        return [Words(whole.text, whole.box, transcript.mean_confidence(words))]
    return [whole]


def _words(element: Element) -> Words:
    found = _equivalent(element)
    text = markup.clean(found.findtext("Unicode") or found.findtext("PlainText") or "")
    return Words(text, _box(element), transcript.confidence(found.get("conf")))


def _equivalent(element: Element) -> Element:
    """Of several readings, the one with the lowest index counts."""
    return min(element.findall("TextEquiv"), key=_index, default=Element("TextEquiv"))


def _index(element: Element) -> float:
    return next(iter(transcript.numbers(element.get("index"))), math.inf)


def _box(element: Element) -> Box | None:
    if (outline := element.find("Coords")) is None:
        return None
    # Before 2013 each corner was an element.
    corners = " ".join(f"{point.get('x')},{point.get('y')}" for point in outline.findall("Point"))
    return transcript.polygon(outline.get("points", corners))


def _recognises(file: Path, head: bytes) -> bool:
    return markup.root_name(head) == "PcGts"


KIND = transcript.kind("PAGE XML", _recognises, _pages, ".pxml")
