"""A file of records in a window of its own."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QMainWindow,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from app.engine.diagnostics import Diagnostic, FacitError
from app.ui import widgets
from app.ui.projects import forms
from app.ui.reader.anatomy import AnatomyView
from app.ui.reader.choices import Choices
from app.ui.reader.counts import CountsView
from app.ui.reader.open_file import OpenFile
from app.ui.reader.record_list import RecordList
from app.ui.reader.saving import Saver
from app.ui.reader.search_bar import SearchBar
from app.ui.reader.tagged import TaggedView
from app.ui.status_bar import StatusBar
from app.workspace.reader import index, source
from app.workspace.reader.index import Query

Key = QKeySequence.StandardKey
_HELP_PAGE = "reader.md"
_STEPS = 1000


class ReaderWindow(QMainWindow):
    closed = Signal()
    help_wanted = Signal(str)

    def __init__(self, path: Path, open_action: QAction) -> None:
        super().__init__()
        self.setWindowTitle(self.tr("{0} – Records").format(path.name))
        self.resize(1280, 800)
        self.file: OpenFile | None = None
        # What the list shows, and how many records had been read when that was asked.
        self._query, self._searched = Query(), 0
        self.choices = Choices(path)
        self.trouble = forms.Remark()
        self.search = SearchBar()
        self.list = RecordList()
        self.tally = widgets.label(quiet=True, wrap=True)
        self.go_to = QLineEdit(placeholderText=self.tr("Go to number or identifier"))
        self.go_to.setAccessibleName(self.go_to.placeholderText())
        self.tagged, self.anatomy, self.counts = TaggedView(), AnatomyView(), CountsView()
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName(self.tr("Views"))
        self.saver = Saver(self, lambda: self.choices.source)
        self.status = StatusBar(self.saver.cancel_action)
        self.setStatusBar(self.status)
        self._lay_out()
        self._make_menus(open_action)
        self.choices.changed.connect(self.reload)
        self.search.changed.connect(self._search)
        self.go_to.returnPressed.connect(self._go)
        self.list.chosen.connect(self._show_record)
        self.tabs.currentChanged.connect(self._show_record)
        self.counts.opened.connect(lambda count: self.search.show_field(count.tag, count.code))
        self.saver.changed.connect(self._show_status)
        self.list.setFocus()
        self.reload()

    def _lay_out(self) -> None:
        self.tagged.setContentsMargins(9, 9, 9, 9)
        self.tabs.addTab(self.tagged, self.tr("&Tagged"))
        self.tabs.addTab(self.anatomy, self.tr("&Anatomy"))
        self.tabs.addTab(self.counts, self.tr("Field &Counts"))
        self.go_to.setFixedWidth(30 * self.fontMetrics().averageCharWidth())
        foot = QHBoxLayout()
        foot.addWidget(self.tally, 1)
        foot.addWidget(self.go_to)
        left = QWidget()
        column = QVBoxLayout(left)
        column.setContentsMargins(0, 0, 4, 0)
        column.addWidget(self.search)
        column.addWidget(self.list, 1)
        column.addLayout(foot)
        split = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        split.addWidget(left)
        split.addWidget(self.tabs)
        split.setSizes([4400, 5600])
        head = QHBoxLayout()
        head.addWidget(self.choices, 1)
        head.addWidget(widgets.button_for(self.saver.action))
        sheet = QWidget()
        column = QVBoxLayout(sheet)
        column.setSpacing(10)
        column.addLayout(head)
        column.addWidget(self.trouble)
        column.addWidget(split, 1)
        self.setCentralWidget(sheet)

    def _make_menus(self, open_action: QAction) -> None:
        action, tr = partial(widgets.action, self), self.tr
        reload = action(tr("&Read Again"), self.reload, "F5")
        close = action(tr("&Close"), self.close, "Ctrl+W")
        self.menuBar().addMenu(tr("&File")).addActions(
            [open_action, reload, self.saver.action, close]
        )
        self.menuBar().addMenu(tr("&View")).addActions(
            [
                action(tr("&Search"), partial(_enter, self.search.words), Key.Find),
                action(tr("&Go to Record"), partial(_enter, self.go_to), "Ctrl+G"),
                action(tr("&All Records"), self.search.show_field),
            ]
        )
        self.menuBar().addMenu(tr("&Help")).addAction(
            action(tr("&Help on This"), lambda: self.help_wanted.emit(_HELP_PAGE), "F1")
        )

    def reload(self) -> None:
        self._let_go()
        self._complain(())
        self.choices.show_detected(None)
        self._query, self._searched = Query(), 0
        self.counts.show_notice(self.tr("The fields are counted once the whole file is read."))
        try:
            self.file = OpenFile(self.choices.source, self)
        except FacitError as error:
            self._complain(error.diagnostics)
        else:
            self.file.grew.connect(self._grow)
            self.file.ended.connect(self._end)
        self._show_record()
        self._show_status()

    def _let_go(self) -> None:
        self.list.records.show(None, ())
        if self.file:
            self.file.close()
            self.file = None

    def _complain(self, diagnostics: Sequence[Diagnostic]) -> None:
        self.trouble.say(fault=forms.wording(diagnostics))
        self.trouble.setVisible(bool(diagnostics))

    def _grow(self) -> None:
        assert self.file
        self.choices.show_detected(self.file.description)
        if not self._searched:
            self._search()
        elif not self.file.searches.is_busy and self._query == Query():
            self.list.records.grow(range(1, self.file.records + 1))
        self._show_status()

    def _end(self) -> None:
        assert self.file
        self._complain(self.file.trouble)
        if self.file.counts is not None and (described := self.file.description):
            definitions = self.file.definitions.get(described.flavour, {})
            self.counts.show_counts(self.file.counts, definitions)
        if self.search.query != Query() and self.file.records:
            self._search()
        elif self.list.number is None:
            self._show_record()
        self._show_status()

    def _search(self) -> None:
        if not (file := self.file) or not file.index:
            return
        query, self._searched = self.search.query, file.records
        if query == Query():
            file.searches.forget()
            self._show_found(query, range(1, self._searched + 1))
        else:
            work = partial(index.find, file.index_path, query, self._searched)
            file.searches.ask(work, partial(self._show_found, query), self._complain)
            self._show_status()

    def _show_found(self, query: Query, numbers: Sequence[int]) -> None:
        assert self.file
        self._query, chosen = query, self.list.number
        self.list.records.show(self.file.index, numbers)
        if not numbers:
            self._show_record()
        elif not (chosen and self.list.choose(chosen)):
            self.list.choose(numbers[0])
        self._show_status()

    def _go(self) -> None:
        if not (file := self.file) or not file.index or not (text := self.go_to.text().strip()):
            return
        digits, last = text.replace(",", ""), file.records
        # Identifiers are often digits too, and then mostly begin with a zero.
        is_number = digits.isascii() and digits.isdigit() and digits[0] != "0" and len(digits) < 10
        number = int(digits) if is_number and int(digits) <= last else file.index.number_of(text)
        if number is None or number > last:
            lack = self.tr('There is no record "{0}".')
            if file.is_reading:
                lack = self.tr('No record "{0}" has been read so far.')
            self.tally.setText(lack.format(text))
            return
        if not self.list.choose(number):
            self.search.show_field()
            self.list.choose(number)
        self.list.setFocus()
        self._show_status()

    def _show_record(self) -> None:
        file, number = self.file, self.list.number
        if file:
            file.anatomies.forget()
        if not (file and file.index and file.description and number):
            for view in (self.tagged, self.anatomy):
                view.show_notice(self._why_empty())
            return
        read = file.index.read(number)
        flavour = source.flavour_of(read.record) if read.record else file.description.flavour
        definitions = file.definitions.get(flavour, {})
        if self.tabs.currentWidget() is self.tagged:
            self.tagged.show_read(read, flavour, definitions)
        elif self.tabs.currentWidget() is self.anatomy:
            self.anatomy.show_notice("")
            is_real = file.description.is_iso2709
            file.anatomies.ask(
                partial(source.anatomy_of, file.description, read, flavour),
                partial(self.anatomy.show_anatomy, definitions=definitions, is_real=is_real),
                lambda found: self.anatomy.show_notice(forms.wording(found)),
            )

    def _why_empty(self) -> str:
        if self.file and self.file.records:
            return self.tr("No record fits. Try fewer words, or choose View > All Records.")
        if self.file and self.file.is_reading:
            return self.tr("Reading…")
        return self.tr("No records were found. If you know the file's format, choose it above.")

    def _show_status(self) -> None:
        file, running = self.file, self.saver.progress
        total = file.records if file else 0
        if file and file.searches.is_busy:
            self.tally.setText(self.tr("Searching…"))
        elif self._query == Query():
            self.tally.setText(self.tr("Records: {0:,}").format(total))
        else:
            found = self.tr("Found: {0:,} of {1:,}")
            if self._searched < total:
                found = self.tr("Found: {0:,} of the first {1:,}")
            self.tally.setText(found.format(len(self.list.records.numbers), self._searched))
        if not running and file and file.is_reading:
            running = file.progress
        self.status.say(f"{self.saver.outcome} {running.title + '…' if running else ''}".strip())
        self.status.progress.setVisible(bool(running))
        self.status.cancel_button.setVisible(bool(self.saver.progress))
        if running:
            self.status.progress.setRange(0, _STEPS if running.total else 0)
            self.status.progress.setValue(_STEPS * running.done // max(running.total, 1))

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.saver.may_close())
        if event.isAccepted():
            self._let_go()
            self.choices.shut_down()
            self.closed.emit()
            self.deleteLater()


def _enter(box: QLineEdit) -> None:
    box.setFocus()
    box.selectAll()
