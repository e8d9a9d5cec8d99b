"""The approved cards, run through the whole chain as it is being edited."""

import time
from dataclasses import dataclass, field

from app.engine.card import Card
from app.engine.make.projectfile import ProjectFile
from app.workspace import rehearsal
from app.workspace.lab import bench
from app.workspace.project import Project
from app.workspace.rehearsal import Rehearsal
from app.workspace.review import effects, history, score
from app.workspace.review.history import Reviewed
from app.workspace.review.score import Marked, Score


@dataclass
class Reviews:
    """A project's reviews, and what the last version of its files has made of the approved."""

    by_id: dict[str, Reviewed]
    approved: list[Reviewed]
    _stages: Rehearsal | None = None
    _marked: list[Marked] = field(default_factory=list)

    def corrected(self, card: Card) -> Card:
        """With the text that it has now, though that may still await Execute."""
        if card.id not in self.by_id:
            return card
        card = rehearsal.uncorrected(card)
        effects.correct_text(card, self.by_id[card.id].review)
        return card

    def score(
        self, plan: ProjectFile, unsaved: bench.Unsaved, deadline: float
    ) -> tuple[Score | None, int]:
        """So far, and how many cards there was no time for. None if a stage has errors."""
        stages = bench.whole_chain(plan, unsaved) if self.approved else None
        if stages is None:
            return None, 0
        if self._stages is None or not bench.are_same(stages, self._stages):
            self._stages, self._marked = stages, []
        for card in self.approved[len(self._marked) :]:
            self._marked.append(score.mark(stages, card))
            if time.monotonic() >= deadline:
                break
        return Score.of(self._marked), len(self.approved) - len(self._marked)


# In this process: those of the last project, until something more is done in review.
_known: dict[object, Reviews] = {}


def of(project: Project) -> Reviews:
    key = project.folder, history.last_number(project)
    if key not in _known:
        _known.clear()
        cards = history.reviewed(project)
        _known[key] = Reviews({card.card_id: card for card in cards}, score.approved(cards))
    return _known[key]
