"""Sparing a stage the cards that came to it unchanged, in a file where others have changed.

A build notes which cards differ in each file that it replaces. Nothing of this is stored, so a
build that was stopped merely does whole files again.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from operator import eq
from pathlib import Path

from app.engine import batches
from app.engine.batches import Earlier
from app.engine.codes import Code
from app.engine.diagnostics import file_errors
from app.engine.make import staleness
from app.engine.make.steps import Step
from app.engine.make.targets import Targets
from app.engine.make.units import Unit
from app.engine.stages import Amendment, CardStage


@dataclass
class Reuse:
    targets: Targets
    # For each file: the version that it had, and for each card whether it is still the same.
    _replaced: dict[Path, tuple[str, bytes]] = field(default_factory=dict)

    @contextmanager
    def replacing(self, path: Path) -> Iterator[None]:
        """Round the publishing of a card file."""
        before, version = self._cards(path), self.targets.version(path)
        yield
        if before and len(after := self._cards(path)) == len(before):
            self._replaced[path] = version, bytes(map(eq, before, after))

    def earlier(self, step: Step, unit: Unit, amendment: Amendment | None) -> Earlier | None:
        """What the step made of the file that `unit` has just replaced, if that still holds."""
        version, is_same = self._replaced.get(unit.path, ("", b""))
        if not any(is_same) or not isinstance(step.stage, CardStage):
            return None
        target = step.target_of(unit.name)
        if not self.targets.is_fresh(target, staleness.key_of(step, amendment, version)):
            return None
        cards = self._cards(target)
        return Earlier(b"\n".join(cards), is_same) if len(cards) == len(is_same) else None

    def _cards(self, path: Path) -> list[bytes]:
        """The lines of a file that is one batch, and that nobody has edited. Else none."""
        made = self.targets.made(path)
        if not made or made.cards > batches.BATCH_CARDS or not self.targets.is_as_made(path):
            return []
        with file_errors(Code.READ_INPUT, "read", path):
            return path.read_bytes().split(b"\n")[1:-1]
