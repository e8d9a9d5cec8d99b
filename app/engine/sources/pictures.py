"""Images as sources: alone, one card a page; or beside the text that was read from them."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from msgspec.structs import replace

from app.engine import images, paths
from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.scan import Scan
from app.engine.sources.kind import Kind, Reading, Source
from app.engine.wording import count

_NEEDS_OCR = "This card is an image that has not been read. The chain needs an OCR stage."
_MISMATCH = "A text file and the image of the same name do not hold the same number of cards."
_NO_PICTURE = "The card's image cannot be shown."
# Other text beside an image, such as a checksum or a scanner's log, is not what stands on the card.
_PLAIN_ENDINGS = (".txt", ".text", ".asc", ".ocr", "")


def _cards(source: Source, reading: Reading) -> Iterator[Card]:
    problem = Problem(Code.UNREAD_IMAGE, _NEEDS_OCR, Weight.FAILURE, _NEEDS_OCR)
    try:
        pages = images.page_count(source.file)
    except FacitError as error:
        cause = error.diagnostics[0].message
        pages, problem = 1, Problem(Code.UNREAD_IMAGE, cause, Weight.FAILURE, cause)
    # Even a file without a page has a card, on which OCR will say so.
    for page in range(max(pages, 1)):
        scan = reading.scan(source.file, page)
        yield Card("", "", source.name, problems=[problem], scans=(scan,))


KIND = Kind(
    "image",
    lambda file, head: bool(images.format_of(head)),
    _cards,
    endings=(".jpg", ".jpeg", ".png", ".tif", ".tiff", ".pdf"),
)


def is_transcript(file: Path, kind: Kind | None) -> bool:
    """Whether the file may hold the text of an image."""
    if kind is None or kind.companions is not companions:
        return False
    return not kind.is_text or file.suffix.casefold() in _PLAIN_ENDINGS


def companions(file: Path, namesakes: Mapping[Path, Kind | None]) -> list[Path]:
    """A transcript takes its image, and with it every other file that shows the same card."""
    pictures = [other for other, kind in namesakes.items() if kind is KIND]
    if not pictures or not is_transcript(file, namesakes[file]):
        return []
    rivals = [other for other, kind in namesakes.items() if is_transcript(other, kind)]
    return [*pictures, *(other for other in rivals if other != file)]


def illustrated(cards: Iterator[Card], source: Source, reading: Reading) -> Iterator[Card]:
    """The cards of a transcript, each with its page of the image if there is one."""
    image = next((file for file, kind in source.companions if kind is KIND), None)
    if image is None:
        yield from cards
        return
    held, name = list(cards), paths.readable(image.name)
    try:
        pages = images.page_count(image)
    except FacitError as error:
        message = f'"{name}" cannot be shown. {error.diagnostics[0].message}'
        yield from _doubted(iter(held), message, _NO_PICTURE)
        return
    if pages != len(held):
        # Which text belongs to which page is unknown, so neither side may be dropped.
        message = (
            f'"{source.name}" holds {count(len(held), "card")}, but "{name}" has'
            f" {count(pages, 'page')}. Both give cards, so this one may be here twice."
        )
        yield from _doubted(iter(held), message, _MISMATCH)
        yield from _doubted(_cards(Source(KIND, image), reading), message, _MISMATCH)
        return
    for page, card in enumerate(held):
        lines = card.scans[0].lines if card.scans else ()
        scan: Scan = replace(reading.scan(image, page), lines=lines)
        card.scans = (scan,)
        yield card


def _doubted(cards: Iterator[Card], message: str, cause: str) -> Iterator[Card]:
    for card in cards:
        card.problems.append(Problem(Code.DOUBT, message, Weight.DOUBT, cause))
        yield card
