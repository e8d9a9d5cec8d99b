"""A project: one folder, with its database."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Self, cast

from filelock import FileLock, Timeout
from sqlalchemy import delete, select
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Session

from app.engine import paths, scratch
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors
from app.engine.make import projectfile
from app.engine.make.dependency import Dependency, FileSet
from app.engine.make.projectfile import ProjectFile
from app.models import database
from app.models.tables import DependencyRow, ProjectRow, SwitchRow
from app.workspace import backups, layout

_LOCK_PATIENCE = 1.0


class Project:
    """Holds nothing open, so it needs no closing and may be used from any thread."""

    def __init__(self, folder: Path, database_file: Path | None = None) -> None:
        self.folder = folder.resolve()
        self.database_file = database_file or self.folder / layout.DATABASE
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
            if backups.listing(project.folder):
                raise backups.damage(project.folder, "the file is gone")
            why = f"it has no {layout.DATABASE}" if path.exists() else "there is no such folder"
            raise FacitError.of(Code.PROJECT, f"This is not a project: {why}.", path)
        scratch.guard(paths.confined(project.database_file, project.folder))
        project._bring_up_to_date()
        # Damage to what every page reads should show now, and not once the window is half built.
        _ = project.title, project.dependencies()
        return project

    def _bring_up_to_date(self) -> None:
        with self.database_errors():
            revision = database.revision(self.database_file)
            if revision == database.REVISION:
                return
            if revision is None:
                if backups.listing(self.folder):
                    raise backups.damage(self.folder, "its tables are gone")
                message = "This is not a project's database."
                raise FacitError.of(Code.PROJECT, message, self.database_file)
            if not database.is_known(revision):
                raise self._too_new()
            with self.lock():
                backups.make(self.folder, before_upgrade=True)
                database.upgrade(self._engine)

    def _too_new(self) -> FacitError:
        message = "This project was saved by a newer version of Facit Workbench."
        hint = "It has not been touched. Install the newer version to open it."
        return FacitError.of(Code.PROJECT, message, self.folder, hint)

    @contextmanager
    def database_errors(self) -> Iterator[None]:
        try:
            yield
        except (DBAPIError, sqlite3.Error) as error:
            cause = (error.orig if isinstance(error, DBAPIError) else None) or error
            if scratch.is_damage(cause):
                raise backups.damage(self.folder, "parts of it cannot be read") from error
            message = f"The project's database could not be used: {scratch.cause_of(cause)}."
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
            db = cast(sqlite3.Connection, session.connection().connection.driver_connection)
            # A newer version may have upgraded the project since this one opened it.
            if database.revision_in(db) != database.REVISION:
                raise self._too_new()
            before = database.id_counters(db)
            yield session
            session.flush()
            if (counters := database.id_counters(db)) != before:
                backups.note_ids(self.folder, counters)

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
            return _dependencies(session)

    def set_dependencies(
        self, dependencies: Sequence[Dependency], replacing: Sequence[Dependency] | None = None
    ) -> None:
        """With `replacing`, raises if the chain is no longer that one."""
        with self.writing() as session:
            if replacing is not None and _dependencies(session) != list(replacing):
                message = "The chain was changed in another window meanwhile."
                hint = "Look at it as it is now, and make your change again."
                raise FacitError.of(Code.PROJECT, message, hint=hint)
            session.expunge_all()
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


def _dependencies(session: Session) -> list[Dependency]:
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
