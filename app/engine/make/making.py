"""What every way of running a step needs: drafts for its targets, and someone to tell."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from app.engine import atomic, paths
from app.engine.batches import Piece
from app.engine.card import Weight
from app.engine.codes import Code
from app.engine.events import Listener, Progress
from app.engine.journal import Journal, about_cards
from app.engine.make.steps import Step
from app.engine.make.targets import Counts, Targets


@dataclass
class Making:
    """One step, while it runs."""

    step: Step
    targets: Targets
    listen: Listener
    # Nothing is written outside this folder. None where the user trusts the project.
    bounds: Path | None
    # Whether a viewer shows each card's problems, so that they need not be told.
    has_viewer: bool
    # Whether OCR comes next, and will read each image or say why it cannot.
    feeds_ocr: bool = False
    made: list[Path] = field(default_factory=list)
    counts: Counts = field(default_factory=Counts)
    # The cards of the file in hand that fail only for want of that OCR.
    _awaiting: int = 0

    def draft(self, name: str) -> atomic.Draft:
        target = self.step.target_of(name)
        if self.bounds:
            paths.confined(target.parent, self.bounds)
        atomic.make_folder(target.parent)
        return atomic.Draft(target)

    def publish(
        self,
        draft: atomic.Draft,
        key: str,
        origin: str,
        counts: Counts,
        pieces: Sequence[Piece] = (),
    ) -> None:
        counts = replace(counts, failed=counts.failed - self._awaiting)
        self._awaiting = 0
        self.targets.publish(draft, key, origin, pieces, counts)
        self.made.append(draft.path)
        self.counts += counts

    def advance(self, done: int, total: int) -> None:
        dependency = self.step.dependency
        self.listen(Progress(dependency.command, min(done, total), total, dependency.id))

    def tell(self, pieces: Sequence[Piece], source: Path, journal: Journal) -> None:
        for piece in pieces:
            if self.feeds_ocr and any(each.code == Code.UNREAD_IMAGE for each in piece.problems):
                rest = [each for each in piece.problems if each.code != Code.UNREAD_IMAGE]
                piece = Piece(piece.card, piece.size, rest)
                self._awaiting += all(each.weight is not Weight.FAILURE for each in rest)
            for diagnostic in about_cards(piece, str(source)) if piece.problems else ():
                if not journal.error(diagnostic) and not (self.has_viewer and piece.card):
                    self.listen(journal.reworded(diagnostic))
