"""SQLite files that only save work, and so are started afresh when damaged or outdated."""

import sqlite3
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, Self, TypeVar

from app.engine import atomic, paths
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors

Result = TypeVar("Result")

WORK_FOLDER = "work"
# What SQLite adds to a database's name for the files that it keeps beside it.
SIDE_FILES = ("-journal", "-wal", "-shm")
_DAMAGE_MARK = ".damaged"
_JOURNAL_MAGIC = bytes.fromhex("d9d505f920a163d7")
_CAUSES = {
    sqlite3.SQLITE_FULL: "the disk is full",
    sqlite3.SQLITE_IOERR: "the disk is full, or has failed",
    sqlite3.SQLITE_READONLY: "it or its folder is read-only",
    sqlite3.SQLITE_CANTOPEN: "it cannot be opened, or its folder is read-only",
    sqlite3.SQLITE_BUSY: "another window or command is holding it",
}


class Store:
    """A connection, for a `with` block. What fails in a query is told as a `FacitError`."""

    def __init__(self, path: Path, db: sqlite3.Connection) -> None:
        self._path, self._db = path, db

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._db.close()

    def _rows(self, query: str, *values: object) -> Iterator[Any]:
        with database_errors(self._path):
            # `yield from` would close the cursor when a reader gives up, perhaps after the store.
            for row in self._db.execute(query, values):  # noqa: UP028
                yield row


def connect(path: Path, schema: str) -> sqlite3.Connection:
    """`path` lies in a project's work folder."""
    paths.confined(path, path.parents[1])
    guard(path)
    atomic.make_folder(path.parent)
    with database_errors(path):
        try:
            return _open(path, schema)
        except sqlite3.DatabaseError as error:
            # A full disk or a lock is an OperationalError, and no reason to throw the file away.
            if isinstance(error, sqlite3.OperationalError):
                raise
        discard(path)
        return _open(path, schema)


def guard(path: Path) -> None:
    """Raises if opening a stranger's database would have SQLite touch a file elsewhere."""
    for suffix in SIDE_FILES:
        paths.confined(Path(f"{path}{suffix}"), path.parent)
    # A journal that ends so names another file, which SQLite deletes. None of ours does.
    journal, ending = Path(f"{path}-journal"), b""
    with suppress(OSError):
        if journal.is_file():
            with journal.open("rb") as file:
                file.seek(-len(_JOURNAL_MAGIC), 2)
                ending = file.read()
    if ending == _JOURNAL_MAGIC:
        message = "This journal was not written by the workbench, and points to another file."
        raise FacitError.of(Code.PROJECT, message, journal, "Remove it.")


def mending(folder: Path, work: Callable[[], Result]) -> Result:
    """Run `work`, which may be run twice, with the damaged databases in `folder` emptied.

    Damage deep in a file shows only when that part is read. Whoever meets it leaves a mark, since
    only the holder of the project's lock may empty the file.
    """
    _empty_marked(folder)
    try:
        return work()
    except FacitError:
        if not _empty_marked(folder):
            raise
    return work()


def _empty_marked(folder: Path) -> bool:
    marks = list(folder.glob(f"*.db{_DAMAGE_MARK}"))
    for mark in marks:
        empty(mark.with_suffix(""))
        with file_errors(Code.IO, "removed", mark):
            atomic.remove(mark)
    return bool(marks)


def empty(path: Path) -> None:
    """In place if that can be done, so that a window that has it open sees it fill again."""
    paths.confined(path.parent, path.parents[1])
    guard(paths.confined(path, path.parents[1]))
    try:
        with closing(sqlite3.connect(":memory:")) as nothing, closing(sqlite3.connect(path)) as db:
            (size,) = db.execute("PRAGMA page_size").fetchone()
            nothing.executescript(f"PRAGMA page_size = {size:d}; PRAGMA user_version = 0;")
            nothing.backup(db)
    except sqlite3.Error:
        discard(path)


def discard(path: Path) -> None:
    hint = "If the project is open in a window, close it and open it again."
    with file_errors(Code.IO, "removed", path, hint):
        for suffix in ("", *SIDE_FILES):
            atomic.remove(Path(f"{path}{suffix}"))


def _open(path: Path, schema: str) -> sqlite3.Connection:
    version = zlib.crc32(schema.encode()) >> 1
    db = sqlite3.connect(path, timeout=30, check_same_thread=False)
    try:
        # On small pages, rows of a few kilobytes would leave much of the file empty.
        db.executescript("PRAGMA page_size = 16384; PRAGMA cache_size = -12000")
        # With a write-ahead log, the window goes on reading while a build writes.
        db.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;")
        if db.execute("PRAGMA user_version").fetchone()[0] != version:
            db.execute("BEGIN IMMEDIATE")
            _create(db, schema, version)
            db.commit()
    except sqlite3.Error:
        db.close()
        raise
    return db


def _create(db: sqlite3.Connection, schema: str, version: int) -> None:
    found = db.execute("PRAGMA user_version").fetchone()[0]
    if found == 0:
        for statement in schema.split(";"):
            db.execute(statement)
        db.execute(f"PRAGMA user_version = {version}")
    elif found != version:
        raise sqlite3.DatabaseError("it is from another version")


@contextmanager
def database_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        hint = "Execute makes it again." if is_damage(error) and _mark(path) else ""
        message = f"It could not be used: {cause_of(error)}."
        raise FacitError.of(Code.IO, message, path, hint) from error


def _mark(path: Path) -> bool:
    """`path` is a database, or a work folder where it is not known which of them is damaged."""
    folder = path if path.is_dir() else path.parent
    if folder.name != WORK_FOLDER:
        return False
    with suppress(OSError, FacitError):
        for file in folder.glob("*.db") if path.is_dir() else [path]:
            paths.confined(Path(f"{file}{_DAMAGE_MARK}"), folder.parent).touch()
        return True
    return False


def is_damage(error: BaseException) -> bool:
    return _code(error) in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def cause_of(error: BaseException) -> str:
    return "it is damaged" if is_damage(error) else _CAUSES.get(_code(error), str(error))


def _code(error: BaseException) -> int:
    return int(getattr(error, "sqlite_errorcode", 0)) & 0xFF
