"""Where the file formats meet the character sets."""

from collections.abc import Callable, Iterable
from typing import BinaryIO

from app.engine import textfile
from app.engine.marc.record import Record, RecordError, Warn, record_name


class Decoder:
    def __init__(self, encoding: str) -> None:
        self._encoding = encoding

    def decode(self, label: str, raw: list[tuple[str, bytes]], warnings: list[str]) -> list[str]:
        data = b"\x1e".join([content for _, content in raw])
        return decode_text(data, self._encoding, warnings).split("\x1e") if raw else []


def decode_text(data: bytes, encoding: str, warnings: list[str]) -> str:
    try:
        return data.decode(textfile.codec(encoding) if encoding else "utf-8")
    except UnicodeDecodeError:
        warnings.append("Its character set is not known, and was taken to be Latin-1.")
        return data.decode("latin-1")


def declared(record: Record, encoding: str) -> Record:
    return record


def encode_text(text: str, encoding: str, warnings: list[str]) -> bytes:
    return text.encode(encoding or "utf-8")


def write_each(
    records: Iterable[Record],
    out: BinaryIO,
    warn: Warn,
    encode: Callable[[Record, list[str]], bytes],
) -> int:
    """A record that `encode` refuses is named and left out."""
    written = 0
    for number, record in enumerate(records, 1):
        warnings: list[str] = []
        try:
            data = encode(record, warnings)
        except RecordError as error:
            warn(f"{record_name(record, number)} was left out. {error}")
            continue
        for warning in dict.fromkeys(warnings):
            warn(f"{record_name(record, number)}: {warning}")
        out.write(data)
        written += 1
    return written
