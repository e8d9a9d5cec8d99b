"""The user's list of projects."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from sqlalchemy import delete, select
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from app.models import database
from app.models.home import HomeBase, KnownProjectRow
from app.workspace import layout
from app.workspace.project import Project

# The list is a convenience. Trouble with it must never keep anyone from their project.
_TROUBLE = (OSError, SQLAlchemyError, UnicodeError)


@dataclass(frozen=True, slots=True)
class KnownProject:
    folder: Path
    title: str
    opened: datetime

    @property
    def is_missing(self) -> bool:
        return not os.path.isfile(self.folder / layout.DATABASE)  # noqa: PTH113 - never raises


def remember(project: Project) -> None:
    row = KnownProjectRow(folder=str(project.folder), title=project.title, opened=datetime.now())
    # A path with bytes of an old code page cannot be stored, and is left off the list.
    with suppress(*_TROUBLE, UnicodeEncodeError), _session() as session:
        session.merge(row)


def forget(project_folder: Path) -> None:
    with suppress(*_TROUBLE), _session() as session:
        session.execute(delete(KnownProjectRow).filter_by(folder=str(project_folder)))


def known_projects() -> list[KnownProject]:
    """The most recently opened first."""
    with suppress(*_TROUBLE), _session() as session:
        rows = session.scalars(select(KnownProjectRow).order_by(KnownProjectRow.opened.desc()))
        return [KnownProject(Path(row.folder), row.title, row.opened) for row in rows]
    return []


@contextmanager
def _session() -> Iterator[Session]:
    layout.home().mkdir(parents=True, exist_ok=True)
    engine = database.connect(layout.home() / "projects.db", create=True).execution_options(
        writes=True
    )
    with Session(engine) as session, session.begin():
        HomeBase.metadata.create_all(session.connection())
        yield session
