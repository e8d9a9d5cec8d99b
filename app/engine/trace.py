"""Which characters of one card became which field, and which part of the output."""

from collections.abc import Iterable
from dataclasses import dataclass

from app.engine.card import Card

# Fields are told apart by their index in `Card.fields`; this stands for `Card.text`.
TEXT = -1

Range = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Edit:
    """The characters from `start` to `end` gave way to `length` others."""

    start: int
    end: int
    length: int


@dataclass(frozen=True, slots=True)
class Written:
    """FFORM's output from `start` to `end` came from the field with this index."""

    start: int
    end: int
    field: int


class Trace:
    """Stages report their changes here, when one card is run again for the viewer."""

    def __init__(self, card: Card) -> None:
        # For each character of each field, the stretch of the first text that it stands for.
        self._origins: dict[int, list[Range | None]] = {
            TEXT: [(at, at + 1) for at in range(len(card.text))]
        }
        self.written: list[Written] = []

    def edited(self, field: int, edits: Iterable[Edit]) -> None:
        """Record one pass over a field: ascending edits, placed in the value before the pass."""
        before = self._origins.get(field)
        if before is None:
            return
        after: list[Range | None] = []
        done = 0
        for edit in edits:
            after += before[done : edit.start]
            replaced = before[edit.start : edit.end]
            known = [origin for origin in replaced if origin]
            if len(replaced) == edit.length:
                after += replaced
            else:
                after += [(min(known)[0], max(known)[1]) if known else None] * edit.length
            done = edit.end
        self._origins[field] = after + before[done:]

    def derived(self, field: int, parent: int, pieces: Iterable[Range]) -> None:
        """Record a new field: these pieces of `parent` as it is now, joined by one character."""
        if (source := self._origins.get(parent)) is not None:
            joined = [origin for start, end in pieces for origin in (None, *source[start:end])]
            self._origins[field] = joined[1:]

    def origin(self, field: int) -> list[Range]:
        """The stretches of the card's first text that a field came from."""
        ranges: list[Range] = []
        for start, end in sorted(filter(None, self._origins.get(field, []))):
            if ranges and start <= ranges[-1][1]:
                ranges[-1] = (ranges[-1][0], max(end, ranges[-1][1]))
            else:
                ranges.append((start, end))
        return ranges
