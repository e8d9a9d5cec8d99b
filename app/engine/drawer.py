"""Cutting text files into cards. A drawer is one file, or the files of one folder."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from app.engine import limits, paths, textfile
from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, Severity, file_errors

_SYSTEM_FILES = {"thumbs.db", "desktop.ini", "__macosx"}
_KEPT_OF_A_LONG_CARD = 2000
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

    @cached_property
    def _legacy_files(self) -> dict[Path, None]:
        return {file: None for file in self.files if _detect(file).guessed}

    @cached_property
    def code_page(self) -> str:
        """One guess serves all the files, since a single card is too short to judge by."""
        if self.encoding or not self._legacy_files:
            return self.encoding
        legacy = list(self._legacy_files)[:_MOST_SAMPLES]
        if len(legacy) == 1:
            return _detect(legacy[0]).name
        return textfile.guess_code_page(map(_sample, legacy)).name

    def guess(self) -> Diagnostic | None:
        """A warning, if an encoding had to be guessed."""
        if self.encoding or not self._legacy_files:
            return None
        first, *others = self._legacy_files
        which = f"This file and {len(others):,} more are" if others else "This file is"
        message = f"{which} not Unicode; the encoding was guessed to be {self.code_page}."
        hint = "If accented letters look wrong, set the encoding."
        return Diagnostic(Code.ENCODING, message, str(first), None, hint, Severity.WARNING)

    def cards(self, on_read: Callable[[int], object] = lambda size: None) -> Iterator[Card]:
        """The cards, as yet without IDs. `on_read` hears how many characters each step read."""
        for file in self.files:
            detected = _detect(file)
            chunks = textfile.read_text(file, self.code_page if detected.guessed else detected.name)
            source = paths.readable(file.name)
            with file_errors(Code.READ_INPUT, "read", file):
                for text in split(chunks, self.boundary):
                    on_read(len(text))
                    yield _card(text, source, self.boundary)


def split(chunks: Iterable[str], boundary: str) -> Iterator[str]:
    """The texts between boundaries. One that is past the limit is cut off just beyond it."""
    line = rf"(?:^|(?<=\f))[^\S\n\f]*{re.escape(boundary.strip())}[^\S\n\f]*(?:\n|\Z|(?=\f))"
    # A form feed beside a boundary line ends the same card, and not one more.
    ends = re.compile(rf"(?:\f\n?)?{line}(?:\f\n?)?|\f\n?" if boundary.strip() else r"\f\n?", re.M)
    held, count = "", 0
    for chunk in chunks:
        *finished, last = ends.split(chunk)
        for text in finished:
            text, held = held + text, ""
            # A file may open with a boundary, as well as close with one.
            if count or text:
                yield text[: limits.CARD_CHARACTERS + 2]
                count += 1
        held = (held + last)[: limits.CARD_CHARACTERS + 2]
    if held.strip() or not count:
        yield held


def _card(text: str, source: str, boundary: str) -> Card:
    card = Card("", text.removesuffix("\n"), source)
    if len(card.text) > limits.CARD_CHARACTERS:
        card.text = text[:_KEPT_OF_A_LONG_CARD]
        between = f'a line that holds only "{boundary}"' if boundary else "a form feed"
        cause = f"The card is longer than {limits.CARD_CHARACTERS:,} characters."
        message = (
            f"{cause} The usual cause is a wrong boundary: cards must be parted by {between}."
            " Only its beginning is shown."
        )
        card.problems.append(Problem(Code.LIMIT, message, Weight.FAILURE, cause))
    elif "\ufffd" in text:
        message = "Some characters could not be read, and stand as \ufffd."
        card.problems.append(Problem(Code.ENCODING, message, Weight.DOUBT, message))
    return card


def _detect(file: Path) -> textfile.Encoding:
    with file_errors(Code.OPEN_INPUT, "opened", file):
        return textfile.detect_file(file)


def _sample(file: Path) -> bytes:
    with file_errors(Code.OPEN_INPUT, "opened", file), file.open("rb") as stream:
        return stream.read(_SAMPLE_BYTES)
