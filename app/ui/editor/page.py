"""The Files page: the list of control files, their editors, and the lab."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QInputDialog,
    QMessageBox,
    QSplitter,
    QStackedWidget,
    QToolBar,
    QVBoxLayout,
    QWidget,
)

from app.engine.diagnostics import FacitError
from app.ui import preferences, theme, widgets
from app.ui.editor.checker import Checker
from app.ui.editor.dialogs import NameDialog, NewFileDialog
from app.ui.editor.file_list import FileList
from app.ui.editor.tab import FileTab
from app.ui.editor.tabs import FileTabs
from app.ui.lab.panel import LabPanel
from app.ui.page import Commands, Menu, Page
from app.ui.session import Session
from app.workspace.editing import config_files, documents
from app.workspace.editing.analysis import Insight

Key = QKeySequence.StandardKey

# Asking the disk is sure on network drives too, where a watcher hears nothing.
_DISK_INTERVAL = 1000
_HELP_PAGES = {
    "b2w": "characters.md#b2w",
    "cmap": "characters.md#cmap",
    "characters": "characters.md#the-character-definition-file",
    "grammar": "dec.md#grammars",
    "dictionary": "dec.md#dictionaries",
    "fform-library": "fform.md",
    "settings": "projects.md#your-librarys-own-values",
}


class FilesPage(Page):
    icon = "file-code-outline"
    help_page = "editors.md"

    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(session)
        self.title = self.tr("Files")
        self.list = FileList(session.project)
        self.tabs = FileTabs(session)
        self.lab = LabPanel(session)
        self.checker = Checker(session, self.tabs)
        self._was_shown = False
        self._stamps = self._stamps_now()
        self._make_actions()
        self._lay_out()
        self._disk_timer = QTimer(self, interval=_DISK_INTERVAL)
        self._disk_timer.timeout.connect(self._look_at_disk)
        self._disk_timer.start()
        self.list.chosen.connect(self.open_file)
        self.list.currentItemChanged.connect(self._enable)
        self.checker.surveyed.connect(self.list.refresh)
        self.tabs.attention_wanted.connect(self.wanted)
        restored = self.tabs.restore_drafts()
        self.tabs.currentChanged.connect(self._on_other_tab)
        self.tabs.text_changed.connect(self.checker.check)
        session.save_all = self.tabs.save_all
        session.file_wanted.connect(self._show_place)
        session.files_changed.connect(self._on_files_changed)
        session.chain_changed.connect(self.checker.check)
        session.check_wanted.connect(self.checker.check)
        session.job_ended.connect(self._look_at_disk)
        session.job_ended.connect(self.list.refresh)
        self._enable()
        if restored:
            QTimer.singleShot(0, self, self._tell_of_drafts)

    def _make_actions(self) -> None:
        tr, action, tabs = self.tr, partial(widgets.action, self), self.tabs
        self._need_a_tab: list[QAction] = []

        def on_tab(text: str, run: Callable[[FileTab], object], keys: str | Key) -> QAction:
            self._need_a_tab.append(action(text, lambda: tabs.current and run(tabs.current), keys))
            return self._need_a_tab[-1]

        self.new_action = action(tr("New &File…"), self._new, "Ctrl+Shift+N", "file-plus-outline")
        self.rename_action = action(tr("Rena&me File…"), self._rename, "", "rename-outline")
        self.remove_action = action(tr("Remo&ve File…"), self._ask_to_remove, "", "delete-outline")
        self.save_action = on_tab(tr("&Save"), lambda tab: tabs.save([tab]), Key.Save)
        self.lab_action = action(tr("&Lab"), self._toggle_lab, "Ctrl+Shift+B", "flask-outline")
        self.lab_action.setCheckable(True)
        self.lab_action.setChecked(preferences.text("lab") != "hidden")
        self._menus = {
            Menu.FILE: [
                self.new_action,
                self.rename_action,
                self.remove_action,
                self.save_action,
                on_tab(tr("Save A&ll"), lambda _: tabs.save_all(), "Ctrl+Shift+S"),
                on_tab(tr("Close &Tab"), tabs.close_tab, "Ctrl+W"),
            ],
            Menu.EDIT: [
                on_tab(tr("&Find…"), lambda t: t.find_bar.begin(replacing=False), Key.Find),
                on_tab(tr("Find &Next"), lambda t: t.find_bar.find_next(), "F3"),
                on_tab(tr("Find Pre&vious"), lambda t: t.find_bar.find_next(-1), "Shift+F3"),
                on_tab(tr("R&eplace…"), lambda t: t.find_bar.begin(replacing=True), "Ctrl+H"),
                on_tab(tr("Toggle Co&mment"), lambda t: t.editor.toggle_comment(), "Ctrl+/"),
                on_tab(tr("C&omplete Name"), lambda t: t.editor.complete(), "Ctrl+Space"),
                on_tab(tr("Go to &Line…"), self._ask_for_line, "Ctrl+G"),
                on_tab(tr("Go to &Definition"), lambda t: t.editor.go_to_definition(), "F12"),
                on_tab(tr("Ne&xt Problem"), lambda t: t.editor.go_to_problem(1), "F8"),
                on_tab(tr("Previous Pro&blem"), lambda t: t.editor.go_to_problem(-1), "Shift+F8"),
            ],
            Menu.VIEW: [
                self.lab_action,
                on_tab(tr("&Next Tab"), lambda _: tabs.turn(1), "Ctrl+PgDown"),
                on_tab(tr("Pre&vious Tab"), lambda _: tabs.turn(-1), "Ctrl+PgUp"),
                action(tr("Next Pan&e"), self._next_pane, "F6"),
            ],
        }

    def _lay_out(self) -> None:
        file_actions = [self.new_action, self.rename_action, self.remove_action]
        self.list.addActions(file_actions)
        self.save_action.setIcon(theme.icon("content-save-outline"))
        bar = QToolBar(self.tr("Files"))
        bar.setIconSize(QSize(18, 18))
        bar.addActions([*file_actions, self.save_action, self.lab_action])
        side = QWidget()
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(bar)
        column.addWidget(self.list)
        self._empty = widgets.EmptyView(
            self.icon,
            self.tr("No file is open"),
            self.tr("Choose a file in the list, or make a new one."),
            self.new_action,
        )
        self._middle = QStackedWidget()
        self._middle.addWidget(self._empty)
        self._middle.addWidget(self.tabs)
        panes = QSplitter(childrenCollapsible=False)
        for at, (pane, stretch) in enumerate([(side, 0), (self._middle, 3), (self.lab, 2)]):
            panes.addWidget(pane)
            panes.setStretchFactor(at, stretch)
        panes.setSizes([190, 590, 420])
        self.lab.setVisible(self.lab_action.isChecked())
        whole = QVBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.addWidget(panes)

    def menu_items(self) -> Mapping[Menu, Sequence[QAction]]:
        return self._menus

    def help_topic(self) -> tuple[str, str]:
        tab = self.tabs.current
        if self.lab.isAncestorOf(self.focusWidget() or self):
            return "lab.md", ""
        if tab is None or tab.editor.language is None:
            return self.help_page, ""
        name = tab.editor.language.name
        return _HELP_PAGES.get(name, f"{name}.md"), tab.editor.word_at_cursor()

    def may_close(self) -> bool:
        return self.tabs.may_close()

    def shut_down(self) -> None:
        self._disk_timer.stop()
        self.tabs.shut_down()
        self.checker.stop()

    def open_file(self, path: Path) -> FileTab | None:
        try:
            tab = self.tabs.open(path)
        except FacitError as error:
            widgets.show_errors(self, self.tr("The file could not be opened."), error.diagnostics)
            return None
        tab.setFocus()
        return tab

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._was_shown:
            return
        self._was_shown = True
        self.list.refresh()
        if not self.tabs.count() and (path := config_files.first_to_edit(self.session.project)):
            self.open_file(path)
        self._on_other_tab()

    def _show_place(self, written: str, line: int, column: int) -> None:
        if tab := self.open_file(documents.locate(self.session.project, written)):
            self.wanted.emit()
            if line > 0:
                tab.go_to(line, column)
            tab.setFocus()

    def _tell_of_drafts(self) -> None:
        self.wanted.emit()
        names = ", ".join(tab.name for tab in self.tabs.tabs if tab.is_unsaved)
        self.session.told.emit(self.tr("Unsaved text was restored: {0}").format(names))

    def _on_other_tab(self) -> None:
        tab = self.tabs.current
        self._middle.setCurrentWidget(self.tabs if tab else self._empty)
        self.list.select(tab.path if tab else None)
        self.lab.follow(str(tab.path) if tab else "")
        self._enable()
        self.checker.check()

    def _enable(self) -> None:
        for command in self._need_a_tab:
            command.setEnabled(bool(self.tabs.current))
        path = self.list.path
        for command in (self.rename_action, self.remove_action):
            command.setEnabled(bool(path and path.is_relative_to(self.session.project.config)))

    def _stamps_now(self) -> dict[Path, tuple[int, ...]]:
        return {path: documents.stamp(path) for path in config_files.listed(self.session.project)}

    def _look_at_disk(self) -> None:
        if self._stamps_now() != self._stamps:
            self.session.files_changed.emit()
        else:
            self.tabs.look_at_disk()

    def _on_files_changed(self) -> None:
        self._stamps = self._stamps_now()
        self.tabs.look_at_disk()
        self.list.refresh()
        self.checker.check()

    def _toggle_lab(self) -> None:
        self.lab.setVisible(self.lab_action.isChecked())
        preferences.save("lab", "shown" if self.lab_action.isChecked() else "hidden")

    def _next_pane(self) -> None:
        """Tab cannot leave an editor, where it is typed."""
        tab = self.tabs.current
        if self.list.hasFocus() and tab:
            tab.setFocus()
        elif tab and tab.editor.hasFocus() and self.lab.isVisible():
            self.lab.setFocus()
            self.focusNextChild()
        else:
            self.list.setFocus()

    def _ask_for_line(self, tab: FileTab) -> None:
        dialog = QInputDialog(self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle(self.tr("Go to Line"))
        dialog.setLabelText(self.tr("Line:"))
        dialog.setIntRange(1, tab.editor.blockCount())
        dialog.setIntValue(tab.editor.textCursor().blockNumber() + 1)
        dialog.intValueSelected.connect(lambda line: tab.go_to(line, 1))
        dialog.open()

    def _new(self) -> None:
        dialog = NewFileDialog(self, self.session.project)

        def show() -> None:
            self.session.files_changed.emit()
            if tab := self.open_file(dialog.path):
                tab.editor.learn(Insight(dialog.language.name))

        dialog.accepted.connect(show)
        dialog.open()

    def _saved_choice(self) -> Path | None:
        """The file that is chosen in the list, once it holds all that was typed into it."""
        path = self.list.path
        return path if self.tabs.save([t for t in self.tabs.tabs if t.path == path]) else None

    def _rename(self) -> None:
        if (path := self._saved_choice()) is None:
            return
        advice = self.tr("Change the name too in the stages and files that use it.")
        use = partial(config_files.rename, self.session.project, path)
        dialog = NameDialog(self, self.tr("Rename File"), advice, use)
        dialog.propose(path.name)

        def show() -> None:
            self._forget(path)
            self.open_file(dialog.path)

        dialog.accepted.connect(show)
        dialog.open()

    def _ask_to_remove(self) -> None:
        if (path := self._saved_choice()) is None:
            return
        box = QMessageBox(self)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.setWindowTitle(self.tr("Remove File"))
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(self.tr("Move {0} to the project's folder “kept”?").format(path.name))
        box.setStandardButtons(QMessageBox.StandardButton.Ok | QMessageBox.StandardButton.Cancel)
        box.accepted.connect(partial(self._remove, path))
        box.open()

    def _remove(self, path: Path) -> None:
        try:
            kept = config_files.remove(self.session.project, path)
        except FacitError as error:
            widgets.show_errors(self, self.tr("The file could not be removed."), error.diagnostics)
            return
        self._forget(path)
        self.session.told.emit(self.tr("{0} was moved to {1}.").format(path.name, kept))

    def _forget(self, path: Path) -> None:
        if tab := self.tabs.tab_of(path):
            self.tabs.drop(tab)
        self.session.files_changed.emit()
