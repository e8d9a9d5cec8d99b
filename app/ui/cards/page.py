"""The Cards page: the list above, and the chosen card below."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QSplitter, QStackedLayout, QTableView

from app.ui import widgets
from app.ui.cards.model import COLUMNS, CardModel
from app.ui.cards.viewer import CardViewer
from app.ui.page import Commands, Page
from app.ui.session import Session
from app.workspace import drawers
from app.workspace.index import Query


class CardsPage(Page):
    icon = "card-text-outline"

    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(session)
        self.title = self.tr("Cards")
        self.model = CardModel(session.index, self)
        self.table = self._table()
        self.viewer = CardViewer()
        self._browser = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._browser.setContentsMargins(8, 8, 8, 8)
        self._browser.addWidget(self.table)
        self._browser.addWidget(self.viewer)
        self._browser.setSizes([280, 420])
        self._no_cards = widgets.EmptyView(
            "tray-arrow-down",
            self.tr("No cards yet"),
            self.tr("Drop files or folders of cards on this window, or choose them here."),
            commands.add_files,
            commands.add_folder,
        )
        self._not_converted = widgets.EmptyView(
            "play-circle-outline",
            self.tr("The cards are ready to be converted"),
            self.tr("Execute runs them through the chain, and shows the results here."),
            commands.execute,
        )
        self._views = QStackedLayout(self)
        for view in (self._no_cards, self._not_converted, self._browser):
            self._views.addWidget(view)
        session.cards_changed.connect(self.refresh)
        session.drawers_changed.connect(self.refresh)
        self.refresh()

    def _table(self) -> QTableView:
        table = QTableView(showGrid=False, wordWrap=False)
        table.setAlternatingRowColors(True)
        table.setAccessibleName(self.tr("Cards"))
        table.setModel(self.model)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setTabKeyNavigation(False)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        header = table.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setDefaultSectionSize(130)
        header.setSectionResizeMode(COLUMNS.index("heading"), QHeaderView.ResizeMode.Stretch)
        table.selectionModel().currentRowChanged.connect(self._show_row)
        return table

    def refresh(self) -> None:
        row = max(self.table.currentIndex().row(), 0)
        self.model.show(self.session.index.find(Query()))
        if self.model.numbers:
            self._views.setCurrentWidget(self._browser)
            self.table.selectRow(min(row, len(self.model.numbers) - 1))
        else:
            added = drawers.listing(self.session.project)
            self._views.setCurrentWidget(self._not_converted if added else self._no_cards)

    def _show_row(self, current: QModelIndex) -> None:
        number = self.model.numbers[current.row()] if current.isValid() else None
        self.viewer.show_card(None if number is None else self.session.index.outcome(number))
