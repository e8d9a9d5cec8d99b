"""Replacing a file in one step, so that a crash leaves the old file or the new one."""

import hashlib
import os
import secrets
import shutil
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Self

from app.engine.codes import Code
from app.engine.diagnostics import file_errors

DRAFT_SUFFIX = ".facit-draft"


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
            self._draft.unlink(missing_ok=True)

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
            with suppress(OSError):
                shutil.copymode(self.path, self._draft)
            self._draft.replace(self.path)


def replace(path: Path, data: bytes) -> None:
    with Draft(path) as draft:
        draft.write(data)
        draft.publish()


def make_folder(path: Path) -> None:
    with file_errors(Code.OPEN_OUTPUT, "created", path):
        path.mkdir(parents=True, exist_ok=True)


def sweep(folder: Path) -> None:
    """Remove the drafts that a killed process left in a folder."""
    for draft in folder.glob(f".*{DRAFT_SUFFIX}"):
        with suppress(OSError):
            draft.unlink()
