"""Putting a backup in the place of project.db, with all that can be saved of the later work."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import msgspec

from app.engine import atomic, paths, scratch
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors
from app.engine.make import units
from app.engine.make.targets import Targets, kept_path
from app.engine.programs import w2int
from app.engine.wording import count
from app.models import database
from app.models.tables import CardIdRow, DrawerRow, IdCounterRow, ReviewRow
from app.workspace import backups, drawers, layout
from app.workspace.backups import Backup
from app.workspace.index import Index
from app.workspace.project import Project
from app.workspace.review.state import Review

_REVIEWS, _IDS = ReviewRow.__tablename__, CardIdRow.__tablename__


@dataclass(frozen=True)
class Restored:
    backup: Backup
    # Where the file that was replaced now is. None if there was none.
    kept: Path | None
    # Steps of review that are later than the backup, and could be read in that file.
    saved_steps: int
    # Whether that is known to be all of them.
    is_review_whole: bool

    def __str__(self) -> str:
        sentences = [f"The backup of {self.backup.made:%Y-%m-%d %H:%M} is in place."]
        if self.saved_steps:
            sentences.append(f"It was given {count(self.saved_steps, 'later step')} of review.")
        if not self.is_review_whole:
            sentences.append("What else was done in review since then could not be read.")
        if self.kept:
            sentences.append(f"The replaced file is kept as {self.kept}.")
        return " ".join([*sentences, "Execute brings the cards back."])


def is_damaged(folder: Path) -> bool:
    """Reads the whole of project.db. Raises if it cannot be opened for another reason."""
    try:
        project = Project.open(folder)
        with project.database_errors(), closing(backups.open_to_read(project.database_file)) as db:
            return not database.is_sound(db)
    except FacitError as error:
        if error.diagnostics[0].code is Code.DAMAGED:
            return True
        raise


def restore(folder: Path, number: int | None = None) -> Restored:
    """Without a backup's `number`, the newest sound one, and only if project.db is damaged."""
    if not is_damaged(folder) and number is None:
        message, hint = "The project's database is not damaged.", "Nothing was changed."
        raise FacitError.of(Code.PROJECT, message, folder, hint)
    project = Project(folder)
    offered = [each for each in backups.listing(project.folder) if number in (None, each.number)]
    with project.lock(), file_errors(Code.IO, "restored", folder), project.database_errors():
        for backup in offered:
            with atomic.Draft(project.database_file) as draft:
                if backups.copy(backup.path, draft.place):
                    return _put_in_place(project, backup, draft)
    which = "no backup" if number is None else f"no backup numbered {number}"
    message = f"There is {which}{' that is sound' if offered else ''}."
    raise FacitError.of(Code.PROJECT, message, folder / layout.BACKUPS, "Nothing was changed.")


def _put_in_place(project: Project, backup: Backup, draft: atomic.Draft) -> Restored:
    """project.db is replaced last, so that a restore that is cut short can be done again."""
    file = project.database_file
    if not database.is_known(database.revision(draft.place) or ""):
        message = "This backup was saved by a newer version of Facit Workbench."
        raise FacitError.of(Code.PROJECT, message, backup.path, "Nothing was changed.")
    database.upgrade(database.connect(draft.place))
    with closing(database.open_file(draft.place, "rw")) as db:
        db.execute("BEGIN")
        steps, is_whole = _salvage(file, db)
        _pass_given_ids(project.folder, db)
        db.commit()
    work = project.folder / layout.WORK
    scratch.mending(work, partial(_outdate_work, Project(project.folder, draft.place)))
    kept = kept_path(project.folder, layout.DATABASE) if file.exists() else None
    # A journal that stayed would be played into the restored file.
    for suffix in scratch.SIDE_FILES:
        if (side := Path(f"{file}{suffix}")).exists():
            aside = Path(f"{kept}{suffix}") if kept else kept_path(project.folder, side.name)
            atomic.move(side, aside)
    if kept:
        atomic.copy(file, kept)
    draft.publish()
    atomic.sync_folder(project.folder)
    drawers.adopt(project)
    return Restored(backup, kept, steps, is_whole)


def _salvage(damaged: Path, db: sqlite3.Connection) -> tuple[int, bool]:
    """Gives the number of steps of review that were saved, and whether those were all."""
    last = db.execute(f"SELECT coalesce(max(number), 0) FROM {_REVIEWS}").fetchone()[0]
    numbered = {name for (name,) in db.execute(f"SELECT DISTINCT drawer FROM {_IDS}")}
    steps, has_cards = 0, True
    with suppress(sqlite3.DatabaseError), closing(backups.open_to_read(damaged)) as old:
        # Has SQLite read what there is of a file that is cut short.
        old.execute("PRAGMA writable_schema = ON")
        with suppress(sqlite3.DatabaseError):
            _raise_counters(db, database.id_counters(old))
        with suppress(sqlite3.DatabaseError):
            for row in _rows(old, DrawerRow.__tablename__):
                _insert(db, DrawerRow.__tablename__, row)
        with suppress(sqlite3.DatabaseError):
            for row in _rows(old, _IDS):
                if row["drawer"] not in numbered:
                    _insert(db, _IDS, row)
        with suppress(msgspec.DecodeError, TypeError):
            for row in _rows(old, _REVIEWS, f"WHERE number > {last:d} ORDER BY number"):
                msgspec.json.decode(row["state"], type=Review)
                if db.execute(f"SELECT 1 FROM {_IDS} WHERE id = ?", [row["card_id"]]).fetchone():
                    steps += _insert(db, _REVIEWS, row)
                else:
                    has_cards = False
            return steps, has_cards
    return steps, False


def _rows(db: sqlite3.Connection, table: str, clauses: str = "") -> Iterator[dict[str, Any]]:
    cursor = db.execute(f"SELECT * FROM {table} {clauses}")
    names = [column[0] for column in cursor.description]
    return (dict(zip(names, row, strict=True)) for row in cursor)


def _insert(db: sqlite3.Connection, table: str, row: dict[str, Any]) -> int:
    marks = ", ".join("?" * len(row))
    return db.execute(f"INSERT OR IGNORE INTO {table} VALUES ({marks})", [*row.values()]).rowcount


def _pass_given_ids(folder: Path, db: sqlite3.Connection) -> None:
    """The IDs that were given after the backup was made stay used up."""
    _raise_counters(db, backups.next_ids(folder))
    for backup in backups.listing(folder):
        with suppress(sqlite3.DatabaseError), closing(backups.open_to_read(backup.path)) as other:
            _raise_counters(db, database.id_counters(other))


def _raise_counters(db: sqlite3.Connection, counters: dict[str, int]) -> None:
    now = database.id_counters(db)
    ahead = [
        (shape, str(number)) for shape, number in counters.items() if number > now.get(shape, 0)
    ]
    db.executemany(f"REPLACE INTO {IdCounterRow.__tablename__} VALUES (?, ?)", ahead)


def _outdate_work(project: Project) -> None:
    """The files in work/ may carry IDs that the restored register does not know."""
    plan = project.project_file()
    with scratch.database_errors(project.folder / layout.WORK), Targets(project.folder) as targets:
        for stage in plan.dependencies:
            if stage.command == w2int.PROGRAM.name:
                files = units.files_in(plan.locate(stage.target.folder), stage.target.extension)
                made = [file.path for file in files if targets.made(file.path)]
                targets.remove([paths.confined(path, project.folder) for path in made])
    scratch.empty(project.folder / layout.INDEX)
    # Makes its tables again, for a window that has it open.
    Index(project.folder).close()
