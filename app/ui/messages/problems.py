"""The problems list: errors and warnings, and then the cards that failed or are doubted."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QTableView

from app.engine.diagnostics import Diagnostic, FacitError
from app.ui import widgets
from app.ui.cards import statuses
from app.ui.session import Session
from app.ui.theme import Tone
from app.workspace.index import Index, Row
from app.workspace.outcome import Status
from app.workspace.viewer import problem_list

AnyIndex = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_ROOT = QModelIndex()
_PAGE, _PAGES_KEPT = 200, 20


class _Cells(NamedTuple):
    kind: str
    place: str
    problem: str
    # The error's code, or the card's first words.
    detail: str


class ProblemModel(QAbstractTableModel):
    def __init__(self, index: Index, parent: QObject) -> None:
        super().__init__(parent)
        self._index = index
        self.diagnostics: Sequence[Diagnostic] = []
        self.cards: Sequence[int] = ()
        self._pages: dict[int, dict[int, Row]] = {}

    def show(self, diagnostics: Sequence[Diagnostic], cards: Sequence[int]) -> None:
        self.beginResetModel()
        self.diagnostics, self.cards = diagnostics, cards
        self._pages.clear()
        self.endResetModel()

    def at(self, row: int) -> Diagnostic | Row | None:
        """None for a card that a build has replaced since the list was made."""
        if row < len(self.diagnostics):
            return self.diagnostics[row]
        row -= len(self.diagnostics)
        page = row // _PAGE
        if page not in self._pages:
            if len(self._pages) >= _PAGES_KEPT:
                self._pages.clear()
            self._pages[page] = self._index.rows(self.cards[page * _PAGE : (page + 1) * _PAGE])
        card = self._pages[page].get(self.cards[row])
        return card if card and card.status in problem_list.STATUSES else None

    def rowCount(self, parent: AnyIndex = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.diagnostics) + len(self.cards)

    def columnCount(self, parent: AnyIndex = _ROOT) -> int:
        return 0 if parent.isValid() else len(_Cells._fields)

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> object:
        wanted = index.isValid() and role in (
            Role.DisplayRole,
            Role.DecorationRole,
            Role.ToolTipRole,
        )
        found = self.at(index.row()) if wanted else None
        if found is None:
            return None
        status, cells = self._describe(found)
        if role == Role.DecorationRole:
            return None if index.column() else statuses.icon(status)
        text = cells[index.column()]
        return widgets.tooltip(text) if role == Role.ToolTipRole else text

    def _describe(self, found: Diagnostic | Row) -> tuple[Status, _Cells]:
        if isinstance(found, Row):
            status = Status(found.status)
            kind = self.tr("Failed card") if status is Status.FAILED else self.tr("Card to review")
            return status, _Cells(kind, found.id, found.cause, found.heading)
        place = Path(found.file).name
        if found.span:
            place = self.tr("{0}, line {1}").format(place, found.span.line)
        text = " ".join([*found.message.split("\n"), found.hint]).strip()
        if found.is_error:
            return Status.FAILED, _Cells(self.tr("Error"), place, text, str(found.code))
        return Status.REVIEW, _Cells(self.tr("Warning"), place, text, str(found.code))

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> object:
        if orientation != Qt.Orientation.Horizontal or role != Role.DisplayRole:
            return None
        return (self.tr("Kind"), self.tr("Where"), self.tr("Problem"), self.tr("Detail"))[section]


class ProblemList(QTableView):
    count_changed = Signal(int)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._lane = session.new_lane()
        self._cards = 0
        self._are_cards_due = False
        self.problems = ProblemModel(session.index, self)
        self.setModel(self.problems)
        self.setAccessibleName(self.tr("Problems"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setHighlightSections(False)
        for column, letters in enumerate((20, 26, 60, 36)):
            header.resizeSection(column, letters * self.fontMetrics().horizontalAdvance("x"))
        header.setSectionResizeMode(2, QHeaderView.ResizeMode.Stretch)
        self.activated.connect(self._open)
        session.cards_changed.connect(self.refresh_cards)

    def show_diagnostics(self, diagnostics: list[Diagnostic]) -> None:
        if diagnostics != self.problems.diagnostics:
            self.problems.show(diagnostics, self.problems.cards)
            self.count_changed.emit(len(diagnostics) + self._cards)

    def refresh_cards(self) -> None:
        # The list of cards tells of an index that cannot be read.
        with suppress(FacitError):
            self._cards = problem_list.count(self._session.index)
        self.count_changed.emit(len(self.problems.diagnostics) + self._cards)
        self._are_cards_due = True
        if self.isVisible():
            self._find_cards()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._are_cards_due:
            self._find_cards()

    def _find_cards(self) -> None:
        self._are_cards_due = False
        if self._cards:
            work = partial(problem_list.find, self._session.project.folder)
            failed = partial(self._session.failed.emit, self.tr("Listing the problems"))
            self._lane.ask(work, self._show_cards, failed)
        else:
            self._lane.forget()
            self._show_cards(())

    def _show_cards(self, cards: Sequence[int]) -> None:
        # Whoever works down the list must not lose their place at each change.
        row, scrolled = self.currentIndex().row(), self.verticalScrollBar().value()
        self.problems.show(self.problems.diagnostics, cards)
        self.setCurrentIndex(self.problems.index(min(row, self.problems.rowCount() - 1), 0))
        self.verticalScrollBar().setValue(scrolled)

    def _open(self, index: QModelIndex) -> None:
        found = self.problems.at(index.row())
        if isinstance(found, Row):
            self._session.card_wanted.emit(found.id)
        elif found and (path := problem_list.control_file(self._session.project, found)):
            line, column = (found.span.line, found.span.column) if found.span else (1, 1)
            self._session.file_wanted.emit(str(path), line, column)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.problems.rowCount():
            advice = self.tr(
                "No problems. Errors, and cards that need a look, will be listed here."
            )
            with QPainter(self.viewport()) as painter:
                painter.setPen(Tone.QUIET.colour)
                text = self.tr("Looking for the cards…") if self._cards else advice
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, text)
