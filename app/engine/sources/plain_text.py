"""Text files, cut into cards at boundary lines and form feeds."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from app.engine import blanks, limits, textfile
from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.diagnostics import file_errors
from app.engine.sources import markup, pictures
from app.engine.sources.kind import Kind, Reading, Source

_KEPT_OF_A_LONG_CARD = 2000
# What may stand beside a boundary: all white space that ends no line, and what cannot be seen.
_GAP = rf"[ \t\v\x1c-\x1f\x85\u1680\u3000{blanks.ODD}{blanks.UNSEEN}]*"


def _recognises(file: Path, head: bytes) -> bool:
    is_xml = file.suffix.casefold() == ".xml" and bool(markup.root_name(head))
    return not is_xml and not textfile.looks_binary(head)


def _cards(source: Source, reading: Reading) -> Iterator[Card]:
    found = detect(source.file)
    chunks = textfile.read_text(source.file, reading.code_page if found.guessed else found.name)
    name, boundary = source.name, reading.boundary
    cards = (_card(text, name, boundary) for text in split(chunks, boundary))
    return pictures.illustrated(cards, source, reading)


KIND = Kind("text", _recognises, _cards, pictures.companions, is_text=True)


def split(chunks: Iterable[str], boundary: str) -> Iterator[str]:
    """The texts between boundaries. One that is past the limit is cut off just beyond it."""
    mark = _GAP + re.escape(boundary.strip()).replace(r"\ ", f"[ {blanks.ODD}]") + _GAP
    line = rf"(?:^|(?<=\f)){mark}(?:\n|\Z|(?=\f))"
    # A form feed beside a boundary line ends the same card, and not one more.
    ends = re.compile(rf"(?:\f\n?)?{line}(?:\f\n?)?|\f\n?" if boundary.strip() else r"\f\n?", re.M)
    # A pattern that opens with a plain character is searched for ten times as fast.
    only_lines = re.compile(rf"\n{mark}(?=\n|\Z)")
    held, count = "", 0
    for chunk in chunks:
        if boundary.strip() and "\f" not in chunk:
            *finished, last = only_lines.split("\n" + chunk)
            finished, last = [f"{text}\n"[1:] for text in finished], last[1:]
        else:
            *finished, last = ends.split(chunk)
        for text in finished:
            text, held = held + text, ""
            # A file may open with a boundary, as well as close with one.
            if count or text:
                yield text[: limits.CARD_CHARACTERS + 2]
                count += 1
        held = (held + last)[: limits.CARD_CHARACTERS + 2]
    if blanks.plain(held).strip() or not count:
        yield held


def _card(text: str, source: str, boundary: str) -> Card:
    card = Card("", text.removesuffix("\n"), source)
    if len(card.text) > limits.CARD_CHARACTERS:
        card.text = text[:_KEPT_OF_A_LONG_CARD]
        between = f'a line that holds only "{boundary}"' if boundary else "a form feed"
        cause = f"The card is longer than {limits.CARD_CHARACTERS:,} characters."
        message = (
            f"{cause} The usual cause is a wrong boundary: cards must be parted by {between}."
            " Only its beginning is shown."
        )
        card.problems.append(Problem(Code.LIMIT, message, Weight.FAILURE, cause))
    elif "\ufffd" in text:
        message = "Some characters could not be read, and stand as \ufffd."
        card.problems.append(Problem(Code.ENCODING, message, Weight.DOUBT, message))
    return card


def detect(file: Path) -> textfile.Encoding:
    with file_errors(Code.OPEN_INPUT, "opened", file):
        return textfile.detect_file(file)
