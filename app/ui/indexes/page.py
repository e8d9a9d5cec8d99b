"""The Indexes page."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QStackedWidget, QVBoxLayout

from app.engine.diagnostics import Diagnostic, FacitError
from app.ui import widgets
from app.ui.dialogs import settings
from app.ui.indexes.browser import Browser
from app.ui.page import Commands, Page
from app.ui.session import Session
from app.workspace.index import Facet
from app.workspace.isis.indexes import browsing, making, tables


class IndexesPage(Page):
    """Works only while it is in sight."""

    icon = "order-alphabetical-ascending"
    help_page = "fst.md"

    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(session)
        self.title = self.tr("Indexes")
        self._commands = commands
        self._lane = session.new_lane()
        self._is_stale = True
        # Whether it is another job that the page waits for.
        self._is_waiting = False
        self._fault: Diagnostic | None = None
        self.make = widgets.action(self, self.tr("Make the Indexes"), self.outdate)
        self.edit = widgets.action(self, self.tr("Edit the Table"), self._edit)
        self.tables, self.indexes = QComboBox(), QComboBox()
        self.browser = Browser(session)
        self.size_note = widgets.label(quiet=True)
        # What stands in place of the lists, and its heading.
        self.notice: widgets.EmptyView | None = None
        self.notice_title = ""
        self._stack = QStackedWidget()
        self._stack.addWidget(self.browser)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 8, 8, 4)
        column.addLayout(self._head())
        column.addWidget(self._stack, 1)
        self.tables.activated.connect(self.outdate)
        self.indexes.activated.connect(self._choose_index)
        # It may be raised while a list is being painted.
        self.browser.failed.connect(self._show_faults, Qt.ConnectionType.QueuedConnection)
        session.cards_changed.connect(self.outdate)
        session.files_changed.connect(self._list_tables)
        session.job_ended.connect(self._stop_waiting)
        self._list_tables()

    def _head(self) -> QHBoxLayout:
        self.tables.setAccessibleName(self.tr("Field selection table"))
        self.indexes.setAccessibleName(self.tr("Index"))
        row = QHBoxLayout()
        for box in (self.tables, self.indexes):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            row.addWidget(box)
        row.addWidget(self.browser.jump, 1)
        row.addWidget(self.size_note)
        row.addWidget(widgets.button_for(self.edit))
        return row

    def shut_down(self) -> None:
        self.browser.clear()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.browser.jump.setFocus()
        if self._is_stale:
            self.outdate()

    def outdate(self) -> None:
        self._is_stale = not self.isVisible()
        if not self._is_stale and self.is_offered:
            self._ask()

    def _list_tables(self) -> None:
        names, chosen = tables.listed(self.session.project), self.tables.currentText()
        self.tables.clear()
        self.tables.addItems(names)
        self.tables.setCurrentText(chosen)
        self.tables.setVisible(len(names) > 1)
        if self.is_offered != bool(names):
            self.is_offered = bool(names)
            self.offer_changed.emit()
        self.outdate()

    def _choose_index(self) -> None:
        self.browser.jump.clear()
        self.outdate()

    def _stop_waiting(self) -> None:
        if self._is_waiting:
            self._is_waiting = False
            self.outdate()

    def _ask(self) -> None:
        self._fault = None
        try:
            has_cards = bool(self.session.index.counts(Facet.STATUS))
        except FacitError as error:
            self._show_faults(error.diagnostics)
            return
        if not has_cards:
            advice = self.tr("Add cards and execute. Their terms can then be browsed here.")
            commands = self._commands.add_files, self._commands.execute
            self._tell(self.tr("Nothing to index yet"), advice, *commands)
            return
        if not self.notice and not self.browser.terms.rows.rowCount():
            self._tell(self.tr("Opening the indexes…"), "")
        table, index = self.tables.currentText(), self.indexes.currentData()
        work = partial(browsing.shelf, self.session.project, table, index)
        self._lane.ask(work, self._show_shelf, self._show_faults)

    def _make(self) -> None:
        title = self.tr("The indexes are out of date")
        if not self.isVisible():
            self._is_stale = True
            self._tell(title, "")
        elif self.session.job:
            self._is_waiting = True
            advice = self.tr("This page goes on when {0} has finished.")
            self._tell(title, advice.format(self.session.job.title))
        else:
            advice = self.tr("You can work on other pages meanwhile.")
            self._tell(self.tr("Making the indexes…"), advice)
            table = self.tables.currentText()
            self.session.start(
                self.tr("Make the Indexes"),
                partial(making.update, self.session.project, table, jobs=settings.jobs()),
                done=lambda _: self.outdate(),
                failed=self._show_faults,
            )
            assert self.session.job
            kept = self.tr("What was made before you cancelled is kept.")
            self.session.job.cancelled.connect(lambda: self._tell(title, kept, self.make))

    def _show_shelf(self, shelf: browsing.Shelf | None) -> None:
        if shelf is None:
            self._make()
            return
        self.indexes.clear()
        for index, name in shelf.names.items():
            title = f"{name} ({index})" if name else self.tr("Index {0}").format(index)
            self.indexes.addItem(title, index)
        self.indexes.setCurrentIndex(self.indexes.findData(shelf.index))
        if not shelf.terms:
            advice = self.tr("Edit the table. The lab beside it shows the keys of each card.")
            self._tell(self.tr("No card has a term in this index"), advice, self.edit)
            return
        try:
            self.browser.show_shelf(shelf)
        except FacitError as error:
            self._show_faults(error.diagnostics)
            return
        self._set_notice(None, "")
        size = len(shelf.terms)
        self.size_note.setText(
            self.tr("1 term") if size == 1 else self.tr("{0:,} terms").format(size)
        )

    def _show_faults(self, found: Sequence[Diagnostic]) -> None:
        self._fault = found[0]
        self._tell(self.tr("The indexes cannot be made"), str(found[0]), self.edit, self.make)

    def _tell(self, title: str, advice: str, *commands: QAction) -> None:
        self._lane.forget()
        self.browser.clear()
        self.size_note.clear()
        self._set_notice(widgets.EmptyView(self.icon, title, advice, *commands), title)

    def _set_notice(self, notice: widgets.EmptyView | None, title: str) -> None:
        if self.notice:
            self._stack.removeWidget(self.notice)
            self.notice.deleteLater()
        self.notice, self.notice_title = notice, title
        if notice:
            self._stack.addWidget(notice)
        self._stack.setCurrentWidget(notice or self.browser)

    def _edit(self) -> None:
        if self._fault and (span := self._fault.span):
            self.session.file_wanted.emit(self._fault.file, span.line, span.column)
        else:
            path = self.session.project.config / self.tables.currentText()
            self.session.file_wanted.emit(str(path), 1, 1)
