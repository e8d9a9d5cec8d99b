"""A MARC record, apart from any file format."""

import re
from collections.abc import Callable

from msgspec import Struct


class ControlField(Struct):
    tag: str
    data: str


class DataField(Struct):
    tag: str
    # Two characters, or "" in a field of CDS/ISIS that has none.
    indicators: str
    # Each subfield's code and text. Text before the first subfield has the code "".
    subfields: list[tuple[str, str]]


Field = ControlField | DataField

# UNIMARC puts these round the words that a title is not filed under.
NOT_FILED = re.compile("\x98[^\x9c]*\x9c")


class Record(Struct):
    leader: str
    fields: list[Field]

    @property
    def identifier(self) -> str:
        """Field 001, or "" where there is none."""
        for field in self.fields:
            if field.tag == "001" and isinstance(field, ControlField):
                return field.data
        return ""


class Read(Struct):
    """What a file holds in one record's place."""

    # From 1.
    number: int
    # None if nothing could be saved; the warnings then say why.
    record: Record | None
    # They do not name the record: `name` does.
    warnings: list[str]
    # In bytes.
    offset: int
    length: int

    @property
    def name(self) -> str:
        return record_name(self.record, self.number) if self.record else f"Record {self.number}"


class Notice(Struct, frozen=True):
    """What a reader or a writer has to say of one record."""

    # From 1. A writer counts only the records that it was given.
    number: int
    identifier: str
    text: str
    is_left_out: bool = False

    def __str__(self) -> str:
        name = _name(self.number, self.identifier)
        return f"{name} was left out. {self.text}" if self.is_left_out else f"{name}: {self.text}"


Warn = Callable[[Notice], None]


class RecordError(ValueError):
    """A record cannot be read or written. The message is meant for the user."""


class TooLongError(RecordError):
    def __init__(self, message: str, field: int | None = None) -> None:
        super().__init__(message)
        # The index of the field that is too long; None where it is the record as a whole.
        self.field = field


def is_control_tag(tag: str) -> bool:
    return tag.startswith("00")


def record_name(record: Record, number: int) -> str:
    """How a message calls the record that has this place in its file."""
    return _name(number, record.identifier)


def _name(number: int, identifier: str) -> str:
    shown = identifier and identifier.isprintable()
    return f"Record {number} ({identifier})" if shown else f"Record {number}"
