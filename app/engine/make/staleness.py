"""What a step has left to do. Building and surveying both ask here, so they cannot disagree."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from app.engine.make import units
from app.engine.make.dependency import FileSet
from app.engine.make.steps import Step
from app.engine.make.targets import Targets
from app.engine.make.units import Unit
from app.engine.recipe import digest_of
from app.engine.stages import Amendment, SequenceStage

PART_MARK = "~"


def _no_amendment(files: FileSet, name: str) -> None:
    return None


@dataclass(frozen=True)
class Givens:
    """What the user has said of the cards, apart from the control files."""

    # Code pages, by the name of the drawer.
    encodings: Mapping[str, str] = field(default_factory=dict)
    # For the card file with this name among these files.
    amendment: Callable[[FileSet, str], Amendment | None] = _no_amendment


@dataclass
class Backlog:
    # What is to be read again, each with the key of its targets.
    stale: list[tuple[Unit, str]] = field(default_factory=list)
    # The targets that can stay as they are.
    fresh: list[Path] = field(default_factory=list)


def backlog(step: Step, targets: Targets, givens: Givens, *, force: bool = False) -> Backlog:
    found = Backlog()
    list_units = units.drawers_in if step.cuts_drawers else units.files_in
    for unit in list_units(step.source, step.dependency.source.extension):
        files = [step.target_of(unit.name)]
        if step.cuts_drawers:
            content = targets.digest_of_all(unit.path, unit.files)
            key = digest_of(step.key, givens.encodings.get(unit.name, ""), content)
            parts = targets.finished(targets.name(files[0]), key)
            files = [step.target_of(part_name(unit.name, at)) for at in range(parts)]
        else:
            amendment = givens.amendment(step.dependency.source, unit.name)
            sides = neighbours(unit) if isinstance(step.stage, SequenceStage) else ()
            versions = (targets.version(path) for path in (unit.path, *sides) if path)
            key = key_of(step, amendment, *versions)
        if not force and files and all(targets.is_fresh(file, key) for file in files):
            found.fresh += files
        else:
            found.stale.append((unit, key))
    return found


def key_of(step: Step, amendment: Amendment | None, *versions: str) -> str:
    """Of the target that a step makes of input files with these versions."""
    return digest_of(step.key, amendment.digest if amendment else "", *versions)


def present(step: Step, targets: Targets) -> list[Path]:
    """The files among the step's targets, less any that were made beside the chain."""
    files = (unit.path for unit in units.files_in(step.target, step.dependency.target.extension))
    return [file for file in files if (made := targets.made(file)) is None or made.origin]


def part_name(drawer: str, part: int) -> str:
    return f"{drawer}{PART_MARK}{part + 1:05}" if part else drawer


def drawer_and_part(name: str) -> tuple[str, int]:
    drawer, mark, number = name.rpartition(PART_MARK)
    return (drawer, int(number) - 1) if mark and number.isdecimal() else (name, 0)


def neighbours(unit: Unit) -> tuple[Path | None, Path | None]:
    """The files that hold the cards before and after this file's, in the same drawer."""
    drawer, part = drawer_and_part(unit.path.stem)
    earlier, later = (unit.path.with_stem(part_name(drawer, at)) for at in (part - 1, part + 1))
    return earlier if part and earlier.is_file() else None, later if later.is_file() else None
