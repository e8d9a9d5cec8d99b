"""The terms of one field selection table, in a SQLite file under work/."""

import os
import sqlite3
import zlib
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import msgspec

from app.engine import scratch
from app.workspace import layout

# A part is one of the viewer's card files, so that one correction costs one part. A row of
# `postings` holds all of a term's cards in a part, each once for every time that it has the term.
# No number is given twice, so a list that has gone out of date shows gaps, and never other terms.
_SCHEMA = """
CREATE TABLE parts (number INTEGER PRIMARY KEY, name TEXT UNIQUE, key TEXT);
CREATE TABLE cards (number INTEGER PRIMARY KEY AUTOINCREMENT, part INTEGER, id TEXT);
CREATE INDEX cards_by_part ON cards (part);
CREATE TABLE terms (
    number INTEGER PRIMARY KEY AUTOINCREMENT, id INTEGER, filing BLOB, key TEXT, cards INTEGER,
    UNIQUE (id, filing, key)
);
CREATE TABLE postings (
    part INTEGER, term INTEGER, cards INTEGER, numbers BLOB, PRIMARY KEY (part, term)
) WITHOUT ROWID
"""
_ADD_TERM = """
INSERT INTO terms (id, filing, key, cards) VALUES (?, ?, ?, ?)
ON CONFLICT (id, filing, key) DO UPDATE SET cards = cards + excluded.cards RETURNING number
"""
_SUBTRACT = """
UPDATE terms SET cards = terms.cards - postings.cards FROM postings
WHERE part = ? AND term = terms.number
"""
# With the parts as the outer loop, this needs no second index on the largest table.
_POSTINGS = """
SELECT numbers FROM parts CROSS JOIN postings ON part = number AND term = ? ORDER BY name
"""


class Key(NamedTuple):
    # The number of its index.
    id: int
    filing: bytes
    text: str


class Term(NamedTuple):
    text: str
    filing: bytes
    cards: int


class Part(NamedTuple):
    """What workers make of a card file."""

    # What it was made from.
    key: str
    ids: Sequence[str]
    # Places in `ids`.
    postings: Mapping[Key, Sequence[int]]


class Store(scratch.Store):
    def __init__(self, project_folder: Path, table: str) -> None:
        name = f"terms-{zlib.crc32(os.fsencode(table)):08x}.db"
        path = project_folder / layout.WORK / name
        super().__init__(path, scratch.connect(path, _SCHEMA))

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with scratch.database_errors(self._path), self._db:
            # The viewer's process may be making the same part, for a format's l().
            self._db.execute("BEGIN IMMEDIATE")
            yield self._db

    def parts(self) -> dict[str, str]:
        """The key of each part."""
        return dict(self._rows("SELECT name, key FROM parts"))

    def clear(self) -> None:
        with self._transaction() as db:
            for table in ("parts", "cards", "terms", "postings"):
                db.execute(f"DELETE FROM {table}")

    def drop(self, name: str) -> None:
        with self._transaction() as db:
            _drop(db, name)

    def put(self, name: str, part: Part) -> None:
        with self._transaction() as db:
            _drop(db, name)
            own = db.execute("INSERT INTO parts VALUES (NULL, ?, ?)", (name, part.key)).lastrowid
            add_card = "INSERT INTO cards VALUES (NULL, ?, ?)"
            numbers = [db.execute(add_card, (own, each)).lastrowid or 0 for each in part.ids]
            rows = []
            for key, places in sorted(part.postings.items()):
                cards = len(set(places))
                ((term,),) = db.execute(_ADD_TERM, (*key, cards))
                rows.append((own, term, cards, array("q", [numbers[at] for at in places])))
            db.executemany("INSERT INTO postings VALUES (?, ?, ?, ?)", sorted(rows))

    def in_order(self, index: int) -> "array[int]":
        """The numbers of an index's terms."""
        query = "SELECT number FROM terms WHERE id = ? ORDER BY filing, key"
        return array("q", (number for (number,) in self._rows(query, index)))

    def term(self, number: int) -> Term | None:
        found = list(self._rows("SELECT key, filing, cards FROM terms WHERE number = ?", number))
        return Term(*found[0]) if found else None

    def number_of(self, key: Key) -> int | None:
        query = "SELECT number FROM terms WHERE id = ? AND filing = ? AND key = ?"
        return next((number for (number,) in list(self._rows(query, *key))), None)

    def postings(self, term: int) -> "array[int]":
        """The numbers of a term's cards, with repeats, in the order of the sources."""
        return array("q", b"".join(numbers for (numbers,) in self._rows(_POSTINGS, term)))

    def card_ids(self, numbers: Iterable[int]) -> list[str]:
        query = "SELECT cards.id FROM json_each(?) CROSS JOIN cards ON number = value"
        return [each for (each,) in self._rows(query, msgspec.json.encode(list(numbers)).decode())]


def _drop(db: sqlite3.Connection, name: str) -> None:
    for (part,) in db.execute(
        "DELETE FROM parts WHERE name = ? RETURNING number", [name]
    ).fetchall():
        db.execute(_SUBTRACT, [part])
        its_terms = "number IN (SELECT term FROM postings WHERE part = ?)"
        db.execute(f"DELETE FROM terms WHERE {its_terms} AND cards = 0", [part])
        db.execute("DELETE FROM postings WHERE part = ?", [part])
        db.execute("DELETE FROM cards WHERE part = ?", [part])
