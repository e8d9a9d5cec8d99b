"""ALTO, versions 2 to 4."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import Element

from app.engine.sources import markup, transcript
from app.engine.sources.transcript import Box, Page, Words


def _pages(file: Path) -> Iterator[Page]:
    for page in markup.elements(file, "Page"):
        lines = [
            piece
            for line in page.iter("TextLine")
            for piece in transcript.pieces(_words(line), _box(line))
        ]
        yield Page(lines, transcript.numbers(page.get("WIDTH"), page.get("HEIGHT")))


def _words(line: Element) -> list[Words]:
    words: list[Words] = []
    for part in line:
        text = markup.clean(part.get("CONTENT", ""))
        if part.tag == "String":
            words.append(Words(text, _box(part), transcript.confidence(part.get("WC"))))
        elif part.tag == "HYP" and words:
            # Writers spell the hyphen in many ways, down to its character number.
            words[-1] = replace(words[-1], text=words[-1].text.removesuffix("-") + "-")
    return words


def _box(element: Element) -> Box | None:
    if found := transcript.numbers(*map(element.get, ("HPOS", "VPOS", "WIDTH", "HEIGHT"))):
        left, top, width, height = found
        return left, top, left + width, top + height
    outline = element.find("Shape/Polygon")
    return None if outline is None else transcript.polygon(outline.get("POINTS", ""))


def _recognises(file: Path, head: bytes) -> bool:
    return markup.root_name(head).casefold() == "alto"


KIND = transcript.kind("ALTO", _recognises, _pages, ".alto")
