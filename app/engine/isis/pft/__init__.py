"""The formatting language of CDS/ISIS.

`syntax` parses a format. `commands` and `expressions` check it and turn it into functions of a
`machine`, which writes to one of the `pages`.
"""

from contextlib import suppress
from dataclasses import dataclass

from app.engine.codes import Code
from app.engine.isis.pft.commands import Commands, Shared
from app.engine.isis.pft.context import Context
from app.engine.isis.pft.layout import Layout
from app.engine.isis.pft.machine import Command, Jump, Machine
from app.engine.isis.pft.neighbours import TYPED
from app.engine.isis.pft.pages import Page, PlainPage, RichPage
from app.engine.isis.pft.syntax import Site, Stretch
from app.engine.isis.pft.vocabulary import SPELLINGS, VOCABULARY
from app.engine.isis.record import IsisRecord
from app.engine.language.compilation import Compilation, Language
from app.engine.language.source import Source

__all__ = ["LANGUAGE", "TYPED", "Context", "Format", "Layout", "translate_stretch"]

_TOO_DEEP = "this format is nested too deeply."


@dataclass(frozen=True)
class Format:
    """Both methods raise `FacitError`, with the place in the format, if a record cannot be done."""

    _command: Command
    _site: Site

    def text(self, record: IsisRecord, context: Context, width: int = 0) -> str:
        """Width 0 does not wrap."""
        page = PlainPage(width)
        self._run(record, context, page)
        return page.text

    def layout(self, record: IsisRecord, context: Context) -> Layout:
        page = RichPage()
        self._run(record, context, page)
        return page.layout

    def _run(self, record: IsisRecord, context: Context, page: Page) -> None:
        machine = Machine(record, context, page, self._site)
        try:
            with suppress(Jump):
                self._command(machine)
        except RecursionError:
            raise machine.fault(Code.OVER_BUDGET, _TOO_DEEP) from None


def translate_stretch(
    source: Source, start: int, end: int, compilation: Compilation
) -> Format | None:
    """The format in `source.text[start:end]`; None if it has an error, which is reported."""
    stretch, before = Stretch(source, start, end, compilation), len(compilation.diagnostics)
    try:
        command = Commands(stretch, Shared()).whole()
    except RecursionError:
        stretch.error((0, 0), Code.LIMIT, _TOO_DEEP.capitalize())
        return None
    found = compilation.diagnostics[before:]
    found.sort(key=lambda each: (each.file, each.span.start if each.span else 0))
    compilation.diagnostics[before:] = found
    has_errors = any(each.is_error for each in found)
    return None if has_errors else Format(command, stretch.site((0, 0)))


def _translate(source: Source, compilation: Compilation) -> Format | None:
    return translate_stretch(source, 0, len(source.text), compilation)


LANGUAGE = Language(
    "pft", "CDS/ISIS format", _translate, VOCABULARY, (".pft",), comment="/*", spellings=SPELLINGS
)
