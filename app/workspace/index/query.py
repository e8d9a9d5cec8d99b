"""Which cards a list is to show, and in what order."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import compress, count, islice
from typing import Self

import msgspec

from app.workspace.index.part import Row
from app.workspace.search_words import beginnings

_HAS_WORDS = "number IN (SELECT rowid FROM words WHERE words MATCH ?)"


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

    @property
    def is_sorted(self) -> bool:
        return self.sort in Row._fields


def selecting(query: Query) -> tuple[str, list[object]]:
    """The SQL for the cards' numbers, with its values. No SQL is needed for all cards, unsorted."""
    used = _conditions(query)
    where, values = " AND ".join(used) or "1", list(used.values())
    if query.is_sorted:
        keys = ["filing"] * (query.sort == "heading")
        keys += [f"{query.sort} COLLATE NOCASE", "part", "number"]
        order = ", ".join(key + " DESC" * query.descending for key in keys)
        return f"SELECT number FROM cards WHERE {where} ORDER BY {order}", values
    if where == _HAS_WORDS:
        return "SELECT rowid AS number FROM words WHERE words MATCH ?", values
    return f"SELECT number FROM cards WHERE {where}" if used else "", values


def _conditions(query: Query) -> dict[str, object]:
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
        _HAS_WORDS: beginnings(query.words),
    }
    return {condition: value for condition, value in conditions.items() if value}


def position(numbers: Sequence[int], number: int | None) -> int | None:
    """Where a card stands in a list of numbers, if it is there."""
    with suppress(ValueError):
        return None if number is None else numbers.index(number)
    return None


def positions(numbers: Sequence[int], earlier: Sequence[int], rows: Sequence[range]) -> list[range]:
    """Where the cards stand now that had these rows in an earlier list."""
    wanted = {number for run in rows for number in earlier[run.start : run.stop]}
    runs: list[range] = []
    found = compress(count(), map(wanted.__contains__, numbers))
    for row in islice(found, len(wanted)):
        start = runs.pop().start if runs and runs[-1].stop == row else row
        runs.append(range(start, row + 1))
    return runs
