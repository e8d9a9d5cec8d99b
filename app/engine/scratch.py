"""SQLite files that only save work, and so are started afresh when damaged or outdated."""

import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from app.engine import atomic, paths
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors


def connect(path: Path, schema: str) -> sqlite3.Connection:
    """`path` lies in a project's work folder."""
    paths.confined(path, path.parents[1])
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


def discard(path: Path) -> None:
    with file_errors(Code.IO, "removed", path):
        for suffix in ("", "-wal", "-shm"):
            Path(f"{path}{suffix}").unlink(missing_ok=True)


def _open(path: Path, schema: str) -> sqlite3.Connection:
    version = zlib.crc32(schema.encode()) >> 1
    db = sqlite3.connect(path, timeout=30, check_same_thread=False)
    try:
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
        raise FacitError.of(Code.IO, f"It could not be used: {error}.", path) from error
