"""Replacing a file in one step, so that a crash leaves the old file or the new one."""

import hashlib
import os
import secrets
import shutil
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Self

from app.engine.codes import Code
from app.engine.diagnostics import file_errors

DRAFT_SUFFIX = ".facit-draft"
# For more files than this, one wait for the whole disk is quicker than one for each.
_MANY_FILES = 500
# Windows refuses to move or remove what is open, and a virus scanner or the search index opens
# each new file for a moment. These are its error numbers for that, and the seconds between tries.
_IN_USE = (5, 32, 33)
_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8)


class Draft:
    """The next content of `path`. It is thrown away unless `publish` is called."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._draft = path.with_name(f".{secrets.token_hex(6)}{DRAFT_SUFFIX}")
        self._hash = hashlib.sha256()
        with file_errors(Code.OPEN_OUTPUT, "created", path):
            self.file = self._draft.open("xb")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError):
            self.file.close()
        with suppress(OSError):
            remove(self._draft)

    @property
    def place(self) -> Path:
        """For a library that can only write to a path."""
        return self._draft

    @property
    def digest(self) -> str:
        """Of all that went through `write`."""
        return self._hash.hexdigest()

    def write_errors(self) -> AbstractContextManager[None]:
        return file_errors(Code.WRITE_OUTPUT, "written", self.path)

    def write(self, data: bytes) -> None:
        self._hash.update(data)
        with self.write_errors():
            self.file.write(data)

    def publish(self) -> None:
        with self.write_errors():
            self.file.flush()
            os.fsync(self.file.fileno())
            self.file.close()
            # On Windows the mode says only "read-only", and such a draft could not be removed.
            if os.name != "nt":
                with suppress(OSError):
                    shutil.copymode(self.path, self._draft)
            _patiently(lambda: self._draft.replace(self.path))


def replace(path: Path, data: bytes) -> None:
    """When this returns, a power cut cannot bring the old file back."""
    with Draft(path) as draft:
        draft.write(data)
        draft.publish()
    sync_folder(path.parent)


def copy(source: Path, target: Path) -> None:
    """The copy is on the disk when this returns, so the original may go."""
    with Draft(target) as draft:
        with draft.write_errors(), source.open("rb") as file:
            shutil.copyfileobj(file, draft.file)
        draft.publish()
    sync_folder(target.parent)


def move(source: Path, target: Path) -> Path:
    """Rename a file or a folder. `target` must be vacant."""
    _patiently(lambda: source.rename(target))
    return target


def remove(path: Path) -> None:
    """Remove a file, if it is there."""
    _patiently(lambda: path.unlink(missing_ok=True))


def _patiently(change: Callable[[], object]) -> None:
    for pause in _PAUSES:
        try:
            change()
        except PermissionError as error:
            if getattr(error, "winerror", None) not in _IN_USE:
                raise
            time.sleep(pause)
        else:
            return
    change()


def settle(files: Sequence[Path]) -> None:
    """Wait until files that were written in the ordinary way are on the disk."""
    if len(files) > _MANY_FILES and hasattr(os, "sync"):
        os.sync()
        return
    for path in files:
        with file_errors(Code.WRITE_OUTPUT, "written", path), path.open("r+b") as file:
            os.fsync(file.fileno())
    for folder in {path.parent for path in files}:
        sync_folder(folder)


def sync_folder(folder: Path) -> None:
    """Make its list of names last. Windows and some network drives have no way to ask for that."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def make_folder(path: Path) -> None:
    with file_errors(Code.OPEN_OUTPUT, "created", path):
        path.mkdir(parents=True, exist_ok=True)


def sweep(folder: Path) -> None:
    """Remove the drafts that a killed process left in a folder."""
    for draft in folder.glob(f".*{DRAFT_SUFFIX}"):
        with suppress(OSError):
            draft.unlink()
