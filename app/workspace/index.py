"""The viewer's index, work/index.db: every card's outcome, to be listed, filtered and searched."""

import sqlite3
import unicodedata
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple, Self

import msgspec
import regex

from app.engine import batches, scratch
from app.engine.card import Card, Weight
from app.engine.sources import records
from app.workspace import layout
from app.workspace.outcome import Outcome, Status

# What lists read is kept apart from the bulk, so that a filter scans little. `details.words` is
# what was given to `words`, where that is not the text itself: a deletion must repeat it exactly.
# `totals` sums `tallies` as parts come and go, so that a count costs the same for any catalogue.
_SCHEMA = """
CREATE TABLE parts (name TEXT PRIMARY KEY, key TEXT);
CREATE TABLE cards (
    number INTEGER PRIMARY KEY, part TEXT, line INTEGER, id TEXT, status TEXT, heading TEXT,
    grammar TEXT, drawer TEXT, source TEXT, cause TEXT, fields TEXT, filing TEXT
);
CREATE INDEX cards_in_order ON cards (part, line);
CREATE INDEX cards_by_id ON cards (id COLLATE NOCASE);
CREATE TABLE details (number INTEGER PRIMARY KEY, text TEXT, card BLOB, marc BLOB, words TEXT);
CREATE TABLE tallies (part TEXT, facet TEXT, value TEXT, cards INTEGER);
CREATE INDEX tallies_by_part ON tallies (part);
CREATE TABLE totals (facet TEXT, value TEXT, cards INTEGER, PRIMARY KEY (facet, value));
CREATE TABLE causes (number INTEGER, cause TEXT, PRIMARY KEY (number, cause)) WITHOUT ROWID;
CREATE VIRTUAL TABLE words USING fts5(
    text, content='', columnsize=0, detail=none, tokenize='ascii'
)
"""
_HEADING_LENGTH = 120
_FILING_LENGTH = 32
# The tallies of notes, and of each `Origin` as JSON. No list is filtered by these.
_NOTE, _ORIGIN = "note", "origin"
_CARD = msgspec.msgpack.Decoder(Card)

# Letters that Unicode does not take apart, as they are typed on a keyboard that lacks them.
_PLAIN = dict(zip("øłđðħıŧŋĸſƶǥƀɨ", "olddhitnkszgbi", strict=True)) | {
    "æ": "ae",
    "œ": "oe",
    "þ": "th",
}
_SPECIAL = regex.compile(rf"[\p{{M}}\xad\u02b9-\u02bf{''.join(_PLAIN)}]")
_WORD = regex.compile(r"[\p{L}\p{N}]+")


def plain_words(text: str) -> list[str]:
    """The words of a text as a search compares them: in small letters, without accents."""
    apart = unicodedata.normalize("NFKD", text).casefold()
    return _WORD.findall(_SPECIAL.sub(lambda found: _PLAIN.get(found[0], ""), apart))


class Facet(StrEnum):
    """What cards are counted by."""

    STATUS = "status"
    GRAMMAR = "grammar"
    DRAWER = "drawer"
    FIELD = "field"
    # Of every doubt and failure.
    CAUSE = "cause"


class Origin(NamedTuple):
    """A cause, and the rule that gave it."""

    cause: str
    code: str
    weight: Weight
    file: str
    line: int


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
    # What its heading is sorted by.
    filing: str
    text: str
    card: bytes
    marc: bytes
    # None where the text can be searched as it is.
    words: str | None
    origins: frozenset[Origin] = frozenset()

    @classmethod
    def of(cls, outcome: Outcome) -> Self:
        card, text = outcome.card, outcome.card.raw_text
        opening = (records.title(card) or text)[: 4 * _HEADING_LENGTH]
        heading = " ".join(opening.split())[:_HEADING_LENGTH]
        worst = max(card.problems, key=lambda p: list(Weight).index(p.weight), default=None)
        cause = (worst.cause or worst.message) if worst else ""
        row = Row(
            card.id, outcome.status.value, heading, card.grammar, outcome.drawer, card.source, cause
        )
        names = " ".join(dict.fromkeys([name for name, _ in card.fields]))
        bare = msgspec.structs.replace(card, text="", original=None)
        words = None if text.isascii() else " ".join(plain_words(text))
        filing = " ".join(plain_words(heading[:_FILING_LENGTH]))
        packed = msgspec.msgpack.encode(bare)
        origins = frozenset(
            Origin(p.cause or p.message, str(p.code), p.weight, p.file, p.line)
            for p in card.problems
        )
        return cls(row, f" {names} ", filing, text, packed, outcome.marc, words, origins)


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
    # Of any of a card's problems.
    cause: str = ""
    # A field, and one of its values. It narrows the list only while `with_field` is that field.
    field_value: tuple[str, str] | None = None

    def widened(self) -> Self:
        """All cards, in the same order."""
        return type(self)(sort=self.sort, descending=self.descending)


@dataclass(frozen=True, slots=True)
class Listing:
    """The cards that fitted a query. It still knows them after a build has renumbered them."""

    numbers: "array[int]" = field(default_factory=lambda: array("q"))
    # The hashes of their IDs, since a million IDs would take eight times the memory.
    _keys: "array[int]" = field(default_factory=lambda: array("q"))

    def holds(self, row: int, card_id: str) -> bool:
        return self._keys[row] == hash(card_id)

    def row_of(self, card_id: str) -> int | None:
        try:
            return self._keys.index(hash(card_id))
        except ValueError:
            return None

    def rows_of(self, earlier: "Listing", rows: Sequence[range]) -> list[range]:
        """Where the cards stand now that had these rows in an earlier listing."""
        keys = {earlier._keys[row] for run in rows for row in run}
        runs: list[range] = []
        for row, key in enumerate(self._keys if keys else ()):
            if key in keys:
                start = runs.pop().start if runs and runs[-1].stop == row else row
                runs.append(range(start, row + 1))
        return runs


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

    def interrupt(self) -> None:
        """From another thread: the query that is running ends with an error."""
        self._db.interrupt()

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
                "INSERT INTO cards VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                [(n, part, n - first, *e.row, e.fields, e.filing) for n, e in numbered],
            )
            db.executemany(
                "INSERT INTO details VALUES (?, ?, ?, ?, ?)",
                [(n, entry.text, entry.card, entry.marc, entry.words) for n, entry in numbered],
            )
            db.executemany(
                "INSERT INTO words (rowid, text) VALUES (?, ?)",
                [(n, e.text if e.words is None else e.words) for n, e in numbered],
            )
            db.executemany(
                "INSERT OR IGNORE INTO causes VALUES (?, ?)",
                [(n, origin.cause) for n, entry in numbered for origin in entry.origins],
            )
            tallies = [(part, *value, cards) for value, cards in _tally(entries).items()]
            db.executemany("INSERT INTO tallies VALUES (?, ?, ?, ?)", tallies)
            _add_to_totals(db, part, 1)
            db.execute("INSERT INTO parts VALUES (?, ?)", (part, key))

    def counts(self, facet: Facet) -> dict[str, int]:
        """How many cards have each value, the commonest first."""
        return self._totals(facet.value)

    def notes(self) -> dict[str, int]:
        """The same for the causes of notes, which do not count against a card."""
        return self._totals(_NOTE)

    def origins(self) -> list[Origin]:
        """Those of the most cards first."""
        return msgspec.json.decode(f"[{','.join(self._totals(_ORIGIN))}]", type=list[Origin])

    def _totals(self, facet: str) -> dict[str, int]:
        query = "SELECT value, cards FROM totals WHERE facet = ? ORDER BY cards DESC, value"
        return dict(self._rows(query, [facet]))

    def examples(self, cause: str, most: int) -> list[Outcome]:
        query = "SELECT number FROM causes WHERE cause = ? LIMIT ?"
        return list(self.outcomes([number for (number,) in self._rows(query, [cause, most])]))

    def texts(self, word: str = "") -> Iterator[tuple[int, str]]:
        """Each card's number and text; or of those with a word, whatever its case and accents."""
        if not (words := " ".join(f'"{each}"' for each in plain_words(word))):
            return self._rows("SELECT number, text FROM details")
        holding = "number IN (SELECT rowid FROM words WHERE words MATCH ?)"
        return self._rows(f"SELECT number, text FROM details WHERE {holding}", [words])

    def openings(self, length: int) -> Iterator[tuple[int, str, str, str]]:
        """Each card's number, ID, source and the start of its text, in the order of the sources."""
        query = "SELECT number, id, source, substr(text, 1, ?) FROM cards JOIN details"
        return self._rows(f"{query} USING (number) ORDER BY part, line", [length])

    def edition(self) -> object:
        """Equal for as long as the cards and their numbers stay the same."""
        first = "SELECT number FROM cards WHERE part = name AND line = 0"
        return tuple(self._rows(f"SELECT name, key, ({first}) FROM parts"))

    def values(self, name: str) -> Iterator[set[str]]:
        """For each card, its values of one field."""
        query = "SELECT card FROM details WHERE instr(card, ?)"
        for (packed,) in self._rows(query, [msgspec.msgpack.encode(name)]):
            yield {value for each, value in _CARD.decode(packed).fields if each == name}

    def find(self, query: Query) -> "array[int]":
        """The numbers of the cards that fit, in order."""
        return array("q", (number for (number,) in self._fitting("number", query)))

    def listing(self, query: Query) -> Listing:
        numbers, keys = array("q"), array("q")
        for number, card_id in self._fitting("number, id", query):
            numbers.append(number)
            keys.append(hash(card_id))
        return Listing(numbers, keys)

    def _fitting(self, columns: str, query: Query) -> Iterator[Any]:
        where, values = _conditions(query)
        direction = " DESC" if query.descending else ""
        order = [f"{query.sort} COLLATE NOCASE"] if query.sort in Row._fields else []
        if query.sort == "heading":
            order.insert(0, "filing")
        keys = ", ".join(key + direction for key in (*order, "part", "line"))
        return self._rows(f"SELECT {columns} FROM cards WHERE {where} ORDER BY {keys}", values)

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
    unindex = "INSERT INTO words (words, rowid, text) SELECT 'delete', number"
    db.execute(f"{unindex}, coalesce(details.words, text) FROM details WHERE {mine}", [part])
    db.execute(f"DELETE FROM details WHERE {mine}", [part])
    db.execute(f"DELETE FROM causes WHERE {mine}", [part])
    db.execute("DELETE FROM cards WHERE part = ?", [part])
    if _add_to_totals(db, part, -1):
        db.execute("DELETE FROM totals WHERE cards = 0")
    db.execute("DELETE FROM tallies WHERE part = ?", [part])
    db.execute("DELETE FROM parts WHERE name = ?", [part])


def _add_to_totals(db: sqlite3.Connection, part: str, sign: int) -> int:
    statement = """
        INSERT INTO totals SELECT facet, value, ? * cards FROM tallies WHERE part = ?
        ON CONFLICT (facet, value) DO UPDATE SET cards = cards + excluded.cards
    """
    return db.execute(statement, [sign, part]).rowcount


def _tally(entries: Sequence[Entry]) -> Counter[tuple[str, str]]:
    tally: Counter[tuple[str, str]] = Counter()
    for facet in (Facet.STATUS, Facet.GRAMMAR, Facet.DRAWER):
        values = Counter([getattr(entry.row, facet) for entry in entries])
        tally.update({(facet.value, value): cards for value, cards in values.items() if value})
    names = Counter("".join([entry.fields for entry in entries]).split())
    tally.update({(Facet.FIELD.value, name): cards for name, cards in names.items()})
    for origins, cards in Counter([entry.origins for entry in entries]).items():
        keys = {(_NOTE if o.weight is Weight.NOTE else Facet.CAUSE.value, o.cause) for o in origins}
        keys |= {(_ORIGIN, msgspec.json.encode(origin).decode()) for origin in origins}
        tally.update(dict.fromkeys(keys, cards))
    return tally


def _conditions(query: Query) -> tuple[str, list[object]]:
    # Quoted, a word is only ever a word, and never FTS syntax.
    words = " ".join(f'"{word}"*' for word in plain_words(query.words))
    # A card is stored as MessagePack, where a field and its value are one run of bytes.
    pair = query.field_value
    packed = msgspec.msgpack.encode(pair) if pair and pair[0] == query.with_field else b""
    conditions = {
        "status = ?": query.status,
        "grammar = ?": query.grammar,
        "drawer = ?": query.drawer,
        "number IN (SELECT number FROM causes WHERE cause = ?)": query.cause,
        "number IN (SELECT number FROM details WHERE instr(card, ?))": packed,
        "instr(lower(fields), lower(' ' || ? || ' '))": query.with_field,
        "NOT instr(lower(fields), lower(' ' || ? || ' '))": query.without_field,
        "number IN (SELECT rowid FROM words WHERE words MATCH ?)": words,
    }
    used = {condition: value for condition, value in conditions.items() if value}
    return " AND ".join(used) or "1", list(used.values())
