"""The Cards page: the list above, and the chosen card below."""

from array import array
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QSplitter,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from app.ui import widgets
from app.ui.cards.filters import FilterBar
from app.ui.cards.finder import Finder, Found, Search
from app.ui.cards.model import COLUMNS, CardModel
from app.ui.cards.table import CardTable
from app.ui.cards.viewer import CardViewer
from app.ui.page import Commands, Menu, Page
from app.ui.session import Session
from app.workspace import drawers
from app.workspace.index import Facet, Query, position

# In milliseconds. A search that takes longer says that it is running.
_SLOW = 250


class CardsPage(Page):
    icon = "card-text-outline"
    help_page = "cards.md"

    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(session)
        self.title = self.tr("Cards")
        self.model = CardModel(session.index, self)
        self.table = CardTable(self.model)
        self.filters = FilterBar()
        self.viewer = CardViewer(session)
        self.finder = Finder(session.project.folder, self)
        self._total = 0
        # The ID of a card that was asked for, until the list has been searched for it.
        self._sought = ""
        self._make_actions()
        self._lay_out(commands)
        self._slow = QTimer(self, singleShot=True, interval=_SLOW)
        self._slow.timeout.connect(self._show_count)
        self.finder.found.connect(self._show_found)
        self.finder.failed.connect(partial(session.failed.emit, self.tr("The search")))
        self.finder.failed.connect(self._show_count)
        self.filters.changed.connect(self.refresh)
        self.filters.search.returnPressed.connect(self.table.setFocus)
        self.table.sort_changed.connect(self.refresh)
        self.table.selectionModel().currentRowChanged.connect(self._show_current)
        self.table.selectionModel().selectionChanged.connect(self._show_count)
        session.cards_changed.connect(self.refresh)
        session.drawers_changed.connect(self.refresh)
        session.job_ended.connect(self._show_waiting)
        session.job_started.connect(self._show_waiting)
        session.card_wanted.connect(self.go_to)
        session.cards_wanted.connect(self.show_cards)
        self.refresh()

    def _make_actions(self) -> None:
        action, tr = partial(widgets.action, self), self.tr
        self.find_action = action(
            tr("&Find…"), lambda: _enter(self.filters.search), QKeySequence.StandardKey.Find
        )
        self.go_action = action(tr("&Go to ID…"), lambda: _enter(self.id_box), "Ctrl+G")
        self.previous_action = action(
            tr("&Previous Card"), partial(self._step, -1), "Alt+Up", "chevron-up"
        )
        self.next_action = action(
            tr("&Next Card"), partial(self._step, 1), "Alt+Down", "chevron-down"
        )
        self.clear_action = action(
            tr("C&lear Filters"), self._clear_filters, "Ctrl+Shift+F", "filter-remove-outline"
        )
        self.review_action = action(
            tr("&Review This Card"), self._review_card, "Ctrl+R", "clipboard-check-outline"
        )
        self.review_all_action = action(
            tr("Review &These Cards"), self._review_list, "Ctrl+Shift+R", "clipboard-list-outline"
        )
        self._sorts = QMenu(tr("&Sort By"), self)
        titles = [
            str(self.model.headerData(at, Qt.Orientation.Horizontal)) for at in range(len(COLUMNS))
        ]
        for title, column in zip(
            [tr("Order of the Sources"), *titles], ["", *COLUMNS], strict=True
        ):
            self._sorts.addAction(action(title, partial(self._sort_by, column)))

    def _lay_out(self, commands: Commands) -> None:
        self.nothing_fits = widgets.EmptyView(
            "filter-remove-outline",
            self.tr("No card fits"),
            self.tr("Try other words, or fewer filters."),
            self.clear_action,
        )
        browser = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        browser.addWidget(self.table)
        browser.addWidget(self.viewer)
        browser.setSizes([2600, 7400])
        self._results = _stack(browser, self.nothing_fits)
        self.execute_bar = self._execute_bar(commands.execute)
        self._cards = QWidget()
        column = QVBoxLayout(self._cards)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.execute_bar)
        column.addWidget(self.filters)
        column.addLayout(self._count_row())
        column.addWidget(self._results, 1)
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
        self.converting = widgets.EmptyView(
            "timer-sand",
            self.tr("Working on the cards…"),
            self.tr("The foot of the window shows how far the work has come."),
        )
        self._waiting = _stack(self._not_converted, self.converting)
        self._views = _stack(self._cards, self._no_cards, self._waiting)
        whole = QVBoxLayout(self)
        whole.setContentsMargins(8, 8, 8, 8)
        whole.addWidget(self._views)

    def _execute_bar(self, execute: QAction) -> QFrame:
        bar = QFrame(frameShape=QFrame.Shape.StyledPanel)
        row = QHBoxLayout(bar)
        row.setContentsMargins(10, 4, 4, 4)
        text = self.tr("The drawers have changed. Execute to bring this list up to date.")
        row.addWidget(widgets.label(text, wrap=True), 1)
        row.addWidget(widgets.button_for(execute))
        bar.hide()
        return bar

    def _count_row(self) -> QHBoxLayout:
        self.count = widgets.label(quiet=True)
        self.id_box = QLineEdit(placeholderText=self.tr("Go to ID"))
        self.id_box.setAccessibleName(self.id_box.placeholderText())
        self.id_box.setMaximumWidth(24 * self.fontMetrics().averageCharWidth())
        self.id_box.returnPressed.connect(lambda: self.go_to(self.id_box.text()))
        row = QHBoxLayout()
        row.addWidget(self.count)
        row.addWidget(_button(self.clear_action))
        row.addStretch()
        row.addWidget(_button(self.review_action))
        row.addWidget(_button(self.review_all_action))
        row.addWidget(_button(self.previous_action))
        row.addWidget(_button(self.next_action))
        row.addWidget(self.id_box)
        return row

    def menu_items(self) -> Mapping[Menu, Sequence[QAction]]:
        moves = [self.previous_action, self.next_action, self.go_action]
        return {
            Menu.EDIT: [self.find_action, self.review_action, self.review_all_action],
            Menu.VIEW: [*moves, self._sorts.menuAction(), self.clear_action],
        }

    def shut_down(self) -> None:
        self.finder.close()

    @property
    def query(self) -> Query:
        order = self.table.order
        return replace(self.filters.query, sort=order.sort, descending=order.descending)

    @property
    def selected_numbers(self) -> "array[int]":
        """In the list's order. They hold until the next build."""
        numbers = array("q")
        for run in self.table.selected_rows:
            numbers += self.model.numbers[run.start : run.stop]
        return numbers

    def refresh(self) -> None:
        selected = [] if self._sought else self.table.selected_rows
        current = self._sought or self.session.current_card
        self.finder.ask(Search(self.query, self.model.numbers, selected, current))
        self._slow.start()

    def show_cards(self, query: Query) -> None:
        self.filters.show_query(query)
        self.table.show_order(query)
        self.refresh()
        self.wanted.emit()

    def go_to(self, card_id: str) -> None:
        """The filters are cleared if they hide the card."""
        if not (card_id := card_id.strip()):
            return
        number = self.session.index.number_of(card_id)
        row = None if number is None else self.session.index.rows([number]).get(number)
        if row is None:
            self.session.told.emit(self.tr('No card has the ID "{0}".').format(card_id))
            return
        at = None if self.finder.is_busy else position(self.model.numbers, number)
        if at is None:
            self._sought = row.id
            self.refresh()
        else:
            self.table.choose(at)
        self.wanted.emit()
        self.table.setFocus()

    def _review_card(self) -> None:
        self.session.review_wanted.emit(self.query, self.session.current_card)

    def _review_list(self) -> None:
        self.session.review_wanted.emit(self.query, "")

    def _clear_filters(self) -> None:
        self.filters.show_query(Query())
        self.refresh()

    def _sort_by(self, column: str) -> None:
        self.table.show_order(Query(sort=column, descending=self.table.order == Query(sort=column)))

    def _step(self, by: int) -> None:
        if 0 <= (row := self.table.currentIndex().row() + by) < self.model.rowCount():
            self.table.choose(row)

    def _show_found(self, found: Found) -> None:
        search = found.search
        is_narrowed = search.query != search.query.widened()
        if self._sought and found.current is None and is_narrowed:
            self._clear_filters()
            return
        chosen = self.table.selected_rows, self.session.current_card
        if not self._sought and chosen != (search.selected, search.current):
            # The user has chosen other cards in the meantime.
            self.refresh()
            return
        self._sought = ""
        self._total = sum(found.counts[Facet.STATUS].values())
        self.filters.show_counts(found.counts)
        self.clear_action.setEnabled(is_narrowed)
        for review in (self.review_action, self.review_all_action):
            review.setEnabled(bool(found.numbers))
        self._show_view(found)
        scrolled = self.table.verticalScrollBar().value()
        self.model.show(found.numbers)
        if found.numbers:
            first = found.selected[0].start if found.selected else 0
            self.table.doItemsLayout()
            self.table.verticalScrollBar().setValue(scrolled)
            self.table.choose(first if found.current is None else found.current, found.selected)
        else:
            self.viewer.show_card(None)
        self._show_count()

    def _show_view(self, found: Found) -> None:
        added = {drawer.name for drawer in drawers.listing(self.session.project)}
        self.execute_bar.setVisible(added != found.counts[Facet.DRAWER].keys())
        self._results.setCurrentIndex(0 if found.numbers else 1)
        empty = self._waiting if added else self._no_cards
        self._views.setCurrentWidget(self._cards if self._total else empty)
        self._show_waiting()

    def _show_waiting(self) -> None:
        self._waiting.setCurrentWidget(self.converting if self.session.job else self._not_converted)

    def _show_count(self) -> None:
        if self.finder.is_busy:
            self.count.setText(self.tr("Searching…"))
            return
        shown, selected = self.model.rowCount(), sum(map(len, self.table.selected_rows))
        text = self.tr("{0:,} of {1:,} cards") if shown != self._total else self.tr("{0:,} cards")
        parts = [
            self.tr("1 card") if shown == self._total == 1 else text.format(shown, self._total)
        ]
        if selected > 1:
            parts.append(self.tr("{0:,} selected").format(selected))
        self.count.setText("  ·  ".join(parts))

    def _show_current(self) -> None:
        row = self.table.currentIndex().row()
        outcome = self.session.index.outcome(self.model.numbers[row]) if row >= 0 else None
        if outcome:
            self.session.current_card = outcome.card.id
        if outcome != self.viewer.outcome:
            self.viewer.show_card(outcome)


def _enter(box: QLineEdit) -> None:
    box.setFocus()
    box.selectAll()


def _button(command: QAction) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setDefaultAction(command)
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    keys = command.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    command.setToolTip(f"{command.iconText()} ({keys})")
    return button


def _stack(*views: QWidget) -> QStackedWidget:
    stack = QStackedWidget()
    for view in views:
        stack.addWidget(view)
    return stack
