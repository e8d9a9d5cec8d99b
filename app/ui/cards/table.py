"""The list of cards. Nothing here may take time in proportion to their number."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableView

from app.ui.cards.model import COLUMNS, CardModel
from app.workspace.index import Query

Flag = QItemSelectionModel.SelectionFlag
# In characters.
_WIDTHS = {"status": 14, "id": 18, "cause": 34, "grammar": 16, "drawer": 16, "source": 18}


class CardTable(QTableView):
    sort_changed = Signal()

    def __init__(self, model: CardModel) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setAlternatingRowColors(True)
        self.setAccessibleName(self.tr("Cards"))
        self.setModel(model)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        rows, header = self.verticalHeader(), self.horizontalHeader()
        rows.hide()
        rows.setDefaultSectionSize(self.fontMetrics().height() + 8)
        # A header that knows the selection asks every row whether a whole column is selected.
        for one in (rows, header):
            one.setSelectionModel(QItemSelectionModel(model, self))
        header.sectionPressed.disconnect()
        header.sectionEntered.disconnect()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        for name, width in _WIDTHS.items():
            header.resizeSection(COLUMNS.index(name), width * self.fontMetrics().averageCharWidth())
        header.setSectionResizeMode(COLUMNS.index("heading"), QHeaderView.ResizeMode.Stretch)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        self.show_order(Query())
        header.sortIndicatorChanged.connect(self.sort_changed)

    @property
    def order(self) -> Query:
        """All cards, in the order that the header shows."""
        header = self.horizontalHeader()
        if (column := header.sortIndicatorSection()) < 0:
            return Query()
        descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        return Query(sort=COLUMNS[column], descending=descending)

    def show_order(self, query: Query) -> None:
        column = COLUMNS.index(query.sort) if query.sort in COLUMNS else -1
        order = Qt.SortOrder.DescendingOrder if query.descending else Qt.SortOrder.AscendingOrder
        self.horizontalHeader().setSortIndicator(column, order)

    @property
    def selected_rows(self) -> list[range]:
        selection = self.selectionModel().selection()
        parts = map(selection.at, range(selection.count()))
        runs = [range(part.top(), part.bottom() + 1) for part in parts]
        return sorted(runs, key=lambda run: run.start)

    def choose(self, current: int, selected: Sequence[range] = ()) -> None:
        model, selection = self.model(), QItemSelection()
        for run in selected or [range(current, current + 1)]:
            selection.select(model.index(run[0], 0), model.index(run[-1], len(COLUMNS) - 1))
        self.selectionModel().select(selection, Flag.ClearAndSelect)
        self.selectionModel().setCurrentIndex(model.index(current, 0), Flag.NoUpdate)
        self.scrollTo(self.currentIndex())

    def keyboardSearch(self, search: str) -> None:
        """Qt's would read every row. The search box does this job."""
