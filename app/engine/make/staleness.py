"""What a step has left to do. Building and surveying both ask here, so they cannot disagree."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from app.engine.make import units
from app.engine.make.steps import Step
from app.engine.make.targets import Targets
from app.engine.make.units import Unit
from app.engine.recipe import digest_of

PART_MARK = "~"


@dataclass
class Backlog:
    # What is to be read again, each with the key of its targets.
    stale: list[tuple[Unit, str]] = field(default_factory=list)
    # The targets that can stay as they are.
    fresh: list[Path] = field(default_factory=list)


def backlog(
    step: Step, targets: Targets, encodings: Mapping[str, str], *, force: bool = False
) -> Backlog:
    """`encodings` holds the code pages that the user has set, by the name of the drawer."""
    found = Backlog()
    list_units = units.drawers_in if step.cuts_drawers else units.files_in
    for unit in list_units(step.source, step.dependency.source.extension):
        files = [step.target_of(unit.name)]
        if step.cuts_drawers:
            content = targets.digest_of_all(unit.path, unit.files)
            key = digest_of(step.key, encodings.get(unit.name, ""), content)
            parts = targets.finished(targets.name(files[0]), key)
            files = [step.target_of(part_name(unit.name, at)) for at in range(parts)]
        else:
            key = digest_of(step.key, targets.version(unit.path))
        if not force and files and all(targets.is_fresh(file, key) for file in files):
            found.fresh += files
        else:
            found.stale.append((unit, key))
    return found


def present(step: Step, targets: Targets) -> list[Path]:
    """The files among the step's targets, less any that were made beside the chain."""
    files = (unit.path for unit in units.files_in(step.target, step.dependency.target.extension))
    return [file for file in files if (made := targets.made(file)) is None or made.origin]


def part_name(drawer: str, part: int) -> str:
    return f"{drawer}{PART_MARK}{part + 1:05}" if part else drawer
