"""Dependencies: which program makes which files from which, and in what order."""

import posixpath
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Span

ANY_EXTENSION = "*"


@dataclass(frozen=True, slots=True)
class FileSet:
    """All the files with one extension in one folder."""

    folder: str
    extension: str

    @property
    def identity(self) -> tuple[str, str]:
        folder = posixpath.normpath(self.folder.replace("\\", "/"))
        return folder.casefold(), self.extension.casefold()

    def __str__(self) -> str:
        return f"{self.folder}/*.{self.extension}"


@dataclass(frozen=True)
class Dependency:
    id: str
    # A program's name, in capitals.
    command: str
    source: FileSet
    target: FileSet
    switches: Mapping[str, str] = field(default_factory=dict)
    # Words that are no switches; only an outside program takes any.
    arguments: tuple[str, ...] = ()
    # Where project.mak states it.
    file: str = field(default="", compare=False)
    span: Span | None = field(default=None, compare=False)

    def error(self, code: Code, message: str, hint: str = "") -> FacitError:
        return FacitError(Diagnostic(code, message, self.file, self.span, hint))

    def feeds(self, other: "Dependency") -> bool:
        return self.target.identity == other.source.identity


def in_order(dependencies: Sequence[Dependency]) -> list[Dependency]:
    """Each dependency after the one that makes its source."""
    makers: dict[tuple[str, str], int] = {}
    for at, dependency in enumerate(dependencies):
        if makers.setdefault(dependency.target.identity, at) != at:
            rival = dependencies[makers[dependency.target.identity]]
            message = f"{rival.command} and {dependency.command} both make {dependency.target}."
            raise dependency.error(Code.DEPENDENCY, message, "Give each a target of its own.")
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for at, dependency in enumerate(dependencies):
        maker = makers.get(dependency.source.identity)
        sorter.add(at, *([] if maker is None else [maker]))
    try:
        return [dependencies[at] for at in sorter.static_order()]
    except CycleError as error:
        cycle = [dependencies[at] for at in error.args[1]]
        steps = " -> ".join(f"{step.command} ({step.target})" for step in cycle)
        raise cycle[0].error(Code.CYCLE, f"The dependencies form a cycle: {steps}.") from None
