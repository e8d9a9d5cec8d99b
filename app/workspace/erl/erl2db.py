"""Converting downloads to a dBase import file: the profile, the output file, and whole runs."""

import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from app.engine import atomic, paths
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, UsageError, file_errors
from app.engine.erl.conversion import Address, Conversion
from app.engine.erl.profile import FILE_NAME, Profile
from app.engine.erl.stage import LANGUAGE
from app.engine.events import Event, Listener, ignore
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.workspace import layout

_MOST_WARNINGS = 200


@dataclass(frozen=True)
class Request:
    downloads: Sequence[Path]
    profile: Path
    output: Path


def find_profile(folder: Path) -> Path | None:
    """In `folder`, or else the one for everybody: in the data folder, or beside the program."""
    places = (folder, layout.home(), Path(sys.argv[0]).parent)
    return next((path for at in places if (path := paths.resolve(FILE_NAME, at)).is_file()), None)


def load_profile(path: Path, listen: Listener = ignore) -> Profile:
    compilation = Compilation(Files([Path()]))
    profile = LANGUAGE.compile(compilation.open(str(path)), compilation).profile
    for warning in compilation.diagnostics:
        listen(warning)
    return profile


def line_of(row: str) -> bytes:
    return (row + os.linesep).encode(errors="replace")


@contextmanager
def writing(output: Path, inputs: Sequence[Path]) -> Iterator[Callable[[bytes], object]]:
    """An older file of that name stays as it is, unless all goes well."""
    if output.is_file() and any(each.exists() and output.samefile(each) for each in inputs):
        message = "This file is read, so it cannot be the output file too."
        raise UsageError.of(Code.OPEN_OUTPUT, message, output)
    if output.exists() and not output.is_file():
        # A device or a pipe must be written to, not replaced.
        with file_errors(Code.WRITE_OUTPUT, "written", output), output.open("wb") as stream:
            yield stream.write
        return
    with atomic.Draft(Path(os.path.realpath(output)) if output.is_symlink() else output) as draft:
        yield draft.write
        draft.publish()


def overflowing(request: Request) -> list[Address]:
    """Each different address that has more parts than the profile has fields for."""
    found: dict[Address, None] = {}

    def note(address: Address) -> None:
        if address.overflows:
            found.setdefault(address)

    conversion = Conversion(_for_output(request.profile, ignore), edit=note)
    for file in request.downloads:
        for _ in conversion.rows(file, paths.readable(file.name)):
            pass
    return list(found)


def convert(request: Request, edits: Mapping[Address, str]) -> str:
    """Gives a report: the statistics of every field that was written, and the warnings."""
    warnings: list[str] = []

    def listen(event: Event) -> None:
        if isinstance(event, Diagnostic):
            warnings.append(str(event))

    profile = _for_output(request.profile, listen)
    conversion = Conversion(profile, listen, edits.get)
    with writing(request.output, [*request.downloads, request.profile]) as write:
        for file in request.downloads:
            for row in conversion.rows(file, paths.readable(file.name)):
                write(line_of(row.text))
    written = [column.name for column in profile.output if column.widths]
    totals = conversion.totals.report(list(dict.fromkeys(["File", "Record", *written])))
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS:] = [f"There are {len(warnings):,} warnings in all."]
    return "\n".join([*totals, "", *warnings]).strip()


def _for_output(path: Path, listen: Listener) -> Profile:
    profile = load_profile(path, listen)
    if not profile.output:
        message = "The profile has no [Output] section with fields, so there is nothing to write."
        raise FacitError.of(Code.EMPTY_DEFINITION, message, path)
    return profile
