"""The guide's command line: two file names, switches such as `-cdec.ctl`, and response files."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from pathlib import Path

from app.engine import blanks, limits, paths, textfile
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, UsageError, file_errors
from app.engine.language.files import Files
from app.engine.language.source import Source
from app.engine.program import Program, Switch, Takes

# Backslashes are part of paths, so only double quotes group words. Within them, "" is a quote.
_WORD = re.compile(r'(?:"(?:[^"]|"")*"|[^\s"]|")+')
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')


def split(line: str) -> list[str]:
    words = _WORD.findall(line)
    return [_QUOTED.sub(lambda quoted: quoted[1].replace('""', '"'), word) for word in words]


def join(words: Iterable[str]) -> str:
    return " ".join(
        '"' + word.replace('"', '""') + '"' if re.search(r'[\s"]|^$', word) else word
        for word in words
    )


def expand(arguments: Iterable[str]) -> Iterator[str]:
    """Replace each `@file` with the words in that file."""
    return _expanded(arguments, (), count(1))


def _expanded(
    arguments: Iterable[str], within: tuple[str, ...], opened: Iterator[int]
) -> Iterator[str]:
    for argument in arguments:
        if not argument.startswith("@"):
            yield argument
            continue
        path = paths.resolve(argument[1:], Path())
        real = os.path.realpath(path)
        if real in within:
            raise FacitError.of(Code.OPEN_RESPONSE_FILE, "This response file names itself.", path)
        if next(opened) > limits.NESTING:
            message = f"A command can read at most {limits.NESTING} response files."
            raise FacitError.of(Code.LIMIT, message, path)
        yield from _expanded(_words_in(path), (*within, real), opened)


def _words_in(path: Path) -> list[str]:
    with file_errors(Code.OPEN_RESPONSE_FILE, "opened", path):
        text = blanks.spaced(textfile.decode(Files().read(str(path))))
    # No file's name can hold one, and Python refuses even to look.
    if (at := text.find("\0")) >= 0:
        message = "This response file is not plain text: it holds the character number 0."
        span = Source(str(path), text).span((at, at + 1))
        raise FacitError(Diagnostic(Code.OPEN_RESPONSE_FILE, message, str(path), span))
    return split(text)


def parse(arguments: Iterable[str]) -> tuple[list[str], dict[str, str]]:
    """The file names, and each switch's value by its letter. The last of a letter counts."""
    names, switches = [], {}
    for argument in arguments:
        if argument.startswith("-"):
            switches[argument[1:2]] = argument[2:]
        else:
            names.append(argument)
    return names, switches


def check(program: Program, switches: Mapping[str, str]) -> None:
    for letter, value in switches.items():
        if letter not in program.switches:
            known = " ".join(f"-{known}" for known in program.switches)
            message = f"{program.name} has no switch -{letter}{value if letter == '-' else ''}."
            raise UsageError.of(Code.INVALID_SWITCH, message, hint=f"It has {known}.")
        check_value(program.switches[letter], value)
    for switch in program.switches.values():
        if switch.required and switch.letter not in switches:
            check_value(switch, "")


def check_value(switch: Switch, value: str) -> None:
    if not value:
        message = f"No {switch.title.lower()} is given."
        hint = f"Write it straight after -{switch.letter}, with no blank between."
        raise UsageError.of(switch.missing, message, hint=hint)
    if not value.isprintable():
        message = f"The value of -{switch.letter} holds a character that cannot be printed."
        raise UsageError.of(Code.INVALID_SWITCH, message)
    if switch.takes is Takes.NUMBER and not re.fullmatch(r"[1-9][0-9]{0,8}", value):
        message = f'-{switch.letter} takes a whole number above 0, and "{value}" is not one.'
        raise UsageError.of(Code.INVALID_SWITCH, message)
    if switch.takes is Takes.ENCODING:
        textfile.codec(value)
