"""A project's dependencies, seen as a chain of stages."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from app.engine import registry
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
    names = (f"{base}-{number}" if number > 1 else base for number in count(1))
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
