"""The rows of the card list, read from the index a page at a time."""

from array import array

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from app.ui import widgets
from app.ui.cards import statuses
from app.workspace.index import Index, Row
from app.workspace.outcome import Status

AnyIndex = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

COLUMNS = ("status", "id", "heading", "cause", "grammar", "drawer", "source")
ROOT = QModelIndex()
_ROLES = frozenset({Role.DisplayRole, Role.DecorationRole, Role.ToolTipRole})
_PAGE, _PAGES_KEPT = 200, 20


class CardModel(QAbstractTableModel):
    def __init__(self, index: Index, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._index = index
        self.numbers = array("q")
        self._pages: dict[int, dict[int, Row]] = {}

    def show(self, numbers: "array[int]") -> None:
        self.beginResetModel()
        self.numbers = numbers
        self._pages.clear()
        self.endResetModel()

    def card_at(self, row: int) -> Row | None:
        """None for a card that a build has removed since the list was made."""
        page, numbers = row // _PAGE, self.numbers
        if page not in self._pages:
            if len(self._pages) >= _PAGES_KEPT:
                self._pages.clear()
            self._pages[page] = self._index.rows(numbers[page * _PAGE : (page + 1) * _PAGE])
        return self._pages[page].get(numbers[row])

    def rowCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self.numbers)

    def columnCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> object:
        if role not in _ROLES:
            return None
        card = self.card_at(index.row()) if index.isValid() else None
        if card is None:
            return None
        column = COLUMNS[index.column()]
        if role == Role.DecorationRole:
            return statuses.icon(Status(card.status)) if column == "status" else None
        text = statuses.title(Status(card.status)) if column == "status" else getattr(card, column)
        return widgets.tooltip(text) if role == Role.ToolTipRole else text

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> object:
        if orientation != Qt.Orientation.Horizontal or role != Role.DisplayRole:
            return None
        return (
            self.tr("Status"),
            self.tr("ID"),
            self.tr("Card"),
            self.tr("Problem"),
            self.tr("Grammar"),
            self.tr("Drawer"),
            self.tr("Source"),
        )[section]
