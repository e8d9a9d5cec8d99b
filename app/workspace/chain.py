"""A project's dependencies, seen as a chain of stages."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from app.engine import paths, registry
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, UsageError, either
from app.engine.make.dependency import ANY_EXTENSION, Dependency, FileSet, in_order
from app.engine.program import Kind
from app.workspace import layout

SOURCES = FileSet(layout.SOURCES, ANY_EXTENSION)


def new_stage(
    command: str, switches: Mapping[str, str], source: FileSet, others: Sequence[Dependency]
) -> Dependency:
    """A dependency with an ID and a folder in work/ that none of the others has."""
    ids = {other.id for other in others}
    folders = {other.target.identity[0] for other in others}
    base = f"{layout.WORK}/{command.lower()}"
    names = paths.numbered(base)
    folder = next(name for name in names if name not in folders)
    identifier = next(str(number) for number in count(len(ids) + 1) if str(number) not in ids)
    target = FileSet(folder, registry.PROGRAMS[command].extension)
    return Dependency(identifier, command, source, target, dict(switches))


def linked(stages: Iterable[tuple[str, Mapping[str, str]]]) -> list[Dependency]:
    """Each program reads what the one before it wrote; the first reads the sources."""
    chain: list[Dependency] = []
    for command, switches in stages:
        chain.append(new_stage(command, switches, chain[-1].target if chain else SOURCES, chain))
    return chain


def writes(dependency: Dependency) -> Kind | None:
    program = registry.PROGRAMS.get(dependency.command)
    return program.writes if program else None


def main_line(dependencies: Sequence[Dependency]) -> list[Dependency]:
    """The stages that the viewer follows: the longest run from a source to records, or to cards."""
    lines: list[list[Dependency]] = []
    for dependency in in_order(dependencies):
        before = next((line for line in lines if line[-1].feeds(dependency)), [])
        lines.append([*before, dependency])

    def merit(line: list[Dependency]) -> tuple[bool, bool, int]:
        kinds = [writes(dependency) for dependency in line]
        return Kind.CARDS in kinds, kinds[-1] is Kind.RECORDS, len(line)

    return max(lines, key=merit, default=[])


def maker(dependencies: Sequence[Dependency], reader: Dependency) -> Dependency | None:
    return next((other for other in dependencies if other.feeds(reader)), None)


@dataclass(frozen=True)
class Place:
    """Where a stage stands when the chain is drawn."""

    stage: Dependency
    # From 1, as `facit run --upto` takes it.
    number: int
    # How many branches away from the main line.
    depth: int
    # The number of the stage whose files it reads, or 0.
    reads: int


def places(dependencies: Sequence[Dependency]) -> list[Place]:
    """From the drawers to the records. A branch stands straight below the stage that it reads."""
    try:
        main = {stage.id for stage in main_line(dependencies)}
    except FacitError:
        # A chain with no order must still be shown, so that it can be mended.
        return [Place(stage, number, 0, 0) for number, stage in enumerate(dependencies, 1)]
    found: list[Place] = []
    waiting: list[tuple[Dependency, int, int]] = []

    def queue(readers: list[Dependency], depth: int, reads: int) -> None:
        readers.sort(key=lambda stage: stage.id not in main)
        goes_on = bool(readers) and (depth > 0 or readers[0].id in main)
        waiting.extend((stage, depth, reads) for stage in readers[:goes_on])
        waiting.extend((stage, depth + 1, reads) for stage in reversed(readers[goes_on:]))

    queue([stage for stage in dependencies if not maker(dependencies, stage)], 0, 0)
    while waiting:
        stage, depth, reads = waiting.pop()
        found.append(Place(stage, len(found) + 1, depth, reads))
        queue([other for other in dependencies if stage.feeds(other)], depth, len(found))
    return found


def up_to(dependencies: Sequence[Dependency], name: str) -> list[Dependency]:
    """The stage with this number or program, after all the stages that it needs."""
    in_order(dependencies)
    known = {f"{place.number} ({place.stage.command})": place for place in places(dependencies)}
    wanted = name.strip().upper()
    fitting = {
        title: place.stage
        for title, place in known.items()
        if wanted in (str(place.number), place.stage.command)
    }
    if len(fitting) != 1:
        message = f'The chain has {"more than one" if fitting else "no"} stage "{name}".'
        hint = f"Give one of the numbers {either(fitting or known)}." if known else ""
        raise UsageError.of(Code.INVALID_SWITCH, message, hint=hint)
    line = list(fitting.values())
    while before := maker(dependencies, line[0]):
        line.insert(0, before)
    return line


def reader(line: Sequence[Dependency]) -> Dependency | None:
    """The stage after which a card's text is as the user sees it, and corrects it."""
    known = (stage for stage in reversed(line) if stage.command in registry.PROGRAMS)
    return next((stage for stage in known if registry.PROGRAMS[stage.command].settles_text), None)
