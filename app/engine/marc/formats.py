"""The file formats in which records can be written."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from app.engine.marc import iso2709, marcjson, marcxml
from app.engine.marc.record import Record


@dataclass(frozen=True)
class Format:
    # As `--to` takes it.
    name: str
    title: str
    # With the dot, and the usual one first.
    extensions: tuple[str, ...]
    # Takes the records, the file and a receiver of warnings; gives the number of records written.
    write: Callable[[Iterable[Record], BinaryIO, Callable[[str], None]], int]


FORMATS = {
    entry.name: entry
    for entry in (
        Format("iso2709", "ISO 2709", (".mrc", ".iso", ".marc", ".uni"), iso2709.write),
        Format("marcxml", "MARCXML", (".xml",), marcxml.write),
        Format("jsonl", "MARC-in-JSON, one record a line", (".jsonl",), marcjson.write),
    )
}


def format_of(path: Path) -> Format | None:
    """The format that a file's extension stands for."""
    extension = path.suffix.lower()
    return next((entry for entry in FORMATS.values() if extension in entry.extensions), None)
