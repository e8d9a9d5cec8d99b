"""A series of OCR errors, and what the user decides about it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

from app.engine import atomic, paths
from app.engine.language.strings import quoted
from app.engine.wording import count
from app.workspace.overview import dictionaries, mending
from app.workspace.project import Project

# In config/: a dictionary of the words that the user dismissed.
NOT_ERRORS = "not-errors.tbl"
_NOT_ERRORS_HEAD = b"// These words are not proposed as OCR errors. Remove one to see it again.\n"


@dataclass(frozen=True, slots=True)
class Passage:
    """The text on either side of a word."""

    card_id: str
    before: str
    after: str


@dataclass(frozen=True, slots=True)
class Change:
    wrong: str
    right: str
    # How often each stands in the catalogue.
    times: int
    right_times: int
    passages: tuple[Passage, ...] = ()


@dataclass(frozen=True, slots=True)
class Proposal:
    # A whole word, or the characters that the words of a series share.
    wrong: str
    right: str
    changes: tuple[Change, ...]
    # The SSUB rule that makes exactly these changes in this catalogue, if one rule can.
    pattern: str = ""
    are_years: bool = False

    @property
    def times(self) -> int:
        return sum(change.times for change in self.changes)

    def rules(self, spared: Collection[str] = ()) -> list[str]:
        """The lines for the control file. A pattern cannot spare a word, so it then gives way."""
        changes = [change for change in self.changes if change.wrong not in spared]
        if not changes:
            return []
        times = count(sum(change.times for change in changes), "time")
        comment = f"// OCR read {quoted(self.wrong)} for {quoted(self.right)}, {times}."
        if self.pattern and len(changes) == len(self.changes):
            return [comment, self.pattern]
        return [comment, *(f"word {quoted(c.wrong)} = {quoted(c.right)}" for c in changes)]


def accept(project: Project, proposal: Proposal, spared: Collection[str] = ()) -> Path:
    """Gives the file that got the rules. An SSUB stage is added if the chain has none."""
    path = mending.add_rules(project, proposal.rules(spared))
    if spared:
        dismiss(project, spared)
    return path


def dismiss(project: Project, words: Iterable[str]) -> Path:
    path = paths.confined(paths.resolve(NOT_ERRORS, project.config), project.folder)
    if not path.exists():
        atomic.make_folder(project.config)
        atomic.replace(path, _NOT_ERRORS_HEAD)
    dictionaries.add(project, path, words)
    return path
