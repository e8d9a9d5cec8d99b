"""The viewer's index, work/index.db: every card's outcome, to be listed, filtered and searched."""

import re
import sqlite3
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple, Self

import msgspec

from app.engine import batches, scratch
from app.engine.card import Card, Weight
from app.workspace import layout
from app.workspace.outcome import Outcome, Status

# What lists read is kept apart from the bulk, so that a filter scans little.
_SCHEMA = """
CREATE TABLE parts (name TEXT PRIMARY KEY, key TEXT);
CREATE TABLE cards (
    number INTEGER PRIMARY KEY, part TEXT, line INTEGER, id TEXT, status TEXT, heading TEXT,
    grammar TEXT, drawer TEXT, source TEXT, cause TEXT, fields TEXT
);
CREATE INDEX cards_in_order ON cards (part, line);
CREATE INDEX cards_by_id ON cards (id COLLATE NOCASE);
CREATE TABLE details (number INTEGER PRIMARY KEY, text TEXT, card BLOB, marc BLOB);
CREATE TABLE tallies (part TEXT, facet TEXT, value TEXT, cards INTEGER);
CREATE INDEX tallies_by_part ON tallies (part);
CREATE VIRTUAL TABLE words USING fts5(
    text, content='', columnsize=0, detail=none, tokenize='unicode61 remove_diacritics 2'
)
"""
_HEADING_LENGTH = 120
_CARD = msgspec.msgpack.Decoder(Card)


class Facet(StrEnum):
    """What cards are counted by."""

    STATUS = "status"
    GRAMMAR = "grammar"
    DRAWER = "drawer"
    FIELD = "field"
    CAUSE = "cause"


class Row(NamedTuple):
    """A card, as a list shows it."""

    id: str
    status: str
    heading: str
    grammar: str
    drawer: str
    source: str
    # Of its weightiest problem.
    cause: str


class Entry(NamedTuple):
    """A card, ready to be stored. Workers prepare these."""

    row: Row
    fields: str
    text: str
    card: bytes
    marc: bytes

    @classmethod
    def of(cls, outcome: Outcome) -> Self:
        card, text = outcome.card, outcome.card.raw_text
        heading = " ".join(text[: 4 * _HEADING_LENGTH].split())[:_HEADING_LENGTH]
        worst = max(card.problems, key=lambda p: list(Weight).index(p.weight), default=None)
        cause = (worst.cause or worst.message) if worst else ""
        row = Row(
            card.id, outcome.status.value, heading, card.grammar, outcome.drawer, card.source, cause
        )
        names = " ".join(dict.fromkeys([name for name, _ in card.fields]))
        bare = msgspec.structs.replace(card, text="", original=None)
        return cls(row, f" {names} ", text, msgspec.msgpack.encode(bare), outcome.marc)


@dataclass(frozen=True, slots=True)
class Query:
    """An empty value does not narrow the list."""

    status: str = ""
    grammar: str = ""
    drawer: str = ""
    with_field: str = ""
    without_field: str = ""
    # Each word must begin a word of the card. Case and accents do not matter.
    words: str = ""
    # A field of `Row`, or "" for the order of the sources.
    sort: str = ""
    descending: bool = False


class Index:
    """One connection, for one thread at a time. A card's number holds until the next build."""

    def __init__(self, project_folder: Path) -> None:
        self._path = project_folder / layout.INDEX
        self._db = scratch.connect(self._path, _SCHEMA)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._db.close()

    def _rows(self, query: str, values: Sequence[object] = ()) -> Iterator[Any]:
        with scratch.database_errors(self._path):
            yield from self._db.execute(query, values)

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with scratch.database_errors(self._path), self._db:
            yield self._db

    def parts(self) -> dict[str, str]:
        """The key under which each card file was indexed."""
        return dict(self._rows("SELECT name, key FROM parts"))

    def drop(self, part: str) -> None:
        with self._transaction() as db:
            _drop(db, part)

    def store(self, part: str, key: str, entries: Sequence[Entry]) -> None:
        with self._transaction() as db:
            _drop(db, part)
            first = db.execute("SELECT coalesce(max(number), 0) + 1 FROM cards").fetchone()[0]
            numbered = list(enumerate(entries, first))
            db.executemany(
                "INSERT INTO cards VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                [(n, part, n - first, *entry.row, entry.fields) for n, entry in numbered],
            )
            db.executemany(
                "INSERT INTO details VALUES (?, ?, ?, ?)",
                [(n, entry.text, entry.card, entry.marc) for n, entry in numbered],
            )
            db.executemany(
                "INSERT INTO words (rowid, text) VALUES (?, ?)",
                [(n, entry.text) for n, entry in numbered],
            )
            tallies = [(part, *value, cards) for value, cards in _tally(entries).items()]
            db.executemany("INSERT INTO tallies VALUES (?, ?, ?, ?)", tallies)
            db.execute("INSERT INTO parts VALUES (?, ?)", (part, key))

    def counts(self, facet: Facet) -> dict[str, int]:
        """How many cards have each value, the commonest first."""
        query = """
            SELECT value, sum(cards) AS total FROM tallies WHERE facet = ?
            GROUP BY value ORDER BY total DESC, value
        """
        return dict(self._rows(query, [facet.value]))

    def find(self, query: Query) -> "array[int]":
        """The numbers of the cards that fit, in order."""
        where, values = _conditions(query)
        direction = " DESC" if query.descending else ""
        order = [f"{query.sort} COLLATE NOCASE"] if query.sort in Row._fields else []
        keys = ", ".join(key + direction for key in (*order, "part", "line"))
        rows = self._rows(f"SELECT number FROM cards WHERE {where} ORDER BY {keys}", values)
        return array("q", (number for (number,) in rows))

    def number_of(self, card_id: str) -> int | None:
        query = "SELECT number FROM cards WHERE id = ?1 COLLATE NOCASE ORDER BY id <> ?1"
        return next((number for (number,) in list(self._rows(query, [card_id]))), None)

    def rows(self, numbers: Sequence[int]) -> dict[int, Row]:
        marks = ", ".join("?" * len(numbers))
        query = f"SELECT number, {', '.join(Row._fields)} FROM cards WHERE number IN ({marks})"
        return {number: Row(*values) for number, *values in self._rows(query, numbers)}

    def outcome(self, number: int) -> Outcome | None:
        return next(iter(list(self._outcomes("WHERE number = ?", [number]))), None)

    def outcomes(self, numbers: Sequence[int] | None = None) -> Iterator[Outcome]:
        """These cards, or else all, in the order of the sources."""
        if numbers is None:
            return self._outcomes("ORDER BY part, line")
        wanted = "WHERE number IN (SELECT value FROM json_each(?)) ORDER BY part, line"
        return self._outcomes(wanted, [msgspec.json.encode(list(numbers)).decode()])

    def _outcomes(self, clauses: str, values: Sequence[object] = ()) -> Iterator[Outcome]:
        query = "SELECT status, drawer, text, card, marc FROM cards JOIN details USING (number)"
        for status, drawer, text, packed, marc in self._rows(f"{query} {clauses}", values):
            card = _CARD.decode(packed)
            card.text = text
            yield Outcome(card, Status(status), marc, drawer)

    def marc(self) -> Iterator[bytes]:
        """All records, as they were made, in the order of the sources."""
        rows = self._rows("SELECT marc FROM cards JOIN details USING (number) ORDER BY part, line")
        for chunk in batches.chunked(rows, batches.BATCH_CARDS):
            yield b"".join([marc for (marc,) in chunk])


def _drop(db: sqlite3.Connection, part: str) -> None:
    mine = "number IN (SELECT number FROM cards WHERE part = ?)"
    unindex = "INSERT INTO words (words, rowid, text) SELECT 'delete', number, text FROM details"
    db.execute(f"{unindex} WHERE {mine}", [part])
    db.execute(f"DELETE FROM details WHERE {mine}", [part])
    db.execute("DELETE FROM cards WHERE part = ?", [part])
    db.execute("DELETE FROM tallies WHERE part = ?", [part])
    db.execute("DELETE FROM parts WHERE name = ?", [part])


def _tally(entries: Sequence[Entry]) -> Counter[tuple[str, str]]:
    tally: Counter[tuple[str, str]] = Counter()
    for facet in (Facet.STATUS, Facet.GRAMMAR, Facet.DRAWER, Facet.CAUSE):
        values = Counter([getattr(entry.row, facet) for entry in entries])
        tally.update({(facet.value, value): cards for value, cards in values.items() if value})
    names = Counter("".join([entry.fields for entry in entries]).split())
    tally.update({(Facet.FIELD.value, name): cards for name, cards in names.items()})
    return tally


def _conditions(query: Query) -> tuple[str, list[object]]:
    # Quoted, a word is only ever a word, and never FTS syntax.
    words = " ".join(f'"{word}"*' for word in re.findall(r"[^\W_]+", query.words))
    conditions = {
        "status = ?": query.status,
        "grammar = ?": query.grammar,
        "drawer = ?": query.drawer,
        "instr(lower(fields), lower(' ' || ? || ' '))": query.with_field,
        "NOT instr(lower(fields), lower(' ' || ? || ' '))": query.without_field,
        "number IN (SELECT rowid FROM words WHERE words MATCH ?)": words,
    }
    used = {condition: value for condition, value in conditions.items() if value}
    return " AND ".join(used) or "1", list(used.values())
