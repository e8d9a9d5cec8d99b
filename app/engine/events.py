"""What long work tells whoever is waiting for it."""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

from app.engine.diagnostics import Diagnostic
from app.engine.wording import count, duration


@dataclass(frozen=True, slots=True)
class Progress:
    title: str
    done: int
    total: int
    # The dependency's ID, or "" for work that is no stage of the chain.
    stage: str = ""
    # Whether `done` and `total` are numbers of cards, and so worth showing.
    counts_cards: bool = False
    seconds_left: float | None = None

    @property
    def detail(self) -> str:
        """Such as "1,200 of 50,000 cards, about 9 h 40 min left"."""
        parts = [f"{self.done:,} of {count(self.total, 'card')}"] if self.counts_cards else []
        if self.seconds_left:
            parts.append(f"about {duration(self.seconds_left)} left")
        return ", ".join(parts)


class Pace:
    """How fast work has gone of late. Only what was really done is to be counted."""

    _REMEMBERED = 1000

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._times = deque([clock()], self._REMEMBERED)

    def tick(self) -> None:
        self._times.append(self._clock())

    def seconds_for(self, items: int) -> float | None:
        done = len(self._times) - 1
        return items * (self._times[-1] - self._times[0]) / done if done else None


@dataclass(frozen=True, slots=True)
class Printed:
    """Text from FFORM's `print`."""

    text: str


@dataclass(frozen=True, slots=True)
class StageDone:
    stage: str
    command: str
    files_made: int
    # In the files that were made.
    cards: int
    seconds: float
    # Among those cards, by this stage.
    failed: int = 0
    doubted: int = 0

    def __str__(self) -> str:
        if not self.files_made:
            return f"{self.command}: up to date"
        work = count(self.cards, "card") if self.cards else count(self.files_made, "file")
        troubles = {"failed": self.failed, "doubted": self.doubted}
        rest = "".join(f", {cards:,} {how}" for how, cards in troubles.items() if cards)
        return f"{self.command}: {work} in {self.seconds:.1f} s{rest}"


Event = Progress | Printed | StageDone | Diagnostic
Listener = Callable[[Event], object]


def ignore(event: Event) -> None:
    """The listener of a caller that only wants the result."""
