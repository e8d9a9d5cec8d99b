"""One card with its corrections, run through the current files. No Execute is needed."""

from collections.abc import Sequence
from dataclasses import dataclass

import msgspec

from app.engine.card import Card
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.programs.dec.control import Decomposer
from app.engine.trace import Trace
from app.workspace import rehearsal
from app.workspace.index import Index
from app.workspace.outcome import Outcome, reviewed
from app.workspace.project import Project
from app.workspace.rehearsal import Rehearsal
from app.workspace.review import effects, fields
from app.workspace.review.fields import Line, Parsed
from app.workspace.review.state import Review, Verdict
from app.workspace.viewer import provenance
from app.workspace.viewer.provenance import Links


@dataclass(frozen=True, slots=True)
class Trial:
    # The fields as the grammars gave them.
    parsed: Parsed
    lines: Sequence[Line]
    # Before any verdict, so that an excluded card still shows what it would give.
    outcome: Outcome
    links: Links
    # The fields for text that no grammar could read, in small letters.
    unread: frozenset[str]

    def under(self, review: Review) -> Outcome:
        """With this review's verdict."""
        card, marc = rehearsal.copy_of(self.outcome.card), self.outcome.marc
        if review.verdict is Verdict.EXCLUDED:
            effects.correct_fields(card, Review(verdict=review.verdict))
            marc = b""
        return reviewed(Outcome(card, self.outcome.status, marc), review)


def card_as_read(index: Index, card_id: str) -> Card:
    """Without any correction."""
    number = index.number_of(card_id)
    stored = None if number is None else index.outcome(number)
    if stored is None:
        message = f'The last Execute gave no card with the ID "{card_id}".'
        raise FacitError.of(Code.INVALID_VALUE, message, hint="Execute the project, and try again.")
    return rehearsal.uncorrected(stored.card)


def run(project: Project, card: Card, review: Review) -> Trial:
    """`card` is as it was read. Raises if a control file is broken."""
    return run_on(Rehearsal.of(project.project_file()), card, review, traced=True)


def run_on(stages: Rehearsal, card: Card, review: Review, *, traced: bool = False) -> Trial:
    card, review = rehearsal.copy_of(card), msgspec.structs.replace(review, verdict=Verdict.NONE)
    effects.correct_text(card, review)
    trace = Trace(card) if traced else None
    passage = stages.passage(card, review, trace)
    lines = fields.merged(passage.parsed, review)
    links = provenance.links_of(passage, lines, trace) if trace else Links()
    settings = [stage.recovery for _, stage in stages.stages if isinstance(stage, Decomposer)]
    unread = frozenset(each.unread.casefold() for each in settings)
    return Trial(passage.parsed, lines, passage.outcome, links, unread)
