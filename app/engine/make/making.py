"""What every way of running a step needs: drafts for its targets, and someone to tell."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from app.engine import atomic, paths
from app.engine.batches import Piece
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
    made: list[Path] = field(default_factory=list)
    counts: Counts = field(default_factory=Counts)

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
        self.targets.publish(draft, key, origin, pieces, counts)
        self.made.append(draft.path)
        self.counts += counts

    def advance(self, done: int, total: int) -> None:
        dependency = self.step.dependency
        self.listen(Progress(dependency.command, min(done, total), total, dependency.id))

    def tell(self, pieces: Sequence[Piece], source: Path, journal: Journal) -> None:
        for piece in pieces:
            for diagnostic in about_cards(piece, str(source)) if piece.problems else ():
                if not journal.error(diagnostic) and not (self.has_viewer and piece.card):
                    self.listen(journal.reworded(diagnostic))
