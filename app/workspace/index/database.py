"""What can be asked of the index."""

import sqlite3
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import msgspec

from app.engine import batches, scratch
from app.engine.card import Card
from app.workspace import layout
from app.workspace.index import storing
from app.workspace.index.part import NOTE, ORIGIN, Facet, Origin, Part, Row
from app.workspace.index.query import Query, selecting
from app.workspace.outcome import Outcome, Status
from app.workspace.search_words import plain_words

_CARD = msgspec.msgpack.Decoder(Card)
_NUMBERS = msgspec.json.Decoder(list[int])
_OUTCOME = "SELECT status, drawer, text, card, marc"
_BULK = "JOIN texts USING (number) JOIN details USING (number) JOIN records USING (number)"


def _in_order(table: str) -> str:
    """Part by part. With `ORDER BY name, number`, SQLite then has nothing to sort."""
    return f"parts CROSS JOIN {table} ON {table}.number BETWEEN first AND last"


class Index(scratch.Store):
    """One connection, for one thread at a time.

    A card keeps its number for as long as its file holds the same cards.
    """

    def __init__(self, project_folder: Path) -> None:
        path = project_folder / layout.INDEX
        super().__init__(path, scratch.connect(path, storing.SCHEMA))

    def interrupt(self) -> None:
        """From another thread: the query that is running ends with an error."""
        self._db.interrupt()

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with scratch.database_errors(self._path), self._db:
            yield self._db

    def parts(self) -> dict[str, str]:
        """The key under which each card file was indexed."""
        return dict(self._rows("SELECT name, key FROM parts"))

    def part_numbers(self) -> dict[str, range]:
        """The numbers of each card file's cards."""
        spans = self._rows("SELECT name, first, last FROM parts")
        return {name: range(first, last + 1) for name, first, last in spans}

    def drop(self, name: str) -> None:
        with self._transaction() as db:
            storing.drop(db, name)

    def store(self, name: str, key: str, part: Part) -> None:
        with self._transaction() as db:
            storing.store(db, name, key, part)

    def counts(self, facet: Facet) -> dict[str, int]:
        """How many cards have each value, the commonest first."""
        return self._totals(facet.value)

    def notes(self) -> dict[str, int]:
        """The same for the causes of notes, which do not count against a card."""
        return self._totals(NOTE)

    def origins(self) -> list[Origin]:
        """Those of the most cards first."""
        return msgspec.json.decode(f"[{','.join(self._totals(ORIGIN))}]", type=list[Origin])

    def _totals(self, facet: str) -> dict[str, int]:
        query = "SELECT value, cards FROM totals WHERE facet = ? ORDER BY cards DESC, value"
        return dict(self._rows(query, facet))

    def examples(self, cause: str, most: int) -> list[Outcome]:
        return list(self.outcomes(self.find(Query(cause=cause))[:most]))

    def texts(self, word: str = "") -> Iterator[tuple[int, str]]:
        """Each card's number and text; or of those with a word, whatever its case and accents."""
        if not (words := " ".join(f'"{each}"' for each in plain_words(word))):
            return self._rows("SELECT number, text FROM texts")
        holding = "number IN (SELECT rowid FROM words WHERE words MATCH ?)"
        return self._rows(f"SELECT number, text FROM texts WHERE {holding}", words)

    def openings(self, length: int) -> Iterator[tuple[int, str, str, str]]:
        """Each card's number, ID, source and the start of its text, in the order of the sources."""
        query = f"SELECT number, id, source, substr(text, 1, ?) FROM {_in_order('cards')}"
        return self._rows(f"{query} JOIN texts USING (number) ORDER BY name, number", length)

    def edition(self) -> object:
        """Equal for as long as the cards and their numbers stay the same."""
        return tuple(self._rows("SELECT name, key, first FROM parts"))

    def values(self, name: str) -> Iterator[set[str]]:
        """For each card, its values of one field."""
        query = "SELECT card FROM details WHERE instr(card, ?)"
        for (packed,) in self._rows(query, msgspec.msgpack.encode(name)):
            yield {value for each, value in _CARD.decode(packed).fields if each == name}

    def find(self, query: Query) -> "array[int]":
        """The numbers of the cards that fit, in order."""
        statement, values = selecting(query)
        if query.is_sorted:
            return array("q", (number for (number,) in self._rows(statement, *values)))
        fitting = None
        if statement:
            # As one value, since a million rows would take a second to fetch.
            [(found,)] = self._rows(f"SELECT json_group_array(number) FROM ({statement})", *values)
            fitting = sorted(_NUMBERS.decode(found))
        numbers = array("q")
        for first, last in self._rows("SELECT first, last FROM parts ORDER BY name"):
            if fitting is None:
                numbers.fromlist(list(range(first, last + 1)))
            else:
                numbers.fromlist(fitting[bisect_left(fitting, first) : bisect_right(fitting, last)])
        if query.descending:
            numbers.reverse()
        return numbers

    def number_of(self, card_id: str) -> int | None:
        query = "SELECT number FROM cards WHERE id = ?1 COLLATE NOCASE ORDER BY id <> ?1"
        return next((number for (number,) in list(self._rows(query, card_id))), None)

    def rows(self, numbers: Sequence[int]) -> dict[int, Row]:
        marks = ", ".join("?" * len(numbers))
        query = f"SELECT number, {', '.join(Row._fields)} FROM cards WHERE number IN ({marks})"
        return {number: Row(*values) for number, *values in self._rows(query, *numbers)}

    def outcome(self, number: int) -> Outcome | None:
        return next(iter(list(self.outcomes([number]))), None)

    def outcomes(self, numbers: Sequence[int] | None = None) -> Iterator[Outcome]:
        """These cards, or else all, in the order of the sources."""
        if numbers is None:
            rows = self._rows(f"{_OUTCOME} FROM {_in_order('cards')} {_BULK} ORDER BY name, number")
        else:
            wanted = "WHERE number IN (SELECT value FROM json_each(?)) ORDER BY part, number"
            listed = msgspec.json.encode(list(numbers)).decode()
            rows = self._rows(f"{_OUTCOME} FROM cards {_BULK} {wanted}", listed)
        for status, drawer, text, packed, marc in rows:
            card = _CARD.decode(packed)
            card.text = text
            yield Outcome(card, Status(status), marc, drawer)

    def marc(self) -> Iterator[bytes]:
        """All records, as they were made, in the order of the sources."""
        rows = self._rows(f"SELECT marc FROM {_in_order('records')} ORDER BY name, number")
        for chunk in batches.chunked(rows, batches.BATCH_CARDS):
            yield b"".join([marc for (marc,) in chunk])
