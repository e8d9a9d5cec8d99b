"""The lists of terms and of cards. Each reads only the rows that are in sight."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from app.ui import widgets
from app.ui.cards.model import ROOT, AnyIndex, Role

# Gives the cells of a row, or none if the row is gone.
Cells = Callable[[int], Sequence[str]]
_ROWS_KEPT = 500


class RowsModel(QAbstractTableModel):
    def __init__(self, titles: Sequence[str], parent: QObject) -> None:
        super().__init__(parent)
        self._titles, self._count = titles, 0
        self.cells: Cells = lambda row: ()

    def show(self, count: int = 0, cells: Cells = lambda row: ()) -> None:
        self.beginResetModel()
        self._count, self.cells = count, lru_cache(_ROWS_KEPT)(cells)
        self.endResetModel()

    def rowCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def columnCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self._titles)

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> object:
        if role not in (Role.DisplayRole, Role.ToolTipRole) or not index.isValid():
            return None
        if not (cells := self.cells(index.row())):
            return None
        text = cells[index.column()]
        return widgets.tooltip(text) if role == Role.ToolTipRole else text

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> object:
        is_title = orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole
        return self._titles[section] if is_title else None


class RowsTable(QTableView):
    # With what was typed while the list had the focus.
    typed = Signal(str)
    # With the row, on Enter or a double click.
    opened = Signal(int)

    def __init__(self, name: str, titles: Sequence[str], widths: Sequence[int]) -> None:
        """The widths are in characters. The column of width 0 takes the rest."""
        super().__init__(showGrid=False, wordWrap=False)
        self.rows = RowsModel(titles, self)
        self.setModel(self.rows)
        self.setAccessibleName(name)
        self.setAlternatingRowColors(True)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        side, header = self.verticalHeader(), self.horizontalHeader()
        side.hide()
        side.setDefaultSectionSize(self.fontMetrics().height() + 8)
        # A header that knows the selection asks every row whether a whole column is selected.
        for one in (side, header):
            one.setSelectionModel(QItemSelectionModel(self.rows, self))
        header.setSectionsClickable(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        for column, width in enumerate(widths):
            header.resizeSection(column, width * self.fontMetrics().averageCharWidth())
            if not width:
                header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
        self.doubleClicked.connect(lambda index: self.opened.emit(index.row()))

    @property
    def current_cells(self) -> Sequence[str]:
        row = self.currentIndex().row()
        return self.rows.cells(row) if row >= 0 else ()

    def choose(self, row: int) -> None:
        self.setCurrentIndex(self.rows.index(row, 0))
        # With the row before it, which shows that nothing nearer was passed over.
        self.scrollTo(self.rows.index(max(row - 1, 0), 0), QTableView.ScrollHint.PositionAtTop)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.opened.emit(self.currentIndex().row())
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Qt's would read every row."""
        if search.isprintable():
            self.typed.emit(search)
