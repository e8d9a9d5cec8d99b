"""The file formats in which records are read and written."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, Protocol

from app.engine.isis import database
from app.engine.marc import (
    aleph,
    isis,
    iso2709_reading,
    iso2709_writing,
    marcjson,
    marcxml,
    marcxml_reading,
    mrk,
    table,
)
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
            iso2709_writing.write,
            iso2709_reading.read,
        ),
        Format("marcxml", "MARCXML", (".xml",), marcxml.write, marcxml_reading.read),
        Format(
            "marcxchange", "MarcXchange", (".xml",), marcxml.write_marcxchange, marcxml_reading.read
        ),
        Format("mrk", "MarcEdit text", (".mrk", ".mrk8"), mrk.write, mrk.read),
        Format("aleph", "Aleph sequential", (".seq", ".aleph"), aleph.write, aleph.read),
        Format(
            "jsonl",
            "MARC-in-JSON, one record a line",
            (".jsonl", ".ndjson", ".json"),
            marcjson.write,
            marcjson.read,
        ),
        Format("isis", "ISO 2709 for CDS/ISIS", (".iso",), isis.write, isis.read),
        Format("csv", "Table (CSV)", (".csv",), table.write_csv),
        Format("xlsx", "Table (Excel)", (".xlsx",), table.write_xlsx),
    )
}


@dataclass(frozen=True)
class ReadOnlyFormat:
    name: str
    title: str
    extensions: tuple[str, ...]
    read: Callable[[BinaryIO, str], Iterator[Read]]


MASTER = ReadOnlyFormat("mst", "CDS/ISIS master file", (database.MASTER_ENDING,), database.read)

Readable = Format | ReadOnlyFormat
READABLE: dict[str, Readable] = {name: entry for name, entry in FORMATS.items() if entry.read}
READABLE[MASTER.name] = MASTER


def format_of(path: Path) -> Format | None:
    """The format that a file's extension stands for: the first, where several share one."""
    extension = path.suffix.lower()
    return next((entry for entry in FORMATS.values() if extension in entry.extensions), None)
