"""Reading source files as cards. A drawer is one file, or the files of one folder."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from app.engine import paths, sources, textfile
from app.engine.card import Card
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, Severity, file_errors
from app.engine.sources import plain_text
from app.engine.sources.kind import Reading, Source

_SYSTEM_FILES = {"thumbs.db", "desktop.ini", "__macosx"}
_SAMPLE_BYTES, _MOST_SAMPLES = 100_000, 500


def is_hidden(name: str) -> bool:
    return name.startswith(".") or name.casefold() in _SYSTEM_FILES


def entries(folder: Path) -> list[Path]:
    """A folder's files and folders, in the order in which a person would number them."""
    with file_errors(Code.OPEN_INPUT, "read", folder):
        found = [entry for entry in folder.iterdir() if not is_hidden(entry.name)]
    return sorted(found, key=lambda entry: paths.natural_order(entry.name))


@dataclass(frozen=True)
class Drawer:
    files: Sequence[Path]
    boundary: str = ""
    # For the files that are not Unicode; "" has it guessed.
    encoding: str = ""
    # Where the paths of images start from. None for a mere look, which spares their digests.
    folder: Path | None = None

    @cached_property
    def sources(self) -> list[Source]:
        return sources.arrange({file: sources.kind_of(file) for file in self.files})

    @cached_property
    def legacy_files(self) -> list[Path]:
        """The text files that are not Unicode."""
        texts = (source.file for source in self.sources if source.kind.is_text)
        return [file for file in texts if plain_text.detect(file).guessed]

    @cached_property
    def code_page(self) -> str:
        """One guess serves all the files, since a single card is too short to judge by."""
        if self.encoding or not self.legacy_files:
            return self.encoding
        legacy = self.legacy_files[:_MOST_SAMPLES]
        if len(legacy) == 1:
            return plain_text.detect(legacy[0]).name
        return textfile.guess_code_page(map(_sample, legacy)).name

    def guess(self) -> Diagnostic | None:
        """A warning, if an encoding had to be guessed."""
        if self.encoding or not self.legacy_files:
            return None
        first, *others = self.legacy_files
        which = f"This file and {len(others):,} more are" if others else "This file is"
        message = f"{which} not Unicode; the encoding was guessed to be {self.code_page}."
        hint = "If accented letters look wrong, set the encoding."
        return Diagnostic(Code.ENCODING, message, str(first), None, hint, Severity.WARNING)

    @cached_property
    def _reading(self) -> Reading:
        return Reading(self.boundary, self.encoding, self.code_page, self.folder)

    def cards(self) -> Iterator[Card]:
        """The cards, as yet without IDs."""
        for source in self.sources:
            with file_errors(Code.READ_INPUT, "read", source.file):
                yield from source.kind.cards(source, self._reading)


def _sample(file: Path) -> bytes:
    with file_errors(Code.OPEN_INPUT, "opened", file), file.open("rb") as stream:
        return stream.read(_SAMPLE_BYTES)
