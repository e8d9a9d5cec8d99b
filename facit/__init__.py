"""The Python API of Facit Workbench. What this package offers keeps working in later releases.

import facit

project = facit.Project.create("theses", template="dissertations")
project.add("drawer-1")
project.execute()
project.export("theses.mrc")
"""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Self

from app import __version__
from app.engine.diagnostics import FacitError
from app.workspace import drawers, execution, export, project
from app.workspace.editing import checking
from app.workspace.index import Index
from app.workspace.outcome import Status
from app.workspace.projects import creation, templates

__all__ = ["FacitError", "Project", "__version__", "check"]

_Path = str | os.PathLike[str]


class Project:
    """A project's folder. Whatever cannot be done raises `FacitError`."""

    def __init__(self, folder: _Path) -> None:
        """Open a project that exists."""
        self._project = project.Project.open(Path(folder))

    @classmethod
    def create(
        cls,
        folder: _Path,
        *,
        template: str,
        values: Mapping[str, str] | None = None,
        samples: bool = False,
    ) -> Self:
        """Make a project. `values` are the library's own, such as `{"Country": "CH"}`."""
        creation.create(Path(folder), templates.find(template), values=values, samples=samples)
        return cls(folder)

    @property
    def folder(self) -> Path:
        return self._project.folder

    def add(self, *paths: _Path, encoding: str = "") -> list[str]:
        """Copy files or folders of cards into the project. Gives the warnings."""
        added = drawers.add(self._project, [Path(path) for path in paths], encoding)
        return [str(warning) for warning in added.warnings]

    def execute(
        self, *, jobs: int | None = None, force: bool = False, scheduler: str | None = None
    ) -> dict[str, int]:
        """Rebuild what is out of date. Gives the number of cards with each status.

        With the address of a Dask `scheduler`, the work is done by its cluster.
        """
        summary = execution.execute(
            self._project, jobs=jobs, force=force, scheduler=scheduler or ""
        )
        return {status.value: summary.statuses.get(status, 0) for status in Status}

    def cards(self) -> Iterator[dict[str, Any]]:
        """Each card as `facit cards` prints it, in the order of the sources."""
        with Index(self.folder) as index:
            for outcome in index.outcomes():
                yield outcome.as_json()

    def export(
        self, path: _Path, *, format: str = "", encoding: str = "", table: _Path = ""
    ) -> int:
        """Write the records, in a named format or that of the ending. Gives their number.

        `encoding` is a character set. `table` is a conversion table, such as "unimarc-to-marc21".
        """
        result = export.export(
            self._project, Path(path), format, encoding=encoding, table=str(table)
        )
        return result.records


def check(path: _Path, *, language: str = "") -> list[str]:
    """The errors in a control file, each as `FILE:LINE:COL: ERR-nnnn: message`."""
    return [str(found) for found in checking.check(Path(path), language) if found.is_error]
