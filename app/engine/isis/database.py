"""A CDS/ISIS database: a master file or its export in ISO 2709, and the files beside it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, Self

from app.engine import paths
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, either, file_errors
from app.engine.isis import encoding as encodings
from app.engine.isis import field_table, layout
from app.engine.isis.master import Master, Stored
from app.engine.isis.record import IsisRecord
from app.engine.marc import charsets, coding
from app.engine.marc import isis as exports
from app.engine.marc.record import Read
from app.engine.wording import count

MASTER_ENDING = ".mst"
_HEAD = 128


@dataclass(frozen=True, slots=True)
class Entry:
    """What a database holds for one MFN. In an export, the MFN is the record's position."""

    mfn: int
    # None if it is lost, and the warnings then say why; or if it is deleted and erased.
    record: IsisRecord | None
    is_deleted: bool
    warnings: list[str]
    # In bytes.
    offset: int
    length: int


class Database:
    """It keeps no file open, and reads one record at a time."""

    def __init__(self, path: Path, encoding: str) -> None:
        coding.check_narrow(encoding)
        self.path, self._chosen = path, encoding
        with file_errors(Code.OPEN_INPUT, "read", path), path.open("rb") as file:
            head = file.read(_HEAD)
        is_export = head.lstrip()[:5].isdigit() and not layout.is_master(head)
        self.master = None if is_export else Master(path, self.beside(".xrf"))

    @classmethod
    def open(cls, path: Path, encoding: str = "") -> Self:
        """`path` is a .mst, a .xrf, an export, or a name without its ending. Raises FacitError."""
        given = paths.resolve(path.name, path.parent)
        if path.suffix.lower() == ".xrf":
            master = beside(path, MASTER_ENDING)
            if master is None:
                message = f'Its master file, "{paths.readable(path.stem)}.mst", is missing.'
                hint = "The records are in that file. This one only says where."
                raise FacitError.of(Code.OPEN_INPUT, message, path, hint)
            return cls(master, encoding)
        named = (paths.resolve(path.name + end, path.parent) for end in (MASTER_ENDING, ".iso"))
        return cls(next((file for file in (given, *named) if file.is_file()), given), encoding)

    def beside(self, ending: str) -> Path | None:
        """The file of the same name with this ending, in any letter case."""
        return beside(self.path, ending)

    @cached_property
    def field_table(self) -> field_table.FieldTable:
        """As much of the .fdt as can be read. Empty if there is none."""
        path = self.beside(".fdt")
        return field_table.load(path, self.encoding) if path else {}

    @property
    def field_names(self) -> dict[int, str]:
        return {tag: field.name for tag, field in self.field_table.items()}

    @cached_property
    def guess(self) -> encodings.Guess:
        if self._chosen:
            return encodings.Guess(self._chosen)
        if self.master:
            live = (each.fields or [] for each in self.master if not each.is_deleted)
            return encodings.guess(data for fields in live for _, data in fields)
        # Latin-1 gives every byte back as it was.
        records = (entry.record for entry in self._exported("latin-1") if entry.record)
        texts = (text for record in records for _, text in record.fields)
        return encodings.guess(text.encode("latin-1", "replace") for text in texts)

    @property
    def encoding(self) -> str:
        """As it was given, or else one guess for the whole database."""
        return self.guess.name

    @cached_property
    def charset(self) -> charsets.Charset:
        return charsets.named(self.encoding)

    def records(self, *, deleted: bool = False) -> Iterator[IsisRecord]:
        """Those that can be read. `entries` tells of the others too."""
        for entry in self.entries():
            if entry.record and (deleted or not entry.is_deleted):
                yield entry.record

    def record(self, mfn: int) -> IsisRecord | None:
        """None if there is no such record, or if it is deleted or lost."""
        if not self.master:
            return next((record for record in self.records() if record.mfn == mfn), None)
        stored = self.master.get(mfn) if 0 < mfn < 1 << 31 else None
        return self._decoded(stored).record if stored and not stored.is_deleted else None

    def entries(self) -> Iterator[Entry]:
        return map(self._decoded, self.master) if self.master else self._exported(self.encoding)

    @property
    def faults(self) -> list[str]:
        """What is wrong with the files as a whole."""
        return self.master.faults if self.master else []

    @property
    def doubts(self) -> list[str]:
        """The question for the user, if the bytes do not tell the character set."""
        if not self.guess.rivals:
            return []
        return [
            f"The character set cannot be told from so few accents. {self.encoding} was taken, "
            f"but it may be {either(self.guess.rivals)}. Which is it? Please set the encoding."
        ]

    @cached_property
    def notes(self) -> list[str]:
        """What the user should know of a sound database."""
        found = []
        if not self._chosen and not self.guess.rivals and self.encoding != "utf-8":
            found.append(f"By its bytes, the database was read as {self.encoding}.")
        if deleted := sum(stored.is_deleted for stored in self.master or ()):
            verb = "was" if deleted == 1 else "were"
            found.append(f"{count(deleted, 'deleted record')} of the database {verb} left out.")
        return found

    def _decoded(self, stored: Stored) -> Entry:
        record, warnings = None, list(stored.warnings)
        if stored.fields is not None:
            fields = [(tag, self._text(tag, data, warnings)) for tag, data in stored.fields]
            record = IsisRecord(stored.mfn, fields)
        return Entry(stored.mfn, record, stored.is_deleted, warnings, stored.offset, stored.length)

    def _text(self, tag: int, data: bytes, warnings: list[str]) -> str:
        unreadable: list[bytes] = []
        text = self.charset.decode(data, unreadable)
        if unreadable:
            warnings.append(
                f"Field {tag} has bytes that mean nothing in {self.charset.name}, "
                f"which were {self.charset.unreadable_fate}."
            )
        elif self.charset.name != "utf-8" and not data.isascii() and encodings.is_utf8(data):
            warnings.append(f"Field {tag} was read as {self.charset.name}, but looks like UTF-8.")
        return text

    def _exported(self, encoding: str) -> Iterator[Entry]:
        with file_errors(Code.READ_INPUT, "read", self.path), self.path.open("rb") as file:
            for each in exports.read(file, encoding):
                record = IsisRecord.of_marc(each.record, each.number) if each.record else None
                yield Entry(each.number, record, False, each.warnings, each.offset, each.length)


def beside(path: Path, ending: str) -> Path | None:
    found = paths.resolve(path.stem + ending, path.parent)
    return found if found.is_file() else None


def read(file: BinaryIO, encoding: str = "") -> Iterator[Read]:
    """As a format of records. What holds for the whole database is told with the first record."""
    database = Database.open(Path(file.name), encoding)
    remarks = [*database.faults, *database.doubts, *database.notes]
    live = (entry for entry in database.entries() if not entry.is_deleted)
    for number, entry in enumerate(live, 1):
        record = entry.record.to_marc() if entry.record else None
        yield Read(number, record, remarks + entry.warnings, entry.offset, entry.length)
        remarks = []
