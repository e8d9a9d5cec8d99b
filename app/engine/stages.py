"""The shapes that a compiled control file can take.

A stage works on what it is handed. Files, batches, processes and progress are not its concern.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Protocol

from app.engine.card import Card, Problem
from app.engine.trace import Trace


class CardStage(ABC):
    """Cards in, cards out. One card's result never depends on another card."""

    @abstractmethod
    def process(self, card: Card, trace: Trace | None = None) -> None:
        """Change `card` in place. What cannot be done becomes a problem of the card."""

    def warm_up(self) -> None:  # noqa: B027 - most stages have nothing to do
        """Many cards are coming: do now what would otherwise wait until it is sure to pay."""


class SequenceStage(ABC):
    """Cards in, as many cards out. A card's result may depend on its neighbours in the drawer."""

    # How many cards away such a neighbour can be.
    REACH = 20

    @abstractmethod
    def process(self, cards: Sequence[Card]) -> None:
        """Change the cards in place. Some at either end are there only as neighbours."""


class Amendment(Protocol):
    """Changes that the user made to some cards of one file. They are applied as it is read."""

    @property
    def digest(self) -> str: ...

    def apply(self, card: Card) -> None: ...


class Console(Protocol):
    def print(self, text: str) -> None: ...

    def input(self) -> str | None:
        """A line from the user, or None where nobody can answer."""


class FormatStage(ABC):
    """Cards in, text out: `start`, then `format` for each card of one file, then `finish`."""

    @abstractmethod
    def start(self, console: Console) -> str:
        """Forget any earlier file, and give the text before the first card."""

    @abstractmethod
    def format(self, card: Card, trace: Trace | None = None) -> str:
        """The card's text. Where it cannot be made: "", and a problem added to the card."""

    @abstractmethod
    def finish(self) -> str:
        """The text after the last card."""


@dataclass(slots=True)
class Findings:
    """What a byte stage noticed in one piece of its input."""

    # The line of the input file on which the piece starts, for messages.
    first_line: int = 1
    problems: list[Problem] = field(default_factory=list)
    # How often each character number had no entry in the table.
    unmatched: Counter[int] = field(default_factory=Counter)


class ByteStage(ABC):
    """Bytes in, bytes out. A piece is a whole file, or the part of it that one card gave."""

    @abstractmethod
    def convert(self, data: bytes, findings: Findings) -> bytes: ...
