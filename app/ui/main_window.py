"""The main window: menus, toolbar, and either the start page or one project."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QByteArray, QCoreApplication, Qt
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QFileDialog, QMainWindow, QMessageBox, QStackedWidget

from app.engine.diagnostics import Diagnostic, FacitError
from app.ui import preferences, widgets
from app.ui.dialogs import restore
from app.ui.dialogs.export import ExportDialog
from app.ui.dialogs.printing import PrintDialog
from app.ui.dialogs.settings import SettingsDialog
from app.ui.erl.dialog import Erl2dbDialog
from app.ui.help_window import CONTENTS, HelpWindow
from app.ui.menus import MenuBar
from app.ui.page import Commands, Menu
from app.ui.project_view import ProjectView
from app.ui.projects.card_step import accept_as_copy, card_filters, dropped
from app.ui.projects.desk import ProjectDesk, show_dialog
from app.ui.reader.opening import Readers
from app.ui.session import Session
from app.ui.status_bar import StatusBar
from app.workspace import layout
from app.workspace.project import Project
from app.workspace.projects import home
from app.workspace.reader.source import holds_records

Key = QKeySequence.StandardKey


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.view: ProjectView | None = None
        self._make_actions()
        self._make_bars()
        self._stack = QStackedWidget()
        self._stack.addWidget(self.desk.start_page)
        self.setCentralWidget(self._stack)
        self.setAcceptDrops(True)
        self.resize(1280, 800)
        if isinstance(geometry := preferences.store().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self._fill_menus()
        self._update()

    @property
    def session(self) -> Session:
        """Only for commands that are disabled while no project is open."""
        assert self.view
        return self.view.session

    def _make_actions(self) -> None:
        action, tr = widgets.action, self.tr
        self.tutorial_action = action(
            self, tr("&Tutorial"), lambda: self.show_help("tutorial.md"), icon="school-outline"
        )
        self.readers = Readers(self)
        self.readers.help_wanted.connect(self.show_help)
        self.desk = ProjectDesk(
            self, self.open_project, self.readers.open_action, self.tutorial_action
        )
        self.close_action = action(self, tr("&Close Project"), self.close_project, "Ctrl+Shift+W")
        self.settings_action = action(
            self, tr("Settin&gs…"), lambda: show_dialog(SettingsDialog(self)), Key.Preferences
        )
        self.quit_action = action(self, tr("&Quit"), self.close, Key.Quit)
        self.commands = Commands(
            action(self, tr("&Add Cards…"), self._ask_for_files, "Ctrl+I", "file-plus-outline"),
            action(
                self,
                tr("Add &Folder…"),
                self._ask_for_folder,
                "Ctrl+Shift+I",
                "folder-plus-outline",
            ),
            action(self, tr("&Execute"), lambda: self.session.execute(), "F5", "play"),
        )
        self.rebuild_action = action(
            self, tr("&Rebuild Everything"), lambda: self.session.execute(force=True), "Ctrl+F5"
        )
        self.cancel_action = action(
            self, tr("&Cancel"), lambda: self.session.cancel(), "Shift+F5", "stop"
        )
        self.export_action = action(self, tr("E&xport…"), self.export, "Ctrl+E", "export")
        self.erl2db_action = action(
            self, tr("Convert ER&L to dBase…"), lambda: show_dialog(Erl2dbDialog(self))
        )
        self.print_action = action(
            self, tr("&Print with a Format…"), self.print_records, "Ctrl+P", "printer-outline"
        )

    def _make_bars(self) -> None:
        adding = [self.commands.add_files, self.commands.add_folder]
        leaving = [self.close_action, self.quit_action]
        self.menus = MenuBar(lambda: self.view.page if self.view else None)
        self.menus.set_own(
            first={
                Menu.FILE: [self.desk.starting],
                Menu.PROJECT: [
                    [*adding, *self.desk.settings],
                    [self.commands.execute, self.rebuild_action, self.cancel_action],
                ],
                Menu.HELP: [self._help_actions()],
            },
            last={
                Menu.FILE: [
                    [self.export_action, self.print_action, self.erl2db_action],
                    self.desk.keeping,
                    [self.settings_action],
                    leaving,
                ]
            },
        )
        self.setMenuBar(self.menus)
        toolbar = self.addToolBar(self.tr("Tools"))
        toolbar.setMovable(False)
        toolbar.toggleViewAction().setVisible(False)
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        toolbar.addActions([self.desk.new_action, self.desk.open_action])
        toolbar.addSeparator()
        toolbar.addActions([*adding, self.commands.execute, self.export_action])
        self.status = StatusBar(self.cancel_action)
        self.setStatusBar(self.status)

    def _help_actions(self) -> list[QAction]:
        action, tr = widgets.action, self.tr
        return [
            action(self, tr("&Help on This"), self.show_help, "F1", "help-circle-outline"),
            self.tutorial_action,
            action(self, tr("&Manual"), lambda: self.show_help(CONTENTS)),
            action(self, tr("&About Facit Workbench"), self._show_about),
        ]

    def show_help(self, page: str = "") -> None:
        topic = self.view.page.help_topic() if self.view and not page else (page or CONTENTS, "")
        window = self.findChild(HelpWindow) or HelpWindow(self)
        window.show()
        window.show_topic(*topic)
        window.raise_()
        window.activateWindow()

    def _show_about(self) -> None:
        name = f"{QCoreApplication.applicationName()} {QCoreApplication.applicationVersion()}"
        purpose = self.tr("Turns a library's card catalogue into UNIMARC records.")
        QMessageBox.about(self, self.tr("About"), f"{name}\n\n{purpose}")

    def _fill_menus(self) -> None:
        self.menus.fill(self.view.menu_items if self.view else lambda menu: [])

    def _update(self) -> None:
        busy = bool(self.view and self.session.job)
        jobs = self.rebuild_action, self.export_action, self.print_action
        for command in (*vars(self.commands).values(), *jobs):
            command.setEnabled(bool(self.view) and not busy)
        self.desk.follow(self.view.session if self.view else None)
        self.cancel_action.setEnabled(busy)
        self.close_action.setEnabled(bool(self.view))
        name = QCoreApplication.applicationName()
        self.setWindowTitle(f"{self.session.project.title} – {name}" if self.view else name)

    def open_project(self, path: Path) -> bool:
        try:
            session = Session(Project.open(path))
        except FacitError as error:
            if not restore.offer(self, error.diagnostics, lambda: self._open_restored(path)):
                title = self.tr("The project could not be opened.")
                widgets.show_errors(self, title, error.diagnostics)
            return False
        if not self.close_project():
            session.close()
            return False
        home.remember(session.project)
        self.view = ProjectView(session, self.commands)
        session.setParent(self.view)
        self.status.follow(session)
        session.job_started.connect(self._update)
        session.job_ended.connect(self._update)
        session.renamed.connect(self._update)
        session.failed.connect(self._show_failure)
        session.build_failed.connect(self.offer_backup)
        keeper = restore.Keeper(session)
        keeper.troubled.connect(lambda found: self._show_failure(self.tr("The backup"), found))
        self._stack.addWidget(self.view)
        self._stack.setCurrentWidget(self.view)
        self.view.page_changed.connect(self._fill_menus)
        self._fill_menus()
        self._update()
        return True

    def close_project(self) -> bool:
        if self.view:
            if not self.view.may_close():
                return False
            self.view.shut_down()
            self._stack.removeWidget(self.view)
            self.view.deleteLater()
            self.view = None
            self.status.rest()
            self._fill_menus()
            self._update()
        return True

    def _show_failure(self, title: str, diagnostics: Sequence[Diagnostic]) -> None:
        if not self.offer_backup(diagnostics):
            title = self.tr("{0} could not be finished.").format(title)
            widgets.show_errors(self, title, diagnostics)

    def offer_backup(self, diagnostics: Sequence[Diagnostic]) -> bool:
        """The project stays open through a restore, so that what is being typed is not lost."""
        return restore.offer(self, diagnostics, self._take_up_restored)

    def _open_restored(self, path: Path) -> None:
        if self.open_project(path):
            self.session.execute()

    def _take_up_restored(self) -> None:
        if self.view:
            self.session.keep_wanted.emit()
            self.session.chain_changed.emit()
            self.session.drawers_changed.emit()
            self.session.execute()

    def _ask_for_files(self) -> None:
        names, _ = QFileDialog.getOpenFileNames(self, self.tr("Add Cards"), filter=card_filters())
        if names:
            self.session.add_cards([Path(name) for name in names])

    def _ask_for_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, self.tr("Add a Folder of Cards")):
            self.session.add_cards([Path(folder)])

    def export(self) -> None:
        assert self.view
        dialog = ExportDialog(self.view.cards, self)
        dialog.accepted.connect(lambda: self.session.export(*dialog.choice))
        show_dialog(dialog)

    def print_records(self) -> None:
        assert self.view
        show_dialog(PrintDialog(self.view.cards, self))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = dropped(event)
        accept_as_copy(event)
        if len(paths) == 1 and _is_project(paths[0]):
            self.open_project(paths[0])
        elif len(paths) == 1 and paths[0].suffix.casefold() == ".mak":
            self.desk.import_project(paths[0])
        elif self.view:
            self.session.add_cards(paths)
        elif len(paths) == 1 and holds_records(paths[0]):
            self.readers.open(paths[0])
        else:
            self.desk.new(cards=paths)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.close_project() and self.readers.close_all())
        if event.isAccepted():
            self.desk.shut_down()
        preferences.save("geometry", self.saveGeometry())


def _is_project(path: Path) -> bool:
    return path.name == layout.DATABASE or (path / layout.DATABASE).is_file()
