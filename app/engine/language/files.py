"""Finding and reading the files that a control file names."""

import errno
import hashlib
import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from app.engine import limits, paths


class TooLargeError(OSError):
    pass


class Files:
    """Remembers all that it found and read.

    So one compilation sees one state of the disk, its digest tells when a stage is stale, and a
    pickled copy lets a worker compile the same stage without touching the disk.
    """

    def __init__(
        self, folders: Sequence[Path] = (), unsaved: Mapping[str, str] | None = None
    ) -> None:
        self.folders = tuple(folders)
        self._unsaved = {path: text.encode() for path, text in (unsaved or {}).items()}
        self._found: dict[tuple[str, str], str | None] = {}
        self._contents: dict[str, bytes] = {}

    def find(self, written: str, beside: str = "") -> str | None:
        """Look beside the file that names it, then in the search folders."""
        if (written, beside) not in self._found:
            self._found[written, beside] = self._search(written, beside)
        return self._found[written, beside]

    def _search(self, written: str, beside: str) -> str | None:
        home = Path(beside).parent
        # The guide's examples say "config\x.syn" from within config, and old projects name
        # drives that are gone. Hence the parent folder, and then the bare name.
        folders = [home, *self.folders, home / ".."] if beside else [*self.folders, home]
        names = [written]
        if written[1:2] == ":":
            names.append(paths.last_part(written))
        for name in names:
            for folder in folders:
                path = os.path.normpath(paths.resolve(name, folder))
                if path in self._unsaved or os.path.isfile(path):  # noqa: PTH113 - never raises
                    return path
        return None

    def neighbours(self, beside: str) -> list[str]:
        """The names of the files beside one, for "did you mean" and for completion."""
        try:
            return sorted(entry.name for entry in Path(beside).parent.iterdir() if entry.is_file())
        except OSError:
            return []

    def read(self, path: str, limit: int = limits.CONTROL_FILE_BYTES) -> bytes:
        if path not in self._contents:
            data = self._unsaved.get(path)
            if data is None:
                with Path(path).open("rb") as file:
                    data = file.read(limit + 1)
            if len(data) > limit:
                raise TooLargeError(errno.EFBIG, f"it is larger than {limit // 10**6} megabytes")
            self._contents[path] = data
        return self._contents[path]

    def still_holds(self, unsaved: Mapping[str, str] | None = None) -> bool:
        """Whether the same files would be found now, with the same content."""
        now = Files(self.folders, unsaved)
        try:
            return all(now.find(*asked) == path for asked, path in self._found.items()) and all(
                now.read(path, len(data)) == data for path, data in self._contents.items()
            )
        except OSError:
            return False

    @property
    def paths_read(self) -> list[str]:
        return list(self._contents)

    def digest(self) -> str:
        """Changes with the name or content of any file read, and not with the project's place."""
        total = hashlib.sha256()
        for path, data in self._contents.items():
            total.update(os.fsencode(Path(path).name) + hashlib.sha256(data).digest())
        return total.hexdigest()
