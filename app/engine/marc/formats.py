"""The file formats in which records are read and written."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, Protocol

from app.engine.marc import iso2709, iso2709_reading, marcjson, marcxml, mrk
from app.engine.marc.record import Read, Record, Warn


class Writer(Protocol):
    def __call__(
        self, records: Iterable[Record], out: BinaryIO, warn: Warn, /, *, encoding: str = ""
    ) -> int:
        """Gives the number of records written. Without an encoding, they are in UTF-8."""


@dataclass(frozen=True)
class Format:
    # As `--from` and `--to` take it.
    name: str
    title: str
    # With the dot, and the usual one first.
    extensions: tuple[str, ...]
    write: Writer
    # Takes a file, which it reads from its present position, and an encoding or "".
    # None for a format that is only written.
    read: Callable[[BinaryIO, str], Iterator[Read]] | None = None


FORMATS = {
    entry.name: entry
    for entry in (
        Format(
            "iso2709",
            "ISO 2709",
            (".mrc", ".iso", ".marc", ".uni"),
            iso2709.write,
            iso2709_reading.read,
        ),
        Format("marcxml", "MARCXML", (".xml",), marcxml.write),
        Format("mrk", "MarcEdit text", (".mrk", ".mrk8"), mrk.write, mrk.read),
        Format("jsonl", "MARC-in-JSON, one record a line", (".jsonl",), marcjson.write),
    )
}


def format_of(path: Path) -> Format | None:
    """The format that a file's extension stands for."""
    extension = path.suffix.lower()
    return next((entry for entry in FORMATS.values() if extension in entry.extensions), None)
