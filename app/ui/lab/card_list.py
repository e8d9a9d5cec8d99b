"""The sample's cards, with how each fared and what the edit did to it."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QTreeView, QVBoxLayout, QWidget

from app.ui import widgets
from app.ui.lab import wording
from app.workspace.lab.report import Change, Measure, Report, Row, Verdict

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_VERDICTS = (Verdict.FAILED, Verdict.REPAIRED, Verdict.DOUBT, Verdict.HIT, Verdict.PASSED)
_CHANGES = (Change.GAINED, Change.LOST, Change.CHANGED)


class RowModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.rows: list[Row] = []
        self._measure = Measure.MATCHED
        self._words = wording.Wording(self)

    def show_rows(self, rows: list[Row], measure: Measure) -> None:
        if (rows, measure) != (self.rows, self._measure):
            self.beginResetModel()
            self.rows, self._measure = rows, measure
            self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else 4

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return (self.tr("Card"), self.tr("Result"), self.tr("Edit"), self.tr("About"))[section]
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        if not index.isValid():
            return None
        row, column = self.rows[index.row()], index.column()
        if role == Role.DecorationRole and column in (1, 2):
            return wording.icon(row.verdict if column == 1 else row.change)
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        verdict = self._words.verdict(row.verdict, self._measure)
        text = (row.id, verdict, self._words.change(row.change), row.note)[column]
        return text if role == Role.DisplayRole else widgets.tooltip(text)


class CardList(QWidget):
    chosen = Signal(str)
    # The user asks for the card with this ID.
    asked_for = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._report = Report()
        self._current = ""
        self._is_filling = False
        self._words = wording.Wording(self)
        self.filter = QComboBox()
        self.filter.setAccessibleName(self.tr("Which cards to list"))
        self.filter.addItems([""] * len(self._filters()))
        self.filter.currentIndexChanged.connect(self._choose_filter)
        self.id_field = QLineEdit(placeholderText=self.tr("Add a card by its ID"))
        self.id_field.setAccessibleName(self.id_field.placeholderText())
        self.id_field.returnPressed.connect(self._ask)
        self.model = RowModel(self)
        self.view = QTreeView(rootIsDecorated=False, uniformRowHeights=True)
        self.view.setAccessibleName(self.tr("Sample cards"))
        self.view.setAllColumnsShowFocus(True)
        self.view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.view.setModel(self.model)
        self.view.selectionModel().currentRowChanged.connect(self._choose)
        letter = self.fontMetrics().horizontalAdvance("0")
        for column, letters in enumerate((14, 11, 11, 2)):
            self.view.setColumnWidth(column, letters * letter)
        self._nothing = widgets.label(self.tr("No card of the sample is of this kind."), quiet=True)
        QVBoxLayout(self.view.viewport()).addWidget(self._nothing, 0, Qt.AlignmentFlag.AlignCenter)

        row = QHBoxLayout()
        row.addWidget(self.filter, 1)
        row.addWidget(self.id_field, 1)
        stack = QVBoxLayout(self)
        stack.setContentsMargins(0, 0, 0, 0)
        stack.addLayout(row)
        stack.addWidget(self.view)

    def _filters(self) -> list[tuple[str, Callable[[Row], bool]]]:
        def having(state: Verdict | Change) -> Callable[[Row], bool]:
            return lambda row: state in (row.verdict, row.change)

        words, measure = self._words, self._report.measure
        return [
            (self.tr("All cards"), lambda row: True),
            *((words.change(each), having(each)) for each in _CHANGES),
            *((words.verdict(each, measure), having(each)) for each in _VERDICTS),
        ]

    def show_report(self, report: Report, current: str) -> None:
        self._report, self._current = report, current
        for at, (title, holds) in enumerate(self._filters()):
            self.filter.setItemText(at, f"{title} ({sum(map(holds, report.rows)):,})")
        self._fill()

    def _fill(self) -> None:
        holds = self._filters()[self.filter.currentIndex()][1]
        rows = sorted(filter(holds, self._report.rows), key=lambda row: row.change.value)
        self._is_filling = True
        self.model.show_rows(rows, self._report.measure)
        at = next((at for at, row in enumerate(rows) if row.id == self._current), -1)
        if at != self.view.currentIndex().row():
            self.view.setCurrentIndex(self.model.index(at, 0))
        self._is_filling = False
        self._nothing.setVisible(not rows)

    def _choose_filter(self) -> None:
        self._fill()
        if not self.view.currentIndex().isValid():
            self.view.setCurrentIndex(self.model.index(0, 0))

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and not self._is_filling:
            self._current = self.model.rows[index.row()].id
            self.chosen.emit(self._current)

    def _ask(self) -> None:
        if card_id := self.id_field.text().strip():
            self.id_field.clear()
            self.filter.setCurrentIndex(0)
            self.asked_for.emit(card_id)
