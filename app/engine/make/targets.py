"""FMAKE's memory of the files that it made, and its care not to lose a user's edits to them."""

import hashlib
import os
import sqlite3
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import astuple, dataclass
from datetime import datetime
from pathlib import Path
from typing import Self

import msgspec

from app.engine import atomic, paths, scratch
from app.engine.batches import Piece
from app.engine.card import Weight
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, Severity, file_errors
from app.engine.events import Listener, ignore
from app.engine.make import damage
from app.engine.recipe import digest_of

KEPT_FOLDER = "kept"

_SCHEMA = """
CREATE TABLE made (
    path TEXT PRIMARY KEY, origin TEXT, key TEXT, digest TEXT, earlier TEXT, pieces_digest TEXT,
    cards INTEGER, failed INTEGER, doubted INTEGER
);
CREATE TABLE pieces (path TEXT PRIMARY KEY, pieces BLOB);
CREATE TABLE digests (path TEXT PRIMARY KEY, stamp TEXT, digest TEXT);
CREATE TABLE finished (origin TEXT PRIMARY KEY, key TEXT, files INTEGER);
CREATE TABLE runs (target TEXT PRIMARY KEY, run BLOB);
"""
_PIECES = msgspec.msgpack.Decoder(list[Piece])


@dataclass(frozen=True, slots=True)
class Counts:
    """The cards that went through a stage, and those among them that it failed or doubted."""

    cards: int = 0
    failed: int = 0
    doubted: int = 0

    @classmethod
    def of(cls, cards: int, pieces: Iterable[Piece]) -> Self:
        weights = [{p.weight for p in one.problems} for one in pieces if one.problems and one.card]
        failed = sum(Weight.FAILURE in found for found in weights)
        doubted = sum(Weight.DOUBT in found and Weight.FAILURE not in found for found in weights)
        return cls(cards, failed, doubted)

    def __add__(self, other: "Counts") -> "Counts":
        return Counts(
            self.cards + other.cards, self.failed + other.failed, self.doubted + other.doubted
        )


_NO_CARDS = Counts()


@dataclass(frozen=True, slots=True)
class Run:
    """The last time that a step had work. It explains staleness, and never decides it."""

    key: str
    switches: dict[str, str]
    # The digest of each control file, by its name.
    files: dict[str, str]
    seconds: float


@dataclass(frozen=True, slots=True)
class Made:
    path: str
    # The unit of work that made it. One drawer may give several files.
    origin: str
    # Stands for the recipe and the input.
    key: str
    digest: str
    # The file that this one was to replace. If a crash left that in place, it is stale, not edited.
    earlier: str
    pieces_digest: str
    cards: int
    failed: int
    doubted: int

    @property
    def counts(self) -> Counts:
        return Counts(self.cards, self.failed, self.doubted)


class Targets:
    def __init__(self, folder: Path, listen: Listener = ignore, *, read_only: bool = False) -> None:
        self.folder = folder
        self._listen = listen
        path = folder / scratch.WORK_FOLDER / "fmake.db"
        self._db = _open_to_read(path) if read_only else scratch.connect(path, _SCHEMA)
        self._made = {row[0]: Made(*row) for row in self._db.execute("SELECT * FROM made")}
        self._digests: dict[str, tuple[str, str]] = {
            row[0]: row[1:] for row in self._db.execute("SELECT * FROM digests")
        }
        self._new_digests: dict[str, tuple[str, str]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        # These only save time, so a failure to store them is no failure.
        with suppress(sqlite3.Error), self._db:
            rows = [(name, *known) for name, known in self._new_digests.items()]
            self._db.executemany("REPLACE INTO digests VALUES (?, ?, ?)", rows)
        self._db.close()

    def name(self, path: Path) -> str:
        """The same wherever the project is moved."""
        return paths.readable(str(path).removeprefix(f"{self.folder}{os.sep}").replace(os.sep, "/"))

    def digest(self, path: Path) -> str:
        """Of a file's content, or "" if it is not there."""
        try:
            stamp = _stamp(path)
        except (FileNotFoundError, NotADirectoryError):
            return ""
        return self._digest(self.name(path), stamp, [path])

    def digest_of_all(self, folder: Path, files: Sequence[Path]) -> str:
        with file_errors(Code.OPEN_INPUT, "read", folder):
            stamp = digest_of(*(file.name + _stamp(file) for file in files))
        return self._digest(self.name(folder) + "/", stamp, files)

    def _digest(self, name: str, stamp: str, files: Sequence[Path]) -> str:
        known_stamp, digest = self._digests.get(name, ("", ""))
        if known_stamp != stamp:
            if name.endswith("/"):
                digest = digest_of(*(paths.readable(file.name) + _hash(file) for file in files))
            else:
                digest = _hash(files[0])
            self._digests[name] = self._new_digests[name] = (stamp, digest)
        return digest

    def made(self, path: Path) -> Made | None:
        return self._made.get(self.name(path))

    def is_fresh(self, path: Path, key: str) -> bool:
        """A file that the user edited is as fresh as the file that they started from."""
        made, digest = self.made(path), self.digest(path)
        if not (made and made.key == key and digest and digest != made.earlier):
            return False
        # What is made beside the chain, as the joined records are, is not there to be edited.
        return digest == made.digest or (bool(made.origin) and not self._is_spoiled(path, made))

    def _is_spoiled(self, path: Path, made: Made) -> bool:
        return damage.is_spoiled(path, made.cards, [piece.size for piece in self.pieces(path)])

    def pieces(self, path: Path) -> list[Piece]:
        """As the file was made. See `is_as_made` before trusting their sizes."""
        query = "SELECT pieces FROM pieces WHERE path = ?"
        row = self._db.execute(query, [self.name(path)]).fetchone()
        return _PIECES.decode(row[0]) if row else []

    def is_as_made(self, path: Path) -> bool:
        made = self.made(path)
        return made is not None and made.digest == self.digest(path)

    def version(self, path: Path) -> str:
        """Changes with a file's content, and with its pieces."""
        made = self.made(path)
        return self.digest(path) + (made.pieces_digest if made else "")

    def publish(
        self,
        draft: atomic.Draft,
        key: str,
        origin: str = "",
        pieces: Sequence[Piece] = (),
        counts: Counts = _NO_CARDS,
    ) -> None:
        path, name = draft.path, self.name(draft.path)
        earlier = self.digest(path)
        if earlier == draft.digest:
            earlier = ""
        elif earlier:
            self._keep_if_edited(path)
        packed = msgspec.msgpack.encode(pieces)
        pieces_digest = hashlib.sha256(packed).hexdigest()
        made = Made(name, origin, key, draft.digest, earlier, pieces_digest, *astuple(counts))
        self._store(made, packed)
        draft.publish()
        self._digests[name] = self._new_digests[name] = (_stamp(path), draft.digest)

    def _store(self, made: Made, pieces: bytes) -> None:
        with self._db:
            self._db.execute("REPLACE INTO made VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", astuple(made))
            self._db.execute("REPLACE INTO pieces VALUES (?, ?)", (made.path, pieces))
        self._made[made.path] = made

    def finish(self, origin: str, key: str, files: int) -> None:
        """Note that a unit of work, which may give any number of files, has given them all."""
        with self._db:
            self._db.execute("REPLACE INTO finished VALUES (?, ?, ?)", (origin, key, files))

    def finished(self, origin: str, key: str) -> int:
        """How many files it gave under this key, or 0."""
        query = "SELECT files FROM finished WHERE origin = ? AND key = ?"
        row = self._db.execute(query, (origin, key)).fetchone()
        return int(row[0]) if row else 0

    def note_run(self, target: str, run: Run) -> None:
        with self._db:
            self._db.execute("REPLACE INTO runs VALUES (?, ?)", (target, msgspec.json.encode(run)))

    def last_run(self, target: str) -> Run | None:
        row = self._db.execute("SELECT run FROM runs WHERE target = ?", [target]).fetchone()
        return msgspec.json.decode(row[0], type=Run) if row else None

    def remove(self, files: Iterable[Path]) -> None:
        for path in files:
            self._keep_if_edited(path)
            with file_errors(Code.IO, "removed", path):
                atomic.remove(path)
            self._made.pop(self.name(path), None)
            with self._db:
                for table in ("made", "pieces", "digests"):
                    self._db.execute(f"DELETE FROM {table} WHERE path = ?", [self.name(path)])

    def _keep_if_edited(self, path: Path) -> None:
        made = self.made(path)
        if made and self.digest(path) in (made.digest, made.earlier):
            return
        copy = kept_path(self.folder, f"{path.parent.name} {path.name}")
        atomic.copy(path, copy)
        why = "was edited" if made else "was not made by this build"
        if made and self._is_spoiled(path, made):
            why = "was cut short or damaged"
        message = f"This file {why} and is now out of date. A copy is kept as {self.name(copy)}."
        self._listen(Diagnostic(Code.EDITED_TARGET, message, str(path), severity=Severity.WARNING))


def kept_path(project: Path, name: str) -> Path:
    """An unused name in the folder for what must not be lost."""
    folder = paths.confined(project / KEPT_FOLDER, project)
    atomic.make_folder(folder)
    stamp = f"{datetime.now():%Y-%m-%d %H.%M.%S}"
    path, number = folder / f"{stamp} {name}", 1
    while path.exists() or path.is_symlink():
        number += 1
        path = folder / f"{stamp} ({number}) {name}"
    return path


def _open_to_read(path: Path) -> sqlite3.Connection:
    """An empty memory stands in for a file that a build would have to start afresh."""
    scratch.guard(path)
    empty = sqlite3.connect(":memory:")
    empty.executescript(_SCHEMA)
    tables = "SELECT sql FROM sqlite_master ORDER BY name"
    with suppress(sqlite3.Error), ExitStack() as unused:
        is_own = path.is_file() and not path.is_symlink()
        db = sqlite3.connect(path if is_own else ":memory:", timeout=30)
        unused.callback(db.close)
        db.execute("PRAGMA query_only = ON")
        if db.execute(tables).fetchall() == empty.execute(tables).fetchall():
            unused.pop_all()
            empty.close()
            return db
    return empty


def _stamp(path: Path) -> str:
    status = path.stat()
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def _hash(path: Path) -> str:
    with file_errors(Code.OPEN_INPUT, "read", path), path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
