"""Copies of project.db in backups/, and the note of how far the card IDs have been given out."""

import json
import os
import re
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from filelock import FileLock, Timeout

from app.engine import atomic, paths, scratch
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity, file_errors
from app.models import database
from app.workspace import layout

INTERVAL = timedelta(minutes=10)
LATEST_KEPT, DAYS_KEPT = 3, 4

_NEXT_IDS = "next-ids.json"
_TIME = "%Y-%m-%d %H.%M.%S"
_BEFORE_UPGRADE = " before upgrade"
_NAME = re.compile(rf"([0-9]{{4,9}}) ([0-9-]{{10}} [0-9.]{{8}})({_BEFORE_UPGRADE})?\.db")
# Between two steps of a copy, others may write.
_PAGES_PER_STEP = 2000
_LOCK_PATIENCE = 30


@dataclass(frozen=True, slots=True)
class Backup:
    # Gives the order, which a clock that was set wrong could not.
    number: int
    made: datetime
    is_before_upgrade: bool
    path: Path


def listing(folder: Path) -> list[Backup]:
    """Those of the project in `folder`, the newest first."""
    found = []
    for path in (folder / layout.BACKUPS).glob("*.db"):
        if (name := _NAME.fullmatch(path.name)) and path.is_file() and not path.is_symlink():
            with suppress(ValueError):
                made = datetime.strptime(name[2], _TIME)
                found.append(Backup(int(name[1]), made, bool(name[3]), path))
    return sorted(found, key=lambda backup: backup.number, reverse=True)


def damage(folder: Path, cause: str) -> FacitError:
    """The error for a project.db that cannot be trusted."""
    hint = "It has no backup. Put back a copy of your own."
    if listing(folder):
        hint = "It has a backup, which the window offers and `facit restore` puts back."
    message = f"The project's database is damaged: {cause}."
    return FacitError.of(Code.DAMAGED, message, folder / layout.DATABASE, hint)


def keep_up(folder: Path) -> tuple[Diagnostic, ...]:
    """Make a backup if one is due. Only damage raises: a backup that fails gives a warning."""
    try:
        with _errors(folder):
            if _is_due(folder):
                make(folder)
    except FacitError as error:
        found = error.diagnostics[0]
        if found.code is Code.DAMAGED:
            raise
        message = f"No backup was made. {found.message}"
        return (Diagnostic(found.code, message, found.file, severity=Severity.WARNING),)
    return ()


def may_be_due(folder: Path) -> bool:
    """Whether project.db has changed since its last backup. No file is opened to tell."""
    with suppress(OSError, IndexError):
        changed = (folder / layout.DATABASE).stat().st_mtime_ns
        return listing(folder)[0].path.stat().st_mtime_ns != changed
    return True


def _is_due(folder: Path) -> bool:
    source, last = folder / layout.DATABASE, next(iter(listing(folder)), None)
    if not may_be_due(folder):
        return False
    if last is None or not timedelta() <= datetime.now() - last.made < INTERVAL:
        return True
    # New IDs do not wait: they may be in the library's system a minute from now.
    try:
        return _counters_in(last.path) != _counters_in(source)
    except sqlite3.DatabaseError:
        return True


def _counters_in(path: Path) -> dict[str, int]:
    with closing(open_to_read(path)) as db:
        return database.id_counters(db)


def make(folder: Path, *, before_upgrade: bool = False) -> None:
    """The copy is checked before it counts, so a damaged database never displaces a good one."""
    source = folder / layout.DATABASE
    with _errors(folder), _turn(folder) as place:
        atomic.sweep(place)
        number = max((backup.number for backup in listing(folder)), default=0) + 1
        name = f"{number:04} {datetime.now():{_TIME}}{_BEFORE_UPGRADE * before_upgrade}.db"
        changed = source.stat().st_mtime_ns
        with atomic.Draft(place / name) as draft:
            if not copy(source, draft.place):
                raise damage(folder, "its tables do not hold together")
            draft.publish()
        # For `may_be_due`.
        os.utime(draft.path, ns=(changed, changed))
        atomic.sync_folder(place)
        _rotate(listing(folder))


def copy(source: Path, target: Path) -> bool:
    """Whether the copy is sound. Only SQLite can copy a database that others may be writing."""
    with closing(open_to_read(source)) as old, closing(sqlite3.connect(target)) as new:
        new.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;")
        try:
            old.backup(new, pages=_PAGES_PER_STEP, sleep=0.02)
            return database.is_sound(new)
        except sqlite3.DatabaseError as error:
            if scratch.is_damage(error):
                return False
            raise


def open_to_read(path: Path) -> sqlite3.Connection:
    scratch.guard(path)
    return database.open_file(path, "ro")


def _rotate(backups: list[Backup]) -> None:
    ordinary = [backup for backup in backups if not backup.is_before_upgrade]
    days = {backup.made.date() for backup in ordinary[:LATEST_KEPT]}
    most_days = len(days) + DAYS_KEPT
    for backup in ordinary[LATEST_KEPT:]:
        if backup.made.date() in days or len(days) >= most_days:
            with suppress(OSError):
                backup.path.unlink()
        else:
            days.add(backup.made.date())


def next_ids(folder: Path) -> dict[str, int]:
    """The lowest number that no card has ever had, for each shape of ID."""
    with suppress(OSError, ValueError, RecursionError):
        path = folder / layout.BACKUPS / _NEXT_IDS
        if path.is_file() and isinstance(noted := json.loads(path.read_bytes()), dict):
            return {shape: number for shape, number in noted.items() if isinstance(number, int)}
    return {}


def note_ids(folder: Path, counters: Mapping[str, int]) -> None:
    """Called before IDs are committed, so that even the oldest backup can be told of them."""
    noted = next_ids(folder)
    if ahead := {shape: n for shape, n in counters.items() if n > noted.get(shape, 0)}:
        atomic.replace(_place(folder) / _NEXT_IDS, json.dumps(noted | ahead).encode())


def _place(folder: Path) -> Path:
    place = paths.confined(folder / layout.BACKUPS, folder)
    atomic.make_folder(place)
    return place


@contextmanager
def _turn(folder: Path) -> Iterator[Path]:
    """Not the project's lock, since a backup should keep nobody from executing."""
    place = _place(folder)
    try:
        with FileLock(paths.confined(place / layout.LOCK, folder), timeout=_LOCK_PATIENCE):
            yield place
    except Timeout:
        raise FacitError.of(Code.PROJECT, "Another window or command is making one.") from None


@contextmanager
def _errors(folder: Path) -> Iterator[None]:
    place = folder / layout.BACKUPS
    try:
        with file_errors(Code.WRITE_OUTPUT, "written", place):
            yield
    except sqlite3.Error as error:
        if scratch.is_damage(error):
            raise damage(folder, str(error)) from error
        message = f"It could not be written: {scratch.cause_of(error)}."
        raise FacitError.of(Code.WRITE_OUTPUT, message, place) from error
