"""Who gives cards their IDs: the control file's counter, or a project's register."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Protocol

from app.engine.card import Card
from app.engine.programs.w2int import IdSequence


class Numbering(Protocol):
    def number(
        self, drawer: str, read: Callable[[], Iterator[Card]], sequence: IdSequence
    ) -> Iterator[Card]:
        """The cards that `read` gives, each with its ID and the day that it was entered."""


class CounterFile:
    """The guide's way: count on from the control file, and write the next ID back to it."""

    def __init__(self) -> None:
        self._advanced: dict[str, IdSequence] = {}

    def number(
        self, drawer: str, read: Callable[[], Iterator[Card]], sequence: IdSequence
    ) -> Iterator[Card]:
        sequence = self._advanced.get(sequence.file, sequence)
        start, entered, count = sequence.start, today(), 0
        for card in read():
            card.id, card.entered = sequence.spell(start + count * sequence.step), entered
            count += 1
            yield card
        self._advanced[sequence.file] = sequence.advanced(count)


def today() -> str:
    return f"{date.today():%Y%m%d}"
