"""The temporary index of a record file: one process fills it, while others list and search it."""

import marshal
import sqlite3
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from app.engine import scratch
from app.engine.marc.record import ControlField, DataField, Field, Read, Record
from app.workspace.search_words import beginnings, plain_words, searchable

# `holders` has a row for each batch and each tag (whose code is NULL) or subfield.
_SCHEMA = """
PRAGMA journal_mode = WAL;
CREATE TABLE records (number INTEGER PRIMARY KEY, identifier TEXT, heading TEXT, mark INTEGER);
CREATE INDEX records_by_identifier ON records (identifier COLLATE NOCASE);
CREATE TABLE bodies (number INTEGER PRIMARY KEY, body BLOB);
CREATE TABLE holders (tag TEXT, code TEXT, occurrences INTEGER, records INTEGER, numbers BLOB);
CREATE INDEX holders_by_field ON holders (tag, code, occurrences, records);
CREATE VIRTUAL TABLE words USING fts5(
    text, content='', columnsize=0, detail=none, tokenize='ascii'
);
"""
_LONGEST_CELL = 200


class Mark(IntEnum):
    """The worst that is known of a record."""

    NONE = 0
    # It breaks the rules of its MARC format.
    INVALID = 1
    # The reader had to mend it, or to guess.
    WARNING = 2
    UNREADABLE = 3


class Row(NamedTuple):
    number: int
    identifier: str
    heading: str
    mark: int


class Count(NamedTuple):
    tag: str
    # None for the field as a whole.
    code: str | None
    records: int
    occurrences: int


@dataclass(frozen=True, slots=True)
class Query:
    """An empty value does not narrow the list."""

    # Each must begin a word of the record. Case and accents do not matter.
    words: str = ""
    # The record has this field, and the words stand in it.
    tag: str = ""
    # The same, for a subfield of that field.
    code: str | None = None
    least_mark: int = Mark.NONE


class RecordIndex(scratch.Store):
    """One connection, for one thread. Records are numbered from 1, without gaps."""

    def __init__(self, path: Path, *, create: bool = False) -> None:
        with scratch.database_errors(path):
            mode = "rwc" if create else "rw"
            # SQLite refuses what `as_uri` makes of a folder on a Windows server.
            place = quote(bytes(path.absolute()), safe="")
            super().__init__(path, sqlite3.connect(f"file:{place}?mode={mode}", 30, uri=True))
            # It is thrown away after a crash in any case.
            self._db.executescript(f"PRAGMA synchronous = OFF; {_SCHEMA if create else ''}")

    def store(self, batch: Sequence[tuple[Read, str, Mark]]) -> None:
        """Each record comes with its heading."""
        rows = [
            (read.number, _cell(read.record.identifier if read.record else ""), _cell(head), +mark)
            for read, head, mark in batch
        ]
        reads = [read for read, _, _ in batch]
        with scratch.database_errors(self._path), self._db as db:
            db.executemany("INSERT INTO records VALUES (?, ?, ?, ?)", rows)
            db.executemany("INSERT INTO bodies VALUES (?, ?)", map(_packed, reads))
            db.executemany("INSERT INTO holders VALUES (?, ?, ?, ?, ?)", _holders(reads))

    def store_words(self, reads: Sequence[Read]) -> None:
        texts = ((read.number, _texts(read.record.fields)) for read in reads if read.record)
        words = [(number, searchable(" ".join(each))) for number, each in texts]
        with scratch.database_errors(self._path), self._db as db:
            db.executemany("INSERT INTO words (rowid, text) VALUES (?, ?)", words)

    def rows(self, numbers: Sequence[int]) -> dict[int, Row]:
        query = f"SELECT * FROM records WHERE number IN ({', '.join('?' * len(numbers))})"
        return {values[0]: Row(*values) for values in self._rows(query, *numbers)}

    def read(self, number: int) -> Read:
        ((body,),) = self._rows("SELECT body FROM bodies WHERE number = ?", number)
        return _unpacked(number, body)

    def number_of(self, identifier: str) -> int | None:
        query = "SELECT min(number) FROM records WHERE identifier = ? COLLATE NOCASE"
        ((number,),) = self._rows(query, _cell(identifier))
        return int(number) if number else None

    def counts(self) -> list[Count]:
        """Each field, followed by its subfields."""
        query = "SELECT tag, code, sum(records), sum(occurrences) FROM holders GROUP BY 1, 2"
        return [Count(*values) for values in self._rows(f"{query} ORDER BY 1, 2")]

    def find(self, query: Query, last: int) -> "array[int]":
        """The numbers of the records that fit, in order, up to `last`."""
        words = plain_words(query.words)
        found: Sequence[int] = range(1, last + 1)
        if words:
            match = beginnings(query.words)
            found = _both(found, self._numbers("rowid FROM words WHERE words MATCH ?", match))
        if query.least_mark:
            marked = self._numbers("number FROM records WHERE mark >= ?", +query.least_mark)
            found = _both(found, marked)
        if query.tag:
            found = _both(found, self._holding(query.tag, query.code))
        if query.tag and words:
            return array("I", (n for n in found if _has_words(self.read(n), query, words)))
        return array("I", found)

    def _numbers(self, selection: str, value: object) -> Iterator[int]:
        return (number for (number,) in self._rows(f"SELECT {selection}", value))

    def _holding(self, tag: str, code: str | None) -> Iterator[int]:
        query = "SELECT numbers FROM holders WHERE tag = ? AND code IS ?"
        for (numbers,) in self._rows(query, tag, code):
            yield from array("I", numbers)


def find(path: Path, query: Query, last: int) -> "array[int]":
    with RecordIndex(path) as index:
        return index.find(query, last)


def _both(ordered: Sequence[int], others: Iterator[int]) -> "array[int]":
    is_other = bytearray(size := ordered[-1] + 1 if ordered else 0)
    for number in others:
        if number < size:
            is_other[number] = True
    return array("I", filter(is_other.__getitem__, ordered))


def _storable(text: str) -> str:
    return text if text.isascii() else text.encode(errors="replace").decode()


def _cell(text: str) -> str:
    # U+0098 and U+009C enclose what is not sorted.
    shown = text[:_LONGEST_CELL].replace("\x98", "").replace("\x9c", "")
    return _storable(" ".join(shown.split()))


def _texts(fields: Sequence[Field], code: str | None = None) -> list[str]:
    texts = [field.data for field in fields if isinstance(field, ControlField)]
    return texts + [
        text
        for field in fields
        if isinstance(field, DataField)
        for own, text in field.subfields
        if code is None or own == code
    ]


def _has_words(read: Read, query: Query, words: Sequence[str]) -> bool:
    fields = [one for one in read.record.fields if one.tag == query.tag] if read.record else []
    text = " ".join(["", *plain_words(" ".join(_texts(fields, query.code)))])
    return all(f" {word}" in text for word in words)


def _holders(reads: Sequence[Read]) -> Iterator[tuple[str, str | None, int, int, bytes]]:
    # Fields have few shapes, so subfields are counted by shape and not one by one.
    shapes: defaultdict[tuple[str, ...], list[int]] = defaultdict(list)
    for read in reads:
        for field in read.record.fields if read.record else ():
            codes = [code for code, _ in field.subfields] if isinstance(field, DataField) else ()
            shapes[field.tag, *codes].append(read.number)
    holders: defaultdict[tuple[str, str | None], list[int]] = defaultdict(list)
    for (tag, *own), numbers in shapes.items():
        for code in (None, *map(_storable, own)):
            holders[_storable(tag), code] += numbers
    for (tag, code), numbers in holders.items():
        records = array("I", set(numbers))
        yield tag, code, len(numbers), len(records), records.tobytes()


def _packed(read: Read) -> tuple[int, bytes]:
    """Unlike MessagePack, marshal takes any text. Only this program ever reads it."""
    record: Any = read.record and (
        read.record.leader,
        [
            (f.tag, f.data) if isinstance(f, ControlField) else (f.tag, f.indicators, f.subfields)
            for f in read.record.fields
        ],
    )
    return read.number, marshal.dumps((record, read.warnings, read.offset, read.length))


def _unpacked(number: int, body: bytes) -> Read:
    record, warnings, offset, length = marshal.loads(body)
    if record:
        leader, fields = record
        record = Record(
            leader, [ControlField(*f) if len(f) == 2 else DataField(*f) for f in fields]
        )
    return Read(number, record, warnings, offset, length)
