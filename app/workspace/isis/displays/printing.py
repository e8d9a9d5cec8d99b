"""Printing a project's records with a format: a bibliography, or cards."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import BinaryIO, TypeVar

from app.engine import atomic
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity, UsageError
from app.engine.events import Listener, Progress, ignore
from app.engine.isis import pft, printout
from app.engine.isis.pft.layout import TWIPS_A_COLUMN
from app.engine.isis.record import IsisRecord
from app.engine.marc.record import NOT_FILED
from app.engine.wording import count
from app.workspace import export, survey
from app.workspace.export import EVERYTHING, Selection
from app.workspace.index import Facet
from app.workspace.isis.displays import formats
from app.workspace.isis.indexes.lookup import IndexedCatalogue
from app.workspace.project import Project

Made = TypeVar("Made")
# Gets the records, the file, a title, and whether each record has a card to itself.
PdfWriter = Callable[[Iterable[pft.Layout], BinaryIO, str, bool], None]

TEXT, HTML, PDF = ".txt", ".html", ".pdf"
LIST_COLUMNS = 79
CARD_COLUMNS = round(
    (printout.CARD_WIDTH - 2 * printout.CARD_MARGIN) / 25.4 * 1440 / TWIPS_A_COLUMN
)
_PROGRESS_STEP = 50
_KEY_LENGTH = 200


@dataclass(frozen=True)
class Order:
    """What is to be printed. The ending of `path` says as what."""

    format: str
    path: Path
    selection: Selection = EVERYTHING
    # A format whose text the records are sorted by; "" for the order of the sources.
    sort: str = ""
    as_cards: bool = False
    # Of plain text. 0 does not wrap, and None is what fits the paper.
    width: int | None = None


@dataclass
class Printed:
    path: Path
    records: int = 0
    without_record: int = 0
    without_text: int = 0

    def __str__(self) -> str:
        text = f"Printed {count(self.records, 'record')} to {self.path}."
        if self.without_record:
            text += f" Left out: {count(self.without_record, 'card')} without a record."
        if self.without_text:
            text += f" The format gave no text for {count(self.without_text, 'record')}."
        return text


def kind_of(path: Path) -> str:
    """`TEXT`, `HTML`, `PDF`, or ""."""
    return {TEXT: TEXT, HTML: HTML, ".htm": HTML, PDF: PDF}.get(path.suffix.lower(), "")


def print_records(
    project: Project, order: Order, *, pdf: PdfWriter | None = None, listen: Listener = ignore
) -> Printed:
    """The records of the last Execute. If the format fails on one, no file is written."""
    kind = kind_of(order.path)
    if not kind or (kind == PDF and pdf is None):
        message = f"The file's name must end in {TEXT} or {HTML}."
        hint = "For a PDF, choose File > Print with a Format in the window."
        raise UsageError.of(Code.OPEN_OUTPUT, message, order.path, hint)
    export.refuse_own_files(project, order.path)
    display = formats.load(project, order.format)
    sort = formats.load(project, order.sort) if order.sort else None
    with IndexedCatalogue(project) as catalogue, atomic.Draft(order.path) as draft:
        if not catalogue.index.counts(Facet.STATUS):
            message = "There are no records yet."
            raise FacitError.of(Code.PROJECT, message, project.folder, "Add cards, and execute.")
        if not survey.is_up_to_date(project):
            message = "The project has changed since these records were made."
            hint = "Execute, and print again, to get records that are up to date."
            listen(Diagnostic(Code.PROJECT, message, hint=hint, severity=Severity.WARNING))
        press = _Press(catalogue, order, listen)
        press.choose(sort)
        with draft.write_errors():
            if kind == TEXT:
                draft.file.writelines(text.encode() for text in press.texts(display))
            elif kind == PDF and pdf:
                pdf(press.layouts(display), draft.file, project.title, order.as_cards)
            else:
                draft.write(printout.beginning(project.title, as_cards=order.as_cards).encode())
                for layout in press.layouts(display):
                    draft.write(printout.entry(layout).encode())
                draft.write(printout.END.encode())
        if not press.result.records:
            message = "There is nothing to print: the format gives no text for these cards."
            raise FacitError.of(Code.PROJECT, message, order.format)
        draft.publish()
    return press.result


class _Press:
    def __init__(self, catalogue: IndexedCatalogue, order: Order, listen: Listener) -> None:
        self._catalogue, self._order, self._listen = catalogue, order, listen
        self._numbers: Sequence[int] = ()
        self.result = Printed(order.path)

    def choose(self, sort: pft.Format | None) -> None:
        """Records with the same key keep the order of the sources. Those with none come last."""
        catalogue, selection = self._catalogue, self._order.selection
        unsorted = replace(selection, query=replace(selection.query, sort="", descending=False))
        self._numbers = export.numbers_of(catalogue.project, catalogue.index, unsorted)

        def key(record: IsisRecord, context: pft.Context) -> tuple[bool, bytes]:
            assert sort
            text = sort.text(record, replace(context, filing=True))
            lines = (" ".join(line.split()) for line in NOT_FILED.sub("", text).split("\n"))
            filed = context.upper("\n".join(lines).strip()[:_KEY_LENGTH])
            return not filed, catalogue.alphabet.filing(filed)

        if sort:
            keys = dict(self._each("Sorting", key))
            self._numbers = sorted(keys, key=keys.__getitem__)

    def layouts(self, display: pft.Format) -> Iterator[pft.Layout]:
        for _, layout in self._each("Printing", display.layout):
            if self._counts(bool(printout.trimmed(layout))):
                yield layout

    def texts(self, display: pft.Format) -> Iterator[str]:
        """A list has an empty line between its records, and cards a form feed."""
        order = self._order
        usual = CARD_COLUMNS if order.as_cards else LIST_COLUMNS
        width = usual if order.width is None else order.width
        for _, text in self._each("Printing", partial(display.text, width=width)):
            if self._counts(bool(text.strip())):
                gap = "" if self.result.records == 1 else "\f" if order.as_cards else os.linesep
                lines = map(printout.printable, text.rstrip().split("\n"))
                yield gap + "".join(line.rstrip() + os.linesep for line in lines)

    def _counts(self, has_text: bool) -> bool:
        self.result.records += has_text
        self.result.without_text += not has_text
        return has_text

    def _each(
        self, title: str, make: Callable[[IsisRecord, pft.Context], Made]
    ) -> Iterator[tuple[int, Made]]:
        catalogue = self._catalogue
        for done, number in enumerate(self._numbers):
            if done % _PROGRESS_STEP == 0:
                self._listen(Progress(title, done, len(self._numbers), counts_cards=True))
            outcome = catalogue.index.outcome(number)
            record = catalogue.record_of(outcome.card, outcome.marc) if outcome else None
            if outcome is None or record is None or outcome.card.is_set_aside:
                self.result.without_record += 1
                continue
            context = replace(catalogue.context(outcome.card), on_paper=True)
            try:
                yield number, make(record, context)
            except FacitError as error:
                first = error.diagnostics[0]
                message = f"Card {outcome.card.id}: {first.message}"
                raise FacitError(replace(first, message=message)) from error
