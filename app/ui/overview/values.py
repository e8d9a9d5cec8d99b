"""A field's values by frequency, from which dictionaries are filled."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QInputDialog,
    QLineEdit,
    QMenu,
    QPushButton,
    QVBoxLayout,
)

from app.engine.diagnostics import Diagnostic, FacitError
from app.ui import theme, widgets
from app.ui.overview.bars import Bar, BarChart
from app.ui.overview.tab import Tab, button, row
from app.ui.session import Session
from app.workspace.index import Facet, Query
from app.workspace.overview import dictionaries, values

# In milliseconds after a key.
_PAUSE = 150


class ValuesTab(Tab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._lane = session.new_lane()
        self._cards_with: dict[str, int] = {}
        self.field = QComboBox(maxVisibleItems=20, minimumContentsLength=18)
        self.field.setAccessibleName(self.tr("Field"))
        self.search = QLineEdit(clearButtonEnabled=True)
        self.search.setPlaceholderText(self.tr("Filter the values"))
        self.search.setAccessibleName(self.search.placeholderText())
        self.search.addAction(theme.icon("magnify"), QLineEdit.ActionPosition.LeadingPosition)
        self.chart = BarChart(self.tr("Value"))
        self.chart.setAccessibleName(self.tr("Values"))
        self.chart.setSelectionMode(BarChart.SelectionMode.ExtendedSelection)
        self.summary = widgets.label(quiet=True)
        self.cards = button(self.tr("Show Cards"), self._open_cards)
        self.add = QPushButton(self.tr("Add to Dictionary"))
        self.menu = QMenu(self.add)
        self.add.setMenu(self.menu)
        top = QHBoxLayout()
        top.addWidget(widgets.label(self.tr("Field:")))
        top.addWidget(self.field)
        top.addWidget(self.search, 1)
        column = QVBoxLayout(self)
        column.addLayout(top)
        column.addWidget(self.chart, 1)
        column.addLayout(row([self.cards, self.add], [self.summary]))
        pause = QTimer(self, singleShot=True, interval=_PAUSE)
        pause.timeout.connect(self._filter)
        self.search.textChanged.connect(lambda: pause.start())
        self.field.currentIndexChanged.connect(self._count)
        self.chart.activated.connect(self._open_cards)
        self.chart.itemSelectionChanged.connect(self._show_choice)
        self.menu.aboutToShow.connect(self._list_dictionaries)
        self._show_choice()

    def refresh(self) -> None:
        try:
            self._cards_with = self.session.index.counts(Facet.FIELD)
        except FacitError as error:
            self._fail(error.diagnostics)
            return
        chosen = self.field.currentText()
        self.field.blockSignals(True)
        self.field.clear()
        self.field.addItems(sorted(self._cards_with, key=str.casefold))
        self.field.setCurrentText(chosen)
        self.field.blockSignals(False)
        self._count()

    def _count(self) -> None:
        self.chart.show_bars([], 0)
        if self.field.currentText():
            self.summary.setText(self.tr("Counting…"))
            self._ask()
        else:
            self._lane.forget()
            self.summary.setText(self.tr("No card has a field yet. A grammar gives them fields."))

    def _filter(self) -> None:
        # A newer request would end the counting that is under way. `_show` catches up instead.
        if self.field.currentText() and not self._lane.is_busy:
            self._ask()

    def _ask(self) -> None:
        name, words = self.field.currentText(), self.search.text()
        work = partial(values.of_field, self.session.project.folder, name, words)
        self._lane.ask(work, partial(self._show, words), self._fail)

    def _show(self, words: str, found: values.Values) -> None:
        if words != self.search.text():
            self._ask()
            return
        bars = [Bar(value, value, cards) for value, cards in found.listed]
        total = self._cards_with.get(self.field.currentText(), 0)
        self.chart.show_bars(bars, total)
        if not bars:
            text = self.tr("No value fits. Change the filter.")
        elif found.fitting > len(bars):
            text = self.tr("The {1:,} commonest of {0:,} values. Filter to see others.")
        else:
            text = self.tr("Different values: {0:,}")
        self.summary.setText(text.format(found.fitting, len(bars)))

    def _fail(self, diagnostics: Sequence[Diagnostic]) -> None:
        self.summary.clear()
        self.session.failed.emit(self.tr("Counting the values"), diagnostics)

    def _show_choice(self) -> None:
        chosen = len(self.chart.selectedItems())
        self.cards.setEnabled(chosen == 1)
        self.add.setEnabled(chosen > 0)

    def _open_cards(self) -> None:
        name = self.field.currentText()
        for bar in self.chart.chosen[:1]:
            self.session.cards_wanted.emit(Query(with_field=name, field_value=(name, bar.key)))

    def _list_dictionaries(self) -> None:
        self.menu.clear()
        project = self.session.project
        for path in dictionaries.listed(project):
            name = widgets.caption(path.relative_to(project.config).as_posix())
            self.menu.addAction(widgets.action(self.menu, name, partial(self._add_to, path)))
        self.menu.addSeparator()
        self.menu.addAction(widgets.action(self.menu, self.tr("New Dictionary…"), self._ask_name))

    def _ask_name(self) -> None:
        dialog = QInputDialog(self)
        dialog.setWindowTitle(self.tr("New Dictionary"))
        dialog.setLabelText(self.tr("Name of the file:"))
        dialog.setTextValue(f"{self.field.currentText().lower()}.tbl")
        dialog.textValueSelected.connect(self._add_to)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _add_to(self, target: Path | str) -> None:
        """`target` is a dictionary, or the name for a new one."""
        project = self.session.project
        if str(target) in self.session.unsaved and not self.session.save_all():
            return
        try:
            path = target if isinstance(target, Path) else dictionaries.create(project, target)
            added = dictionaries.add(project, path, [bar.key for bar in self.chart.chosen])
        except FacitError as error:
            self.session.failed.emit(self.tr("Adding to the dictionary"), error.diagnostics)
            return
        self.session.files_changed.emit()
        told = [self.tr("Entries added to {0}: {1:,}.").format(path.name, added.new)]
        if added.known:
            told.append(self.tr("There already: {0:,}.").format(added.known))
        if added.unfit:
            told.append(self.tr("Left out, as empty or as comments: {0:,}.").format(added.unfit))
        self.session.told.emit(" ".join(told))
