"""The figures of the overview. They come from the index's tallies, so no card is read."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

from app.engine.card import Weight
from app.workspace.editing import config_files
from app.workspace.index import Facet, Index, Origin
from app.workspace.outcome import Status
from app.workspace.project import Project


@dataclass(frozen=True, slots=True)
class Cause:
    # Where several rules give one cause: that of the most cards.
    origin: Origin
    cards: int

    @property
    def rule(self) -> str:
        """As "file:line", or "" where no rule is concerned."""
        file, line = self.origin.file, self.origin.line
        return f"{file}:{line}" if file and line else file


@dataclass(frozen=True)
class Standing:
    statuses: dict[Status, int]
    # The cards that have each field. These and the causes come largest first.
    fields: dict[str, int]
    problems: list[Cause]
    notes: list[Cause]

    @classmethod
    def of(cls, index: Index) -> Self:
        origins = {(o.cause, o.weight is Weight.NOTE): o for o in reversed(index.origins())}

        def causes(counts: dict[str, int], are_notes: bool) -> list[Cause]:
            # A build may bring a new cause between two readings of the index.
            found = ((origins.get((cause, are_notes)), cards) for cause, cards in counts.items())
            return [Cause(origin, cards) for origin, cards in found if origin]

        statuses = index.counts(Facet.STATUS)
        return cls(
            {status: statuses.get(status, 0) for status in Status},
            index.counts(Facet.FIELD),
            causes(index.counts(Facet.CAUSE), False),
            causes(index.notes(), True),
        )

    @property
    def total(self) -> int:
        return sum(self.statuses.values())


def share(part: int, whole: int) -> str:
    """Never rounded to none or to all, which would hide the few cards that differ."""
    if 0 < part * 100 < whole:
        return "<1%"
    if whole * 99 < part * 100 < whole * 100:
        return ">99%"
    return f"{part / max(whole, 1):.0%}"


def rule_file(project: Project, cause: Cause) -> Path | None:
    """A problem knows only its file's name. The file nearest to config/ is taken."""
    name = cause.origin.file.casefold()
    found = [path for path in config_files.listed(project) if path.name.casefold() == name]
    return min(found, key=lambda path: len(path.parts), default=None)
