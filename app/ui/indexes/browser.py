"""One index: its terms, and beside them the cards of the chosen term."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QCoreApplication, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QSplitter

from app.engine.diagnostics import FacitError
from app.ui.cards import statuses
from app.ui.indexes.lists import RowsTable
from app.ui.session import Session
from app.workspace.isis.indexes.browsing import Shelf
from app.workspace.isis.indexes.store import Store
from app.workspace.outcome import Status

Found = TypeVar("Found")
_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class JumpBox(QLineEdit):
    """The arrow keys move through the terms, so the focus need not leave it."""

    def __init__(self, terms: RowsTable) -> None:
        super().__init__(clearButtonEnabled=True)
        self._terms = terms
        self.setPlaceholderText(self.tr("Type to jump to a term"))
        self.setAccessibleName(self.tr("Jump to a term"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _LIST_KEYS:
            QCoreApplication.sendEvent(self._terms, event)
        else:
            super().keyPressEvent(event)


class Browser(QSplitter):
    # With the diagnostics, if the terms cannot be read.
    failed = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self._session = session
        self._open: tuple[Shelf, Store] | None = None
        # To find the place again once the index has been remade.
        self._last: tuple[int, str] | None = None
        self.terms = RowsTable(self.tr("Terms"), [self.tr("Term"), self.tr("Cards")], [0, 10])
        titles = [self.tr("ID"), self.tr("Card"), self.tr("Status")]
        self.cards = RowsTable(self.tr("Cards with the term"), titles, [18, 0, 14])
        self.jump = JumpBox(self.terms)
        self.addWidget(self.terms)
        self.addWidget(self.cards)
        self.setSizes([5000, 5000])
        self.jump.textEdited.connect(self._go_to)
        self.jump.returnPressed.connect(self._enter_cards)
        self.terms.typed.connect(self._begin_typing)
        self.terms.opened.connect(self._enter_cards)
        self.terms.selectionModel().currentRowChanged.connect(self._list_cards)
        self.cards.opened.connect(self._open_card)

    def show_shelf(self, shelf: Shelf) -> None:
        """Raises `FacitError` if its file cannot be opened."""
        self.clear()
        self._open = shelf, Store(self._session.project.folder, shelf.table)
        self.terms.rows.show(len(shelf.terms), self._term_cells)
        self._go_to(
            self._last[1] if self._last and self._last[0] == shelf.index else self.jump.text()
        )

    def clear(self) -> None:
        self.terms.rows.show()
        self.cards.rows.show()
        if self._open:
            self._open[1].close()
        self._open = None

    def _read(self, read: Callable[[Shelf, Store], Found]) -> Found | None:
        try:
            return read(*self._open) if self._open else None
        except FacitError as error:
            self.failed.emit(error.diagnostics)
            return None

    def _term_cells(self, row: int) -> Sequence[str]:
        term = self._read(lambda shelf, store: shelf.term_at(store, row))
        return (term.text, f"{term.cards:,}") if term else ()

    def _card_cells(self, numbers: Sequence[int], row: int) -> Sequence[str]:
        def read(_: Shelf, store: Store) -> Sequence[str]:
            index = self._session.index
            found = map(index.number_of, store.card_ids([numbers[row]]))
            for card in index.rows([number for number in found if number]).values():
                return card.id, card.heading, statuses.title(Status(card.status))
            return ()

        return self._read(read) or ()

    def _go_to(self, text: str) -> None:
        row = self._read(lambda shelf, store: shelf.row_for(store, text))
        if row is not None and row >= 0:
            self.terms.choose(row)

    def _begin_typing(self, text: str) -> None:
        self.jump.setFocus()
        self.jump.setText(text)
        self._go_to(text)

    def _list_cards(self) -> None:
        if not self._open or not (cells := self.terms.current_cells):
            self.cards.rows.show()
            return
        self._last, row = (self._open[0].index, cells[0]), self.terms.currentIndex().row()
        numbers = self._read(lambda shelf, store: shelf.cards_at(store, row)) or []
        self.cards.rows.show(len(numbers), partial(self._card_cells, numbers))

    def _enter_cards(self) -> None:
        if self.cards.rows.rowCount():
            self.cards.setFocus()
            self.cards.choose(0)

    def _open_card(self, row: int) -> None:
        if cells := self.cards.rows.cells(row):
            self._session.card_wanted.emit(cells[0])
