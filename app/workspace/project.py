"""A project: one folder, with its database."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from filelock import FileLock, Timeout
from sqlalchemy import delete, select
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Session

from app.engine import paths
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors
from app.engine.make import projectfile
from app.engine.make.dependency import Dependency, FileSet
from app.engine.make.projectfile import ProjectFile
from app.models import database
from app.models.tables import DependencyRow, ProjectRow, SwitchRow
from app.workspace import layout

_LOCK_PATIENCE = 1.0


class Project:
    """Holds nothing open, so it needs no closing and may be used from any thread."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.database_file = self.folder / layout.DATABASE
        self.config = self.folder / layout.CONFIG
        self.sources = self.folder / layout.SOURCES
        self._engine = database.connect(self.database_file)

    def __reduce__(self) -> tuple[type[Self], tuple[Path]]:
        """A project can be handed to a worker process."""
        return type(self), (self.folder,)

    @classmethod
    def open(cls, path: Path) -> Self:
        """`path` is the project's folder, or its project.db."""
        project = cls(path.parent if path.name == layout.DATABASE and path.is_file() else path)
        if not project.database_file.is_file():
            why = f"it has no {layout.DATABASE}" if path.exists() else "there is no such folder"
            raise FacitError.of(Code.PROJECT, f"This is not a project: {why}.", path)
        paths.confined(project.database_file, project.folder)
        project._bring_up_to_date()
        return project

    def _bring_up_to_date(self) -> None:
        with self.database_errors():
            revision = database.revision(self._engine)
            if revision == database.REVISION:
                return
            if revision is None:
                message = "This is not a project's database."
                raise FacitError.of(Code.PROJECT, message, self.database_file)
            if not database.is_known(revision):
                message = "This project was saved by a newer version of Facit Workbench."
                hint = "It has not been touched. Install the newer version to open it."
                raise FacitError.of(Code.PROJECT, message, self.folder, hint)
            with self.lock():
                database.upgrade(self._engine)

    @contextmanager
    def database_errors(self) -> Iterator[None]:
        try:
            yield
        except DBAPIError as error:
            message = f"The project's database could not be used: {error.orig}."
            raise FacitError.of(Code.PROJECT, message, self.database_file) from error

    @contextmanager
    def reading(self) -> Iterator[Session]:
        with self.database_errors(), Session(self._engine) as session:
            yield session

    @contextmanager
    def writing(self) -> Iterator[Session]:
        """One transaction, committed when the block ends."""
        engine = self._engine.execution_options(writes=True)
        with self.database_errors(), Session(engine) as session, session.begin():
            yield session

    @contextmanager
    def lock(self) -> Iterator[None]:
        """Held by whatever changes sources/ or work/. The system frees it if its holder dies."""
        lock = FileLock(paths.confined(self.folder / layout.LOCK, self.folder))
        with file_errors(Code.OPEN_OUTPUT, "changed", self.folder):
            try:
                lock.acquire(timeout=_LOCK_PATIENCE)
            except Timeout:
                message = "Another window or command is working on this project."
                hint = "Try again when it has finished."
                raise FacitError.of(Code.PROJECT, message, self.folder, hint) from None
        try:
            yield
        finally:
            lock.release()

    @property
    def title(self) -> str:
        with self.reading() as session:
            return session.scalar(select(ProjectRow.title)) or self.folder.name

    def dependencies(self) -> list[Dependency]:
        with self.reading() as session:
            return [
                Dependency(
                    row.id,
                    row.command,
                    FileSet(row.source_folder, row.source_extension),
                    FileSet(row.target_folder, row.target_extension),
                    {switch.letter: switch.value for switch in row.switches},
                )
                for row in session.scalars(select(DependencyRow).order_by(DependencyRow.position))
            ]

    def set_dependencies(self, dependencies: Sequence[Dependency]) -> None:
        with self.writing() as session:
            session.execute(delete(DependencyRow))
            session.add_all(
                DependencyRow(
                    id=dependency.id,
                    position=position,
                    command=dependency.command,
                    source_folder=dependency.source.folder,
                    source_extension=dependency.source.extension,
                    target_folder=dependency.target.folder,
                    target_extension=dependency.target.extension,
                    switches=[
                        SwitchRow(letter=letter, position=at, value=value)
                        for at, (letter, value) in enumerate(dependency.switches.items())
                    ],
                )
                for position, dependency in enumerate(dependencies)
            )

    def project_file(self) -> ProjectFile:
        """The project as FMAKE sees it."""
        path = self.folder / projectfile.NAME
        return ProjectFile(path, self.dependencies(), config_path=layout.CONFIG)
