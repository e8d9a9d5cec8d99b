"""What the problems list leads to: the cards that need a look, and the files with faults."""

from array import array
from pathlib import Path

from app.engine.diagnostics import Diagnostic
from app.workspace import layout
from app.workspace.index import Facet, Index, Query
from app.workspace.outcome import Status
from app.workspace.project import Project

STATUSES = (Status.FAILED, Status.REVIEW)


def count(index: Index) -> int:
    counts = index.counts(Facet.STATUS)
    return sum(counts.get(status, 0) for status in STATUSES)


def find(project_folder: Path) -> "array[int]":
    """Their numbers in the index, the failed cards first."""
    numbers = array("q")
    with Index(project_folder) as index:
        for status in STATUSES:
            numbers += index.find(Query(status=status.value))
    return numbers


def control_file(project: Project, found: Diagnostic) -> Path | None:
    """The file that a message is about, unless it holds cards or records, which no editor opens."""
    path = project.config / found.file
    bulk = (project.folder / name for name in (layout.SOURCES, layout.WORK, layout.OUTPUT))
    if any(path.is_relative_to(folder) for folder in bulk):
        return None
    is_text = found.span is not None or path.is_relative_to(project.config)
    return path if is_text and path.is_file() else None
