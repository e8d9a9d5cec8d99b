"""The files that a format may draw on: other formats, and exits written in FFORM."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from app import resources
from app.engine import paths
from app.engine.card import Card
from app.engine.codes import Code
from app.engine.diagnostics import did_you_mean
from app.engine.isis.pft.machine import Machine
from app.engine.isis.pft.syntax import Stretch
from app.engine.language.compilation import Compilation
from app.engine.language.source import Place, Source
from app.engine.programs import fform
from app.engine.programs.fform.generator import Compiled, generate
from app.engine.programs.fform.script import Function
from app.engine.programs.fform.stage import Formatter

# In place of a path, for a format that is in no file and so has no folder of its own.
TYPED = "<format>"
EXITS = "exits.ffl"
SUPPLIED = resources.FOLDER / "isis" / EXITS


def _found(stretch: Stretch, written: str) -> Iterator[str]:
    """Where a file of this name lies within the format's folder or a search folder."""
    files = stretch.compilation.files
    own = [] if stretch.source.path == TYPED else [Path(stretch.source.path).parent]
    for folder in (*own, *files.folders):
        place = paths.resolve(written, folder.absolute())
        is_within = Path(os.path.realpath(place)).is_relative_to(os.path.realpath(folder))
        if is_within and (path := files.find(str(place))):
            yield path


def included(stretch: Stretch, at: Place, name: str) -> Source | None:
    """The format that `@name` stands for; None, and an error, if it is not read."""
    written = name if name.lower().endswith(".pft") else f"{name}.pft"
    compilation = stretch.compilation
    for path in _found(stretch, written):
        return compilation.load(stretch.source, stretch.place(at), path, "pft")
    hint = did_you_mean(written, compilation.files.neighbours(stretch.source.path))
    message = f'There is no format "{written}" in this format\'s folder.'
    stretch.error(at, Code.OPEN_CONTROL, message, hint)
    return None


@dataclass(frozen=True)
class Exit:
    library: Formatter
    function: Function

    @property
    def takes_round(self) -> bool:
        return self.function.arity == 2

    def __call__(self, machine: Machine, text: str, round: int) -> str:
        record = machine.record
        fields = [(f"{tag:03}", value) for tag, value in record.fields]
        arguments = (text, round)[: self.function.arity]
        result = self.library.call(
            self.function, Card(str(record.mfn), "", fields=fields), arguments
        )
        machine.check_clock()
        return result


@cache
def _supplied() -> Compiled:
    source = Source(str(SUPPLIED), SUPPLIED.read_text(encoding="utf-8"))
    return generate(fform.LIBRARY_LANGUAGE.compile(source))


class Exits:
    """Reads the libraries when a format first names an exit."""

    def __init__(self) -> None:
        self._known: dict[str, Exit] | None = None
        self._has_gaps = False

    def find(self, stretch: Stretch, at: Place, name: str) -> Exit | None:
        if self._known is None:
            self._known = {}
            for compiled in [*self._own(stretch, at), _supplied()]:
                library = Formatter(compiled)
                for own_name, function in compiled.script.functions.items():
                    self._known.setdefault(own_name.casefold(), Exit(library, function))
        found = self._known.get(name.casefold())
        if found and found.function.arity > 2:
            message = f'"{name}" cannot be an exit: it has more than two parameters.'
            stretch.error(at, Code.ARGUMENTS, message)
        elif found:
            stretch.compilation.mention(stretch.source, stretch.place(at), found.function.symbol)
        elif not self._has_gaps:
            hint = did_you_mean(name, self._known) or f"Write it as a function in {EXITS}."
            stretch.error(at, Code.UNDEFINED, f'There is no exit named "{name}".', hint)
        return found

    def _own(self, stretch: Stretch, at: Place) -> Iterator[Compiled]:
        compilation, language = stretch.compilation, fform.LIBRARY_LANGUAGE
        for path in dict.fromkeys(_found(stretch, EXITS)):
            source = compilation.load(stretch.source, stretch.place(at), path, language.name)
            # Apart, so that the library's names are not offered as the format's.
            apart = Compilation(compilation.files, languages=compilation.languages)
            script = language.check(source, apart) if source else None
            for diagnostic in apart.diagnostics:
                compilation.report(diagnostic)
            if script:
                yield generate(script)
            else:
                self._has_gaps = True
