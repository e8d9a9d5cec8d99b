"""What the window shows while no project is open."""

from collections.abc import Sequence
from datetime import date, datetime
from pathlib import Path

from PySide6.QtCore import QDate, QLocale, QPoint, QSize, Qt, Signal, SignalInstance
from PySide6.QtGui import QAction, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from app.ui import widgets
from app.ui.projects import forms
from app.ui.projects.template_step import tile_of
from app.ui.projects.tiles import Tile, TileList
from app.ui.theme import Tone
from app.workspace.projects import home, templates
from app.workspace.projects.home import KnownProject

_MOST_RECENT = 50


class StartPage(QWidget):
    # Each with a project's folder.
    open_wanted = Signal(Path)
    rename_wanted = Signal(Path)
    duplicate_wanted = Signal(Path)
    folder_wanted = Signal(Path)
    # With a template's name.
    template_wanted = Signal(str)

    def __init__(self, commands: Sequence[QAction]) -> None:
        super().__init__()
        self._projects: list[KnownProject] = []
        self._templates: list[str] = []
        self.recent = TileList(self.tr("Recent projects"), wrap=False)
        self.recent.chosen.connect(lambda row: self.open_wanted.emit(self._projects[row].folder))
        self.recent.currentRowChanged.connect(self._update)
        self.recent.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.recent.customContextMenuRequested.connect(self._pop_up)
        self.templates = TileList(self.tr("Templates"), wrap=True)
        self.templates.setSelectionMode(TileList.SelectionMode.NoSelection)
        self.templates.chosen.connect(lambda row: self.template_wanted.emit(self._templates[row]))
        self.remark = forms.Remark()
        self._make_menu()
        self._recent_or_none = QStackedWidget()
        self._recent_or_none.setFrameShape(QStackedWidget.Shape.StyledPanel)
        self.recent.setFrameShape(TileList.Shape.NoFrame)
        self._recent_or_none.addWidget(self.recent)
        advice = self.tr("Try the sample to see a conversion at work, or make a new project.")
        nothing = widgets.EmptyView("archive-outline", self.tr("No projects yet"), advice)
        nothing.setBackgroundRole(QPalette.ColorRole.Base)
        nothing.setAutoFillBackground(True)
        self._recent_or_none.addWidget(nothing)
        self._lay_out(commands)

    def _make_menu(self) -> None:
        def item(text: str, wanted: SignalInstance) -> QAction:
            return widgets.action(self, text, lambda: wanted.emit(self._current))

        self.rename_action = item(self.tr("&Rename…"), self.rename_wanted)
        self.duplicate_action = item(self.tr("&Duplicate…"), self.duplicate_wanted)
        self._need_project = [
            item(self.tr("&Open"), self.open_wanted),
            self.rename_action,
            self.duplicate_action,
            item(self.tr("Show &Folder"), self.folder_wanted),
        ]
        self.forget_action = widgets.action(self, self.tr("Remove from the &List"), self._forget)
        self._menu = QMenu(self)
        self._menu.addActions(self._need_project)
        self._menu.addSeparator()
        self._menu.addAction(self.forget_action)
        self._manage = QPushButton(self.tr("&Manage"))
        self._manage.setMenu(self._menu)

    def _lay_out(self, commands: Sequence[QAction]) -> None:
        buttons = QHBoxLayout()
        buttons.setSpacing(10)
        for command in commands:
            button = widgets.button_for(command)
            button.setIconSize(QSize(22, 22))
            button.setMinimumSize(button.sizeHint().width() + 24, 44)
            buttons.addWidget(button, 1)
        lists = QGridLayout()
        lists.setHorizontalSpacing(24)
        lists.setVerticalSpacing(6)
        lists.addWidget(widgets.heading(self.tr("Recent projects"), 1.2), 0, 0)
        lists.addWidget(self._manage, 0, 1)
        lists.addWidget(self._recent_or_none, 1, 0, 2, 2)
        lists.addWidget(widgets.heading(self.tr("Start from a template"), 1.2), 0, 2)
        lists.addWidget(self.templates, 1, 2)
        lists.addWidget(self.remark, 2, 2)
        lists.setColumnStretch(0, 4)
        lists.setColumnStretch(2, 5)
        lists.setRowStretch(1, 1)
        sheet = QWidget()
        sheet.setMaximumSize(1120, 760)
        column = QVBoxLayout(sheet)
        column.addWidget(widgets.heading(self.tr("Turn a card catalogue into UNIMARC records"), 2))
        advice = self.tr("Choose a template, add your cards, and see which of them need a look.")
        column.addWidget(widgets.label(advice, quiet=True))
        column.addSpacing(16)
        column.addLayout(buttons)
        column.addSpacing(20)
        column.addLayout(lists, 1)
        centred = QHBoxLayout(self)
        centred.setContentsMargins(24, 24, 24, 12)
        centred.addWidget(sheet)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
        if self._projects:
            self.recent.setFocus()

    def refresh(self) -> None:
        self._projects = home.known_projects()[:_MOST_RECENT]
        self.recent.show_tiles([self._tile(project) for project in self._projects])
        self.recent.setCurrentRow(0)
        self._recent_or_none.setCurrentIndex(0 if self._projects else 1)
        offered, faults = templates.available()
        self._templates = [template.name for template in offered]
        self.templates.show_tiles([tile_of(template) for template in offered])
        self.remark.say(fault="\n".join(map(str, faults[:3])))
        self.remark.setVisible(bool(faults))
        self._update()

    def _tile(self, project: KnownProject) -> Tile:
        title, folder = project.title, str(project.folder)
        if project.is_missing:
            return Tile("folder-alert-outline", title, folder, self.tr("Not found"), Tone.DOUBT)
        return Tile("archive-outline", title, folder, self._when(project.opened))

    def _when(self, opened: datetime) -> str:
        named = {0: self.tr("Today"), 1: self.tr("Yesterday")}
        day = QLocale().toString(QDate(opened.year, opened.month, opened.day), "d MMM yyyy")
        return named.get((date.today() - opened.date()).days, day)

    @property
    def _current(self) -> Path:
        return self._projects[self.recent.currentRow()].folder

    def _update(self) -> None:
        row = self.recent.currentRow()
        is_chosen = 0 <= row < len(self._projects)
        self._manage.setEnabled(is_chosen)
        for command in self._need_project:
            command.setEnabled(is_chosen and not self._projects[row].is_missing)

    def _pop_up(self, at: QPoint) -> None:
        if self._manage.isEnabled():
            self._menu.popup(self.recent.viewport().mapToGlobal(at))

    def _forget(self) -> None:
        home.forget(self._current)
        self.refresh()
