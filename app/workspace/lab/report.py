"""What the lab is asked and what it answers: plain data, to pass between processes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from app.engine.diagnostics import Diagnostic
from app.engine.trace import Range
from app.workspace.review.score import Score


@dataclass(frozen=True, slots=True)
class Trial:
    """One rule, to be tried on a stretch of the text that the chosen card shows."""

    rule: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Request:
    path: str
    unsaved: Mapping[str, str] = field(default_factory=dict)
    size: int = 200
    # The IDs of cards to add to the sample.
    extra: tuple[str, ...] = ()
    chosen: str = ""
    trial: Trial | None = None


class Measure(Enum):
    """What counts as a hit."""

    MATCHED = auto()
    ALTERED = auto()
    WORDS_TAKEN = auto()
    WRITTEN = auto()


class Verdict(Enum):
    HIT = auto()
    # A hit, with a reason for doubt.
    DOUBT = auto()
    # The stage had nothing to do, which is no fault.
    PASSED = auto()
    # The grammar does not match the card as it stands, but does after a repair.
    REPAIRED = auto()
    FAILED = auto()
    BLANK = auto()

    @property
    def is_hit(self) -> bool:
        return self in (Verdict.HIT, Verdict.DOUBT)


class Change(Enum):
    """Against the saved files. In the order of the list."""

    LOST = auto()
    GAINED = auto()
    CHANGED = auto()
    SAME = auto()


class Row(NamedTuple):
    id: str
    verdict: Verdict
    change: Change
    # The names of what changed, or else the card's first words.
    note: str


class Difference(NamedTuple):
    name: str
    # None where that version lacks the value.
    saved: str | None
    now: str | None


class Caption(Enum):
    CARD = auto()
    BEFORE = auto()
    AFTER = auto()
    OUTPUT = auto()
    LABEL = auto()


class Ink(Enum):
    FIELD = auto()
    REMOVED = auto()
    ADDED = auto()
    # As far as a grammar fitted, and the place where it stopped.
    REACHED = auto()
    STUCK = auto()


class Stretch(NamedTuple):
    start: int
    end: int
    ink: Ink
    field: str = ""


class Pane(NamedTuple):
    caption: Caption
    text: str
    # Each before those that lie inside it.
    stretches: tuple[Stretch, ...] = ()


class Place(NamedTuple):
    file: str
    line: int
    column: int = 1


class Node(NamedTuple):
    """A line of the tree. Its parent is the nearest earlier node of less depth."""

    name: str
    field: str
    value: str
    # In the first pane.
    ranges: tuple[Range, ...] = ()
    depth: int = 0
    place: Place | None = None


class Remark(NamedTuple):
    verdict: Verdict
    text: str
    place: Place | None = None


@dataclass(frozen=True, slots=True)
class Detail:
    """All that is shown of the chosen card."""

    panes: tuple[Pane, ...]
    remarks: tuple[Remark, ...] = ()
    nodes: tuple[Node, ...] = ()
    # Those that can be tried on a selection.
    rules: tuple[str, ...] = ()


class Obstacle(Enum):
    """Why there is nothing to show."""

    NOT_READ = auto()
    NO_PREVIEW = auto()
    NO_CARDS = auto()


class Caveat(Enum):
    # The grammar is tried on every card, since no control file chooses cards for it.
    NOT_NAMED = auto()
    # The saved files have errors, so there is nothing to compare with.
    NO_BASELINE = auto()
    # Some cards were read from the sources, without the stages that come before W2INT.
    NOT_CONVERTED = auto()


@dataclass(frozen=True, slots=True)
class Report:
    command: str = ""
    obstacle: Obstacle | None = None
    measure: Measure = Measure.MATCHED
    rows: tuple[Row, ...] = ()
    # Cards for which there was no time. The same request goes on with them.
    waiting: int = 0
    caveats: tuple[Caveat, ...] = ()
    # Of `Request.extra`.
    unknown: tuple[str, ...] = ()
    # If there are any, the rest is about the last version that had none.
    errors: tuple[Diagnostic, ...] = ()
    chosen: str = ""
    detail: Detail | None = None
    differences: tuple[Difference, ...] = ()
    # Of the edited files on the approved cards, if there are any and the whole chain can run.
    score: Score | None = None

    @property
    def hits(self) -> int:
        return sum(row.verdict.is_hit for row in self.rows)

    @property
    def tried(self) -> int:
        return sum(row.verdict is not Verdict.BLANK for row in self.rows)

    @property
    def is_compared(self) -> bool:
        return Caveat.NO_BASELINE not in self.caveats

    def count(self, change: Change) -> int:
        return sum(row.change is change for row in self.rows)
