"""hOCR. It is HTML, which need not be well-formed XML."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path

from app.engine import textfile
from app.engine.sources import markup, transcript
from app.engine.sources.markup import DamageError
from app.engine.sources.transcript import Box, Page, Words

_PAGE, _LINE, _WORD = "page", "line", "word"
_LINES = ("ocr_line", "ocrx_line", "ocr_header", "ocr_footer", "ocr_caption", "ocr_textfloat")
_ROLES = {"ocr_page": _PAGE, **dict.fromkeys(_LINES, _LINE), "ocrx_word": _WORD, "ocr_word": _WORD}
_BOX = re.compile(r"(?:^|;)\s*bbox\s+([^;]*)")
_CONFIDENCE = re.compile(r"\bx_wconf\s+([^;\s]+)")
_MARKS = re.compile(rb"ocr_page|ocr-system|ocr-capabilities")


@dataclass
class _Part:
    """An open element that stands for a page, a line or a word."""

    tag: str
    role: str
    title: str
    # How many elements with the same tag are open within it.
    depth: int = 0
    # A header or a caption may be one line, or hold several.
    holds_lines: bool = False
    text: list[str] = field(default_factory=list)
    words: list[Words] = field(default_factory=list)

    @property
    def box(self) -> Box | None:
        found = _BOX.search(self.title)
        return transcript.polygon(found[1]) if found else None

    def take_loose_text(self) -> None:
        if text := markup.clean("".join(self.text)):
            self.words.append(Words(text, None))
        self.text.clear()


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pages: list[Page] = []
        self.open: list[_Part] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = dict(attrs)
        roles = [_ROLES[name] for name in (values.get("class") or "").split() if name in _ROLES]
        if roles and (self.open or roles[0] == _PAGE):
            if self.open:
                self.open[-1].take_loose_text()
            self.open.append(_Part(tag, roles[0], values.get("title") or ""))
        elif self.open and tag == self.open[-1].tag:
            self.open[-1].depth += 1

    def handle_data(self, data: str) -> None:
        if self.open:
            part = self.open[-1]
            # Where each letter has an element, the white space between them is only indentation.
            part.text.append("" if part.role == _WORD and data.isspace() else data)

    def handle_endtag(self, tag: str) -> None:
        if not self.open or tag != self.open[-1].tag:
            return
        if self.open[-1].depth:
            self.open[-1].depth -= 1
        else:
            self._close(self.open.pop())

    def _close(self, part: _Part) -> None:
        part.take_loose_text()
        if part.role == _PAGE:
            self.pages.append(Page(part.words, part.box[2:] if part.box else ()))
            return
        words = transcript.pieces(part.words, part.box)
        if part.role == _WORD:
            rated = _CONFIDENCE.search(part.title)
            confidence = transcript.confidence(rated[1], 100) if rated else None
            words = [Words(" ".join(word.text for word in words), part.box, confidence)]
        elif part.holds_lines:
            words = part.words
        self.open[-1].words += words
        self.open[-1].holds_lines |= part.role == _LINE


def _pages(file: Path) -> Iterator[Page]:
    parser = _Parser()
    for chunk in textfile.read_text(file, textfile.detect_file(file).name):
        try:
            parser.feed(chunk)
        except AssertionError as error:
            # This is how html.parser refuses a malformed declaration.
            yield from parser.pages
            raise DamageError("The hOCR is damaged.", parser.getpos()[0]) from error
        yield from parser.pages
        parser.pages.clear()
    if parser.open:
        raise DamageError("The hOCR breaks off within a page.", parser.getpos()[0])


def _recognises(file: Path, head: bytes) -> bool:
    is_html = markup.root_name(head).casefold() in ("html", "head", "body", "div")
    return is_html and bool(_MARKS.search(head.replace(b"\0", b"")))


KIND = transcript.kind("hOCR", _recognises, _pages, ".hocr")
