"""The list of a file's records. Nothing here may take time in proportion to their number."""

from bisect import bisect_left
from collections.abc import Sequence

from PySide6.QtCore import QAbstractTableModel, QCoreApplication, QItemSelectionModel, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from app.ui import theme, widgets
from app.ui.cards.model import ROOT, AnyIndex, Role
from app.ui.theme import Tone
from app.workspace.reader.index import Mark, RecordIndex, Row

_NUMBER, _IDENTIFIER, _HEADING, _MARK = range(4)
# In characters.
_WIDTHS = {_NUMBER: 10, _IDENTIFIER: 16, _MARK: 14}
_PAGE, _PAGES_KEPT = 200, 20
_ROLES = frozenset({Role.DisplayRole, Role.DecorationRole, Role.ToolTipRole})
_ICONS = {
    Mark.INVALID: ("information-outline", Tone.QUIET),
    Mark.WARNING: ("alert-outline", Tone.DOUBT),
    Mark.UNREADABLE: ("close-circle-outline", Tone.BAD),
}


def mark_title(mark: int) -> str:
    return (
        "",
        QCoreApplication.translate("RecordList", "Not valid"),
        QCoreApplication.translate("RecordList", "Warning"),
        QCoreApplication.translate("RecordList", "Unreadable"),
    )[mark]


class RecordModel(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.numbers: Sequence[int] = ()
        self._index: RecordIndex | None = None
        self._pages: dict[int, dict[int, Row]] = {}

    def show(self, index: RecordIndex | None, numbers: Sequence[int]) -> None:
        self.beginResetModel()
        self._index, self.numbers = index, numbers
        self._pages.clear()
        self.endResetModel()

    def grow(self, numbers: Sequence[int]) -> None:
        """`numbers` begins with those that are shown."""
        if len(numbers) > len(self.numbers):
            self.beginInsertRows(ROOT, len(self.numbers), len(numbers) - 1)
            self._pages.pop(len(self.numbers) // _PAGE, None)
            self.numbers = numbers
            self.endInsertRows()

    def row_at(self, row: int) -> Row:
        assert self._index
        page = row // _PAGE
        if page not in self._pages:
            if len(self._pages) >= _PAGES_KEPT:
                self._pages.clear()
            self._pages[page] = self._index.rows(self.numbers[page * _PAGE : (page + 1) * _PAGE])
        return self._pages[page][self.numbers[row]]

    def rowCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self.numbers)

    def columnCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(Row._fields)

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> object:
        if role not in _ROLES or not index.isValid():
            return None
        row, column = self.row_at(index.row()), index.column()
        if role == Role.DecorationRole:
            return theme.icon(*_ICONS[Mark(row.mark)]) if column == _MARK and row.mark else None
        text = (f"{row.number:,}", row.identifier, row.heading, mark_title(row.mark))[column]
        return widgets.tooltip(text) if role == Role.ToolTipRole else text

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> object:
        if orientation != Qt.Orientation.Horizontal or role != Role.DisplayRole:
            return None
        titles = self.tr("No."), self.tr("Identifier"), self.tr("Heading"), self.tr("Remarks")
        return titles[section]


class _KeepsTheEnd(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        super().initStyleOption(option, index)
        option.textElideMode = Qt.TextElideMode.ElideLeft


class RecordList(QTableView):
    chosen = Signal()

    def __init__(self) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.records = RecordModel(self)
        self.setModel(self.records)
        self.setAccessibleName(self.tr("Records"))
        self.setAlternatingRowColors(True)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        rows, header = self.verticalHeader(), self.horizontalHeader()
        rows.hide()
        rows.setDefaultSectionSize(self.fontMetrics().height() + 8)
        # A header that knows the selection asks every row whether a whole column is selected.
        for one in (rows, header):
            one.setSelectionModel(QItemSelectionModel(self.records, self))
        header.setSectionsClickable(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        for column, width in _WIDTHS.items():
            header.resizeSection(column, width * self.fontMetrics().averageCharWidth())
        header.setSectionResizeMode(_HEADING, QHeaderView.ResizeMode.Stretch)
        # The identifiers of one file mostly differ at their ends.
        self.setItemDelegateForColumn(_IDENTIFIER, _KeepsTheEnd(self))
        self.selectionModel().currentRowChanged.connect(self.chosen)

    @property
    def number(self) -> int | None:
        """Of the chosen record."""
        current = self.currentIndex()
        return self.records.numbers[current.row()] if current.isValid() else None

    def choose(self, number: int) -> bool:
        """Says whether the list holds the record."""
        numbers = self.records.numbers
        row = bisect_left(numbers, number)
        if is_listed := row < len(numbers) and numbers[row] == number:
            self.setCurrentIndex(self.records.index(row, 0))
            self.scrollTo(self.currentIndex())
        return is_listed

    def keyboardSearch(self, search: str) -> None:
        """Qt's would read every row. The search box does this job."""
