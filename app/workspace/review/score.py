"""Approved cards as the project's regression tests."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from app.engine.card import Card
from app.workspace.project import Project
from app.workspace.rehearsal import Rehearsal
from app.workspace.review import effects, history, trial
from app.workspace.review.fields import Parsed
from app.workspace.review.history import Reviewed
from app.workspace.review.state import Verdict

METHOD = "Measures what the grammars give on the corrected text, without the fields set by hand."


class Value(NamedTuple):
    field: str
    # None on the side that lacks it.
    approved: str | None
    now: str | None


class Marked(NamedTuple):
    """How one approved card comes out."""

    card_id: str
    values: Sequence[Value]
    # With its hand-set fields: whether Execute would leave it approved.
    holds: bool

    @property
    def differences(self) -> list[Value]:
        return [value for value in self.values if value.approved != value.now]


@dataclass
class Tally:
    right: int = 0
    wrong: int = 0
    missing: int = 0
    extra: int = 0

    @property
    def f1(self) -> float:
        """A wrong value counts as one missing and one extra."""
        total = 2 * (self.right + self.wrong) + self.missing + self.extra
        return 2 * self.right / total if total else 1.0

    def count(self, value: Value) -> None:
        if value.approved == value.now:
            self.right += 1
        elif value.now is None:
            self.missing += 1
        elif value.approved is None:
            self.extra += 1
        else:
            self.wrong += 1


@dataclass(frozen=True)
class Score:
    cards: int
    fields: dict[str, Tally]
    total: Tally
    # The IDs of the cards that Execute would put in doubt.
    changed: tuple[str, ...]

    @classmethod
    def of(cls, marked: Sequence[Marked]) -> "Score":
        fields: dict[str, Tally] = {}
        spelling: dict[str, str] = {}
        total = Tally()
        for value in (value for card in marked for value in card.values):
            name = spelling.setdefault(value.field.casefold(), value.field)
            fields.setdefault(name, Tally()).count(value)
            total.count(value)
        changed = tuple(card.card_id for card in marked if not card.holds)
        return cls(len(marked), dict(sorted(fields.items())), total, changed)


def approved(cards: Iterable[Reviewed]) -> list[Reviewed]:
    return [card for card in cards if card.review.verdict is Verdict.APPROVED]


def as_approved(card: Reviewed) -> Card:
    """As it was read then. It remains a test when its source has changed or gone."""
    return Card(card.card_id, card.review.source, card.file, card.entered)


def mark(stages: Rehearsal, card: Reviewed) -> Marked:
    made = trial.run_on(stages, as_approved(card), card.review)
    holds = effects.is_as_approved(made.outcome.card, made.outcome.marc, card.review)
    return Marked(card.card_id, _paired(card.review.approved_fields, made.parsed), holds)


def mark_all(project: Project) -> list[Marked]:
    """On the saved files. Raises if one is broken."""
    stages = Rehearsal.of(project.project_file())
    return [mark(stages, card) for card in approved(history.reviewed(project))]


def _paired(wanted: Parsed, got: Parsed) -> list[Value]:
    values = []
    for key, name in {name.casefold(): name for name, _ in (*got, *wanted)}.items():
        old, new = (Counter(v for n, v in side if n.casefold() == key) for side in (wanted, got))
        values += [Value(name, value, value) for value in (old & new).elements()]
        rest = zip_longest((old - new).elements(), (new - old).elements())
        values += [Value(name, *pair) for pair in rest]
    return values
