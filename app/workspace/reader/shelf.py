"""Where the indexes of open record files lie: in the user's data folder, never beside the file."""

import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from app.engine.codes import Code
from app.engine.diagnostics import file_errors
from app.workspace import layout


def folder() -> Path:
    return layout.home() / "reader"


class Shelf:
    """A folder for one index. Its lock tells other starts of the program that it is in use."""

    def __init__(self) -> None:
        self._folder = folder() / uuid.uuid4().hex
        self._lock = _lock_of(self._folder)
        self.index = self._folder / "records.db"
        with file_errors(Code.TEMPORARY_FILE, "made", self._folder):
            folder().mkdir(parents=True, exist_ok=True)
            self._lock.acquire()
            self._folder.mkdir()

    def remove(self) -> None:
        _remove(self._folder, self._lock)


def sweep() -> None:
    """Remove what a crash left behind."""
    for left in {path.with_suffix("") for path in folder().glob("*")}:
        # Timeout, which means that another window has it, is an OSError.
        with suppress(OSError):
            lock = _lock_of(left)
            lock.acquire(blocking=False)
            _remove(left, lock)


def _lock_of(shelf: Path) -> FileLock:
    # Removing a large file takes a while, so another thread may be the one to let go.
    return FileLock(shelf.with_suffix(".lock"), thread_local=False)


def _remove(shelf: Path, lock: FileLock) -> None:
    shutil.rmtree(shelf, ignore_errors=True)
    lock.release()
    with suppress(OSError):
        Path(lock.lock_file).unlink()
