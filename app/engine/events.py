"""What long work tells whoever is waiting for it."""

from collections.abc import Callable
from dataclasses import dataclass

from app.engine.diagnostics import Diagnostic


@dataclass(frozen=True, slots=True)
class Progress:
    title: str
    done: int
    total: int
    # The dependency's ID, or "" for work that is no stage of the chain.
    stage: str = ""


@dataclass(frozen=True, slots=True)
class Printed:
    """Text from FFORM's `print`."""

    text: str


@dataclass(frozen=True, slots=True)
class StageDone:
    stage: str
    command: str
    files_made: int
    files_fresh: int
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


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
