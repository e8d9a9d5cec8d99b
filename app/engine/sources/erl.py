"""Downloads from SilverPlatter databases. Each record gives a card, with one field a line."""

import re
from collections.abc import Iterator
from pathlib import Path

from app.engine import limits, textfile
from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.erl import download
from app.engine.sources import plain_text
from app.engine.sources.kind import Kind, Reading, Source

# Most files are cards, and must be turned away at a glance.
_SIGN = re.compile(rb"(?:\A|[\r\n])[^\r\nA-Za-z]{0,40}(?:TI|TITLE|Title|(?i:search history))\b")
_BOUNDARY = re.compile(r"^[^\S\n]*+\$[^\S\n]*+$", re.MULTILINE)
_SHORT_TITLE = re.compile(r"^[ \t]*TI\b", re.MULTILINE)
# A search history may fill many pages.
_LOOKED_AT = 1 << 16
_SHOWN = 2000
_STRAY = "The download has text that belongs to no record."


def _recognises(file: Path, head: bytes) -> bool:
    if not _SIGN.search(head.replace(b"\0", b"")) or textfile.looks_binary(head):
        return False
    try:
        with file.open("rb") as stream:
            text = textfile.decode(stream.read(_LOOKED_AT))
    except OSError:
        return False
    if _BOUNDARY.search(text):
        return False
    # A typed card may well say "Author:" and "Title:", but hardly "TI:" or "Source:".
    signs = {"SO", "AU", "AB", "AN"} if _SHORT_TITLE.search(text) else {"SO"}
    return any(
        isinstance(item, download.Record)
        and "TI" in item.labels
        and bool(item.head or item.labels & signs)
        for item in download.parse(text.split("\n"))
    )


def _cards(source: Source, reading: Reading) -> Iterator[Card]:
    found = plain_text.detect(source.file)
    encoding = (reading.code_page if found.guessed else "") or found.name
    card: Card | None = None
    notes: list[Problem] = []
    for item in download.read(source.file, encoding):
        if isinstance(item, download.Stray):
            notes.append(Problem(Code.READ_INPUT, item.message, Weight.NOTE, _STRAY))
            continue
        if card:
            yield card
        card = _card(item, source)
        card.problems += notes
        notes = []
    if card:
        card.problems += notes
        yield card


def _card(record: download.Record, source: Source) -> Card:
    card = Card("", record.text, source.name)
    if len(card.text) > limits.CARD_CHARACTERS:
        card.text = card.text[:_SHOWN]
        cause = f"The record is longer than {limits.CARD_CHARACTERS:,} characters."
        message = f"{cause} It begins in line {record.line}. Only its beginning is shown."
        card.problems.append(Problem(Code.LIMIT, message, Weight.FAILURE, cause))
    elif "\ufffd" in card.text:
        message = "Some characters could not be read, and stand as \ufffd."
        card.problems.append(Problem(Code.ENCODING, message, Weight.DOUBT, message))
    return card


KIND = Kind("erl", _recognises, _cards, is_text=True)
