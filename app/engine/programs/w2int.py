"""W2INT: the sequence of card IDs. `app.engine.drawer` cuts the text into cards."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Self, cast

from lark import Token

from app.engine import atomic, blanks, textfile
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors
from app.engine.language import settings
from app.engine.language.compilation import Compilation, Language
from app.engine.language.source import Source
from app.engine.language.syntax import Syntax
from app.engine.program import Kind, Program, Switch, Takes

_LONGEST_ID = 32
FIRST_ID = "FirstID"
_DIGITS = re.compile(r"[0-9]+")
_SETTING = re.compile(r'^\s*\w+\s*=\s*["“”„]', re.MULTILINE)
_SYNTAX = Syntax(
    r"""
    start: _NL* WORDS "," WORDS _NL+
    WORDS.1: /(?!\/\/)[^\s,\x1a](?:(?:(?!\/\/)[^\n,])*(?!\/\/)[^\s,\x1a])?/
    """,
    {"WORDS": "an ID or an increment"},
    lines=True,
)


@dataclass(frozen=True)
class IdSequence:
    """IDs made by adding to the digits of the first, taken together as one number."""

    first: str
    step: int = 1
    # Where the first ID is written.
    file: str = ""
    offset: int = 0

    @cached_property
    def _groups(self) -> list[str]:
        return re.split(r"([0-9]+)", self.first)

    @property
    def start(self) -> int:
        return int("".join(_DIGITS.findall(self.first)))

    @property
    def shape(self) -> str:
        """Two sequences can give the same ID only if they have the same shape."""
        prefix, _, *rest = self._groups
        return prefix + "1" + re.sub(r"[0-9]", "0", "".join(rest))

    def spell(self, number: int) -> str:
        """The ID with this number. The leftmost group of digits grows when it has to."""
        groups = self._groups.copy()
        for at in range(len(groups) - 2, 1, -2):
            number, digits = divmod(number, 10 ** len(groups[at]))
            groups[at] = str(digits).zfill(len(groups[at]))
        groups[1] = str(number).zfill(len(groups[1]))
        return "".join(groups)

    def advanced(self, count: int) -> Self:
        """Write the ID that follows `count` cards into the control file."""
        following, path = self.spell(self.start + count * self.step), Path(self.file)
        if len(following) > _LONGEST_ID:
            message = f"The IDs have outgrown {_LONGEST_ID} characters."
            raise FacitError.of(Code.ID_SEQUENCE, message, path)
        with file_errors(Code.WRITE_CONTROL, "updated", path):
            data = path.read_bytes()
        text = textfile.decode(data)
        if not text.startswith(self.first, self.offset):
            raise FacitError.of(Code.ID_SEQUENCE, "It was changed while W2INT was running.", path)
        text = text[: self.offset] + following + text[self.offset + len(self.first) :]
        try:
            atomic.replace(path, textfile.encode(text, textfile.form_of(data)))
        except FacitError as error:
            raise FacitError.of(Code.WRITE_CONTROL, error.diagnostics[0].text, path) from error
        return replace(self, first=following)


def translate(source: Source, compilation: Compilation) -> IdSequence | None:
    if _SETTING.search(source.text):
        return _from_settings(source, compilation)
    trial = Compilation()
    tree = _SYNTAX.parse(Source(source.path, blanks.spaced(source.text)), trial)
    if tree is None:
        span = trial.diagnostics[0].span
        message = "This file must hold one line: an ID, a comma and an increment."
        at = (span.start, span.end) if span else (0, 0)
        compilation.error(source, at, Code.ID_SEQUENCE, message, "For example: CARD-000001, 1")
        return None
    first, step = cast(list[Token], tree.children)
    _check_id(first, first, source, compilation)
    if not re.fullmatch(r"0*[1-9][0-9]{0,11}", step):
        message = f'The increment must be a whole number above 0, and "{step}" is not.'
        compilation.error(source, step, Code.ID_SEQUENCE, message)
        return None
    return IdSequence(str(first), int(step.lstrip("0")), source.path, first.start_pos or 0)


def _from_settings(source: Source, compilation: Compilation) -> IdSequence | None:
    first = settings.translate(source, compilation).get(FIRST_ID)
    if first is None:
        message = f'This file needs a line such as {FIRST_ID} = "CARD-000001".'
        compilation.error(source, (0, 0), Code.ID_SEQUENCE, message)
        return None
    _check_id(first.value, first.value_token, source, compilation)
    return IdSequence(first.value, 1, source.path, (first.value_token.start_pos or 0) + 1)


def _check_id(first: str, at: Token, source: Source, compilation: Compilation) -> None:
    if not _DIGITS.search(first):
        fault = "has no digits to count with"
    elif len(first) > _LONGEST_ID:
        fault = f"is longer than {_LONGEST_ID} characters"
    elif not first.isprintable():
        fault = "holds a character that cannot be printed"
    else:
        return
    compilation.error(source, at, Code.ID_SEQUENCE, f'The ID "{first}" {fault}.')


BOUNDARY = Switch("b", "Boundary", Takes.TEXT, "A line that holds only this ends a card.")
ENCODING = Switch("e", "Encoding", Takes.ENCODING, "The code page of text that is not Unicode.")
CARDS_PER_FILE = Switch(
    "n",
    "Cards per file",
    Takes.NUMBER,
    "Under FMAKE, cuts a large drawer into files that are rebuilt one by one.",
)

LANGUAGE = Language("w2int", "W2INT card IDs", translate)
LANGUAGES = (LANGUAGE,)
PROGRAM = Program(
    "W2INT",
    "Read cards",
    "Cuts text into cards, and gives each an ID.",
    Kind.TEXT,
    Kind.CARDS,
    "w2i",
    LANGUAGE,
    (BOUNDARY, ENCODING, CARDS_PER_FILE),
    settles_text=True,
)
