"""What OCR has read, by the image's content. It may be weeks of work, and is never discarded."""

import sqlite3
import zlib
from contextlib import closing, suppress
from pathlib import Path

import msgspec

from app.engine import atomic, paths, scratch
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity, file_errors
from app.engine.events import Listener
from app.engine.make.targets import kept_path
from app.engine.ocr.reading import Reading
from app.engine.wording import count

FILE = "ocr.db"

# The digest of an image file, and a page of it.
Page = tuple[str, int]

_VERSION = 1
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS readings (
    digest TEXT, page INTEGER, reader TEXT, reading BLOB, PRIMARY KEY (digest, page, reader)
);
PRAGMA user_version = {_VERSION};
COMMIT;
"""
_COLUMNS = "digest, page, reader, reading"
_PUT = f"REPLACE INTO readings ({_COLUMNS}) VALUES (?, ?, ?, ?)"
_READING = msgspec.msgpack.Decoder(Reading)


class Transcripts:
    def __init__(self, folder: Path, reader_key: str, listen: Listener) -> None:
        self._path, self._reader = paths.confined(folder / FILE, folder), reader_key
        scratch.guard(self._path)
        atomic.make_folder(folder)
        with scratch.database_errors(self._path):
            self._db = _open(self._path) or self._start_afresh(listen)

    def close(self) -> None:
        self._db.close()

    def get(self, page: Page) -> Reading | None:
        query = "SELECT reading FROM readings WHERE digest = ? AND page = ? AND reader = ?"
        with scratch.database_errors(self._path):
            row = self._db.execute(query, (*page, self._reader)).fetchone()
        try:
            return _READING.decode(zlib.decompress(row[0])) if row else None
        except (zlib.error, msgspec.DecodeError, TypeError):
            return None

    def put(self, page: Page, reading: Reading) -> None:
        packed = zlib.compress(msgspec.msgpack.encode(reading))
        with scratch.database_errors(self._path), self._db:
            self._db.execute(_PUT, (*page, self._reader, packed))

    def _start_afresh(self, listen: Listener) -> sqlite3.Connection:
        aside = kept_path(self._path.parent, FILE)
        with file_errors(Code.IO, "moved", self._path):
            atomic.move(self._path, aside)
            for suffix in ("-wal", "-shm"):
                with suppress(FileNotFoundError):
                    atomic.move(Path(f"{self._path}{suffix}"), Path(f"{aside}{suffix}"))
        db = _open(self._path)
        if db is None:
            raise sqlite3.DatabaseError("the disk does not keep what is written")
        with db, suppress(sqlite3.DatabaseError), closing(sqlite3.connect(aside)) as old:
            db.executemany(_PUT, old.execute(f"SELECT {_COLUMNS} FROM readings"))
        saved = count(db.execute("SELECT count(*) FROM readings").fetchone()[0], "reading")
        message = (
            f"This file was damaged, and is kept as {aside.parent.name}/{aside.name}. "
            f"{saved} could be saved; the other images are read again."
        )
        listen(Diagnostic(Code.IO, message, str(self._path), severity=Severity.WARNING))
        return db


def _open(path: Path) -> sqlite3.Connection | None:
    """None if the file is damaged."""
    db, is_sound = sqlite3.connect(path, timeout=30), False
    try:
        version = db.execute("PRAGMA user_version").fetchone()[0]
        if version > _VERSION:
            message = "These readings were kept by a newer Facit Workbench."
            raise FacitError.of(Code.PROJECT, message, path, "Install the newer one.")
        db.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;")
        if version < _VERSION:
            db.executescript(_SCHEMA)
        db.execute(f"SELECT {_COLUMNS} FROM readings LIMIT 0")
        is_sound = db.execute("PRAGMA quick_check(1)").fetchone()[0] == "ok"
    except sqlite3.DatabaseError as error:
        # Any other cause, such as a full disk or a lock, is not the file's fault.
        damage = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)
        if error.sqlite_errorcode & 0xFF not in damage:
            raise
    finally:
        if not is_sound:
            db.close()
    return db if is_sound else None
