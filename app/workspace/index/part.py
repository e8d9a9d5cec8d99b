"""The cards of one card file, made ready for the index. Workers prepare these."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from operator import itemgetter
from typing import NamedTuple, Self

import msgspec

from app.engine.card import Card, Problem, Weight
from app.engine.sources import records
from app.workspace.outcome import Outcome
from app.workspace.search_words import plain_words, searchable

# The tallies of notes, and of each `Origin` as JSON. No list is filtered by these.
NOTE, ORIGIN = "note", "origin"

_HEADING_LENGTH = 120
_FILING_LENGTH = 32
_RANKS = {weight: rank for rank, weight in enumerate(Weight)}
_NAME = itemgetter(0)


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


def heading(card: Card) -> str:
    opening = (records.title(card) or card.raw_text)[: 4 * _HEADING_LENGTH]
    return " ".join(opening.split())[:_HEADING_LENGTH]


@dataclass(slots=True)
class Part:
    """It holds plain tuples, which pass between processes many times faster than named ones."""

    # A `Row`, the names of the card's fields, and what its heading is sorted by.
    rows: list[tuple[str, ...]] = field(default_factory=list)
    # The text, and its `searchable` form where that differs.
    texts: list[tuple[str, str | None]] = field(default_factory=list)
    # Each card less its text, in MessagePack.
    cards: list[bytes] = field(default_factory=list)
    records: list[bytes] = field(default_factory=list)
    # A card's place in the part, and the cause of one of its problems.
    causes: list[tuple[int, str]] = field(default_factory=list)
    # The number of cards for each facet and value.
    tally: Counter[tuple[str, str]] = field(default_factory=Counter)

    @classmethod
    def of(cls, outcomes: Iterable[Outcome]) -> Self:
        part, origins = cls(), Counter[frozenset[Origin]]()
        for at, outcome in enumerate(outcomes):
            part._add(outcome)
            if problems := outcome.card.problems:
                own = frozenset(map(_origin, problems))
                origins[own] += 1
                part.causes += [(at, cause) for cause in {origin.cause for origin in own}]
        part._count(origins)
        return part

    def _add(self, outcome: Outcome) -> None:
        card = outcome.card
        text, title, cause = card.raw_text, heading(card), ""
        if card.problems:
            worst = max(card.problems, key=lambda problem: _RANKS[problem.weight])
            cause = worst.cause or worst.message
        names = f" {' '.join(dict.fromkeys(map(_NAME, card.fields)))} "
        filing = " ".join(plain_words(title[:_FILING_LENGTH]))
        status, drawer = outcome.status.value, outcome.drawer
        self.rows.append(
            (card.id, status, title, card.grammar, drawer, card.source, cause, names, filing)
        )
        self.texts.append((text, None if text.isascii() else searchable(text)))
        bare = msgspec.structs.replace(card, text="", original=None)
        self.cards.append(msgspec.msgpack.encode(bare))
        self.records.append(outcome.marc)

    def _count(self, origins: Counter[frozenset[Origin]]) -> None:
        for facet in (Facet.STATUS, Facet.GRAMMAR, Facet.DRAWER):
            values = Counter(map(itemgetter(Row._fields.index(facet)), self.rows))
            self.tally.update({(facet.value, value): n for value, n in values.items() if value})
        names = Counter("".join(map(itemgetter(len(Row._fields)), self.rows)).split())
        self.tally.update({(Facet.FIELD.value, name): n for name, n in names.items()})
        for own, cards in origins.items():
            keys = {(NOTE if o.weight is Weight.NOTE else Facet.CAUSE.value, o.cause) for o in own}
            keys |= {(ORIGIN, msgspec.json.encode(origin).decode()) for origin in own}
            self.tally.update(dict.fromkeys(keys, cards))


def _origin(problem: Problem) -> Origin:
    cause = problem.cause or problem.message
    return Origin(cause, str(problem.code), problem.weight, problem.file, problem.line)
