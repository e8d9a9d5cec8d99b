"""What a kind of source file must say of itself."""

import hashlib
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from app.engine import paths
from app.engine.card import Card
from app.engine.codes import Code
from app.engine.diagnostics import file_errors
from app.engine.scan import Scan


@dataclass(frozen=True)
class Reading:
    """How the files of one drawer are to be read."""

    boundary: str = ""
    # As the user set it, or "".
    encoding: str = ""
    # For text that is not Unicode: `encoding`, or else one guess for the whole drawer.
    code_page: str = ""
    # Where the paths of images start from. None for a mere look, which needs no digests either.
    folder: Path | None = None
    _digests: dict[Path, str] = field(default_factory=dict)

    def scan(self, image: Path, page: int) -> Scan:
        if self.folder is None:
            return Scan(image.as_posix(), page)
        if image not in self._digests:
            with file_errors(Code.READ_INPUT, "read", image), image.open("rb") as stream:
                self._digests[image] = hashlib.file_digest(stream, "sha256").hexdigest()
        try:
            path = Path(os.path.relpath(image, self.folder))
        except ValueError:
            # On Windows no relative path leads to another drive.
            path = image
        # A name in an old code page cannot be stored. Its image will be reported as missing.
        written = path.as_posix().encode(errors="replace").decode()
        return Scan(written, page, self._digests[image])


def _none(file: Path, namesakes: Mapping[Path, "Kind | None"]) -> list[Path]:
    return []


@dataclass(frozen=True, eq=False)
class Kind:
    name: str
    # Whether a file that begins with these bytes is of this kind.
    recognises: Callable[[Path, bytes], bool]
    # Its cards, as yet without IDs.
    cards: Callable[["Source", Reading], Iterator[Card]]
    # Which of the other files of the same name belong to it.
    companions: Callable[[Path, Mapping[Path, "Kind | None"]], list[Path]] = _none
    # A file with such an ending whose content no kind recognises is a damaged file of this kind.
    endings: tuple[str, ...] = ()
    # Whether its files take part in the guess of the drawer's code page.
    is_text: bool = False


@dataclass(frozen=True, slots=True)
class Source:
    """A file that gives cards, with the files that belong to it."""

    kind: Kind
    file: Path
    companions: tuple[tuple[Path, Kind | None], ...] = ()

    @property
    def name(self) -> str:
        return paths.original(self.file.name)

    @property
    def files(self) -> list[Path]:
        return [self.file, *(file for file, _ in self.companions)]
