"""The internal card format: JSON Lines in UTF-8, the first of which gives the version."""

import codecs
from collections.abc import Iterable, Iterator

import msgspec

from app.engine.card import Card
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Span


class _Header(msgspec.Struct):
    format: str
    version: int


_CURRENT = _Header("facit-cards", 1)
HEADER = msgspec.json.encode(_CURRENT) + b"\n"

_ENCODER = msgspec.json.Encoder()
_DECODER = msgspec.json.Decoder(Card)


def check_header(line: bytes, file: str) -> None:
    try:
        header = msgspec.json.decode(line.removeprefix(codecs.BOM_UTF8), type=_Header)
    except (msgspec.DecodeError, UnicodeDecodeError):
        header = None
    if header is None or header.format != _CURRENT.format:
        hint = "W2INT makes one from text. If you edited it, save it as UTF-8."
        raise _unreadable(file, 1, "This is not a card file.", hint)
    if header.version > _CURRENT.version:
        message = f"This card file has version {header.version}, from a newer Facit Workbench."
        raise _unreadable(file, 1, message)


def encode(cards: Iterable[Card]) -> bytes:
    return _ENCODER.encode_lines(list(cards))


def decode(data: bytes, file: str, first_line: int) -> list[Card]:
    """The cards in some lines of a file, the header not among them."""
    try:
        return _DECODER.decode_lines(data)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
        return list(_line_by_line(data, file, first_line))


def _line_by_line(data: bytes, file: str, first_line: int) -> Iterator[Card]:
    """Slower, but it can say which line is wrong."""
    for number, line in enumerate(data.split(b"\n"), first_line):
        if line.strip():
            try:
                yield _DECODER.decode(line)
            except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
                raise _unreadable(file, number, f"This line is not a card: {error}.") from error


def decode_file(data: bytes, file: str) -> list[Card]:
    header, _, body = data.partition(b"\n")
    check_header(header, file)
    return decode(body, file, 2)


def _unreadable(file: str, line: int, message: str, hint: str = "") -> FacitError:
    return FacitError(Diagnostic(Code.READ_INPUT, message, file, Span(0, 0, line, 1), hint))
