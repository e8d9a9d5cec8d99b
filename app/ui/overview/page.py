"""The Overview page."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFileDialog, QStackedLayout, QTabWidget, QVBoxLayout, QWidget

from app.engine.diagnostics import FacitError
from app.ui import widgets
from app.ui.overview.charts import ChartsTab
from app.ui.overview.misreadings import MisreadingsTab
from app.ui.overview.values import ValuesTab
from app.ui.page import Commands, Menu, Page
from app.ui.session import Session
from app.workspace.index import Facet
from app.workspace.overview import report


class OverviewPage(Page):
    icon = "chart-bar"
    help_page = "overview.md"

    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(session)
        self.title = self.tr("Overview")
        self.save_report = widgets.action(self, self.tr("Save Report…"), self._choose_report)
        self.charts = ChartsTab(session, self.save_report)
        self.misreadings = MisreadingsTab(session)
        self.values = ValuesTab(session)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.tabBar().setDrawBase(False)
        self.tabs.setAccessibleName(self.title)
        self.tabs.addTab(self.charts, self.tr("Charts"))
        self.tabs.addTab(self.misreadings, self.tr("OCR Errors"))
        self.tabs.addTab(self.values, self.tr("Values"))
        self.empty = widgets.EmptyView(
            self.icon,
            self.tr("Nothing to count yet"),
            self.tr("Add cards and execute. This page then shows what to mend first."),
            commands.add_files,
            commands.execute,
        )
        filled = QWidget()
        column = QVBoxLayout(filled)
        column.setContentsMargins(4, 8, 4, 0)
        column.addWidget(self.tabs)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.empty)
        self._stack.addWidget(filled)
        session.cards_changed.connect(self._choose_view)
        self._choose_view()

    def menu_items(self) -> Mapping[Menu, Sequence[QAction]]:
        return {Menu.PROJECT: [self.save_report]}

    def _choose_view(self) -> None:
        try:
            has_cards = bool(self.session.index.counts(Facet.STATUS))
        except FacitError:
            # The list of cards meets the same error, and shows it.
            has_cards = False
        self._stack.setCurrentIndex(int(has_cards))
        self.save_report.setEnabled(has_cards)

    def _choose_report(self) -> None:
        title, kinds = self.tr("Save Report"), self.tr("Web pages (*.html *.htm)")
        dialog = QFileDialog(self, title, str(self.session.project.folder / "report.html"), kinds)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("html")
        dialog.fileSelected.connect(self._save_report)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _save_report(self, name: str) -> None:
        work = partial(report.save, self.session.project, Path(name))
        self.session.start(self.tr("Save Report"), work)
