"""Starting and managing projects: the commands, and the dialogs and jobs that they lead to."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QUrl
from PySide6.QtGui import QAction, QDesktopServices, QKeySequence
from PySide6.QtWidgets import QDialog, QFileDialog, QMenu, QWidget

from app.engine.diagnostics import FacitError
from app.ui import widgets
from app.ui.dialogs.new_project import NewProjectWizard
from app.ui.projects import dialogs, forms
from app.ui.projects.drawers_dialog import DrawersDialog
from app.ui.projects.errand import Errand
from app.ui.projects.start_page import StartPage
from app.ui.session import Session
from app.workspace import drawers
from app.workspace.project import Project
from app.workspace.projects import creation, home, housekeeping, old_project, templates

Key = QKeySequence.StandardKey
_SAMPLE_TEMPLATE = "isbd"
_RECENT_IN_MENU = 10


def show_dialog(dialog: QDialog) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()


class ProjectDesk(QObject):
    def __init__(
        self,
        window: QWidget,
        open_project: Callable[[Path], bool],
        open_records: QAction,
        tutorial: QAction,
    ) -> None:
        super().__init__(window)
        self._window, self._open_project = window, open_project
        self._session: Session | None = None
        action, tr = partial(widgets.action, self), self.tr
        self.new_action = action(tr("&New Project…"), self.new, Key.New, "plus-box-outline")
        self.open_action = action(
            tr("&Open Project…"), self._browse, Key.Open, "folder-open-outline"
        )
        self.sample_action = action(tr("Try the Sa&mple"), self._sample, "", "play-circle-outline")
        self.import_action = action(tr("&Import Old Project…"), self._browse_old, "", "import")
        self.library_action = action(tr("&Library Values…"), self._edit_library)
        self.drawers_action = action(tr("&Drawers…"), self._show_drawers)
        self.rename_action = action(tr("Re&name Project…"), lambda: self.rename(self._folder))
        self.duplicate_action = action(
            tr("&Duplicate Project…"), lambda: self.duplicate(self._folder)
        )
        self.template_action = action(tr("Save as &Template…"), self._save_template)
        self.folder_action = action(tr("Show &Folder"), lambda: _show_folder(self._folder))
        self.recent_menu = QMenu(tr("Open &Recent"), window)
        self.recent_menu.aboutToShow.connect(self._fill_recent)
        projects = self.new_action, self.sample_action, self.open_action, self.import_action
        self.start_page = StartPage([*projects, open_records, tutorial])
        self.start_page.open_wanted.connect(open_project)
        self.start_page.rename_wanted.connect(self.rename)
        self.start_page.duplicate_wanted.connect(self.duplicate)
        self.start_page.folder_wanted.connect(_show_folder)
        self.start_page.template_wanted.connect(self.new)
        self.starting = [self.new_action, self.open_action, self.recent_menu.menuAction()]
        self.starting += [self.sample_action, self.import_action, open_records]
        self.settings = [self.library_action, self.drawers_action]
        self.keeping = [self.rename_action, self.duplicate_action, self.template_action]
        self.keeping.append(self.folder_action)

    def follow(self, session: Session | None) -> None:
        """To be called whenever the open project, or its running job, changes."""
        self._session = session
        for command in (*self.settings, *self.keeping):
            command.setEnabled(session is not None and not session.job)
        self.folder_action.setEnabled(session is not None)

    def shut_down(self) -> None:
        for dialog in self._window.findChildren(QDialog):
            if isinstance(dialog, Errand | NewProjectWizard | DrawersDialog):
                dialog.shut_down()

    @property
    def _open(self) -> Session:
        assert self._session
        return self._session

    @property
    def _folder(self) -> Path:
        return self._open.project.folder

    def _fill_recent(self) -> None:
        self.recent_menu.clear()
        for known in home.known_projects()[:_RECENT_IN_MENU]:
            text = widgets.caption(f"{known.title} – {known.folder}")
            item = widgets.action(self.recent_menu, text, partial(self._open_project, known.folder))
            item.setEnabled(not known.is_missing)
            self.recent_menu.addAction(item)
        if self.recent_menu.isEmpty():
            self.recent_menu.addAction(self.tr("No projects yet")).setEnabled(False)

    def _browse(self) -> None:
        title, place = self.tr("Open a Project's Folder"), str(forms.usual_place())
        if folder := QFileDialog.getExistingDirectory(self._window, title, place):
            self._open_project(Path(folder))

    def new(self, template: str = "", cards: Sequence[Path] = ()) -> None:
        wizard = NewProjectWizard(self._window, template)
        wizard.cards.add(cards)

        def finish() -> None:
            cards, encoding = wizard.cards.paths, wizard.cards.encoding.encoding
            self._make(wizard.creation(), cards, encoding, execute=wizard.has_samples)

        wizard.accepted.connect(finish)
        show_dialog(wizard)

    def _sample(self) -> None:
        place = forms.usual_place()
        title = creation.unused_title(self.tr("Facit sample"), place)
        folder, template = place / creation.folder_name(title), templates.find(_SAMPLE_TEMPLATE)
        self._make(partial(creation.create, folder, template, samples=True), execute=True)

    def _make(
        self,
        create: Callable[[], Project],
        cards: Sequence[Path] = (),
        encoding: str = "",
        *,
        execute: bool,
    ) -> None:
        def begin(project: Project) -> None:
            if not self._open_project(project.folder):
                return
            if cards:
                self._add_and_execute(cards, encoding)
            elif execute:
                self._open.execute()

        show_dialog(Errand(self._window, self.tr("Making the project"), create, begin))

    def _add_and_execute(self, cards: Sequence[Path], encoding: str) -> None:
        """The wizard has already shown the warnings about these files."""
        session = self._open
        session.start(
            self.tr("Add Cards"),
            partial(drawers.add, session.project, cards, encoding),
            done=lambda added: self._execute_after(session, added),
            ended=session.drawers_changed.emit,
        )

    def _execute_after(self, session: Session, added: drawers.Added) -> None:
        session.execute()
        if added.already_there:
            text = self.tr("{0:,} of the files repeated another, and each was added only once.")
            widgets.show_errors(self._window, text.format(added.already_there), [])

    def _browse_old(self) -> None:
        kinds = self.tr("Project files (*.mak *.MAK);;All files (*)")
        title = self.tr("Import a project.mak")
        if name := QFileDialog.getOpenFileName(self._window, title, filter=kinds)[0]:
            self.import_project(Path(name))

    def import_project(self, path: Path) -> None:
        advice = self.tr(
            "A new project is made with the old one's chain, control files and source files. "
            "The old folder is not changed, and no program in it is run."
        )
        form = forms.PlaceForm(path.parent.name, forms.usual_place(), path.parent)
        title = self.tr("Import Old Project")
        dialog = dialogs.PlaceDialog(self._window, title, self.tr("Import"), advice, form)

        def report(imported: old_project.Imported) -> None:
            self._open_project(imported.project.folder)
            if imported.notes:
                told = self.tr("The project was imported. Please note:")
                widgets.show_errors(self._window, told, imported.notes)

        work = partial(old_project.import_project, path)
        dialog.accepted.connect(lambda: self._draft(self.tr("Importing"), work, form, report))
        show_dialog(dialog)

    def _draft(
        self,
        title: str,
        work: Callable[..., object],
        form: forms.PlaceForm,
        done: Callable[..., object],
    ) -> None:
        undo = partial(creation.discard_draft, form.folder)
        show_dialog(Errand(self._window, title, partial(work, form.folder, form.title), done, undo))

    def _project_at(self, folder: Path) -> Project | None:
        try:
            return Project.open(folder)
        except FacitError as error:
            title = self.tr("The project could not be opened.")
            widgets.show_errors(self._window, title, error.diagnostics)
            return None

    def rename(self, folder: Path) -> None:
        if project := self._project_at(folder):
            dialog = dialogs.RenameDialog(self._window, project)
            session = self._session
            dialog.accepted.connect(session.renamed if session else self.start_page.refresh)
            show_dialog(dialog)

    def duplicate(self, folder: Path) -> None:
        project = self._project_at(folder)
        if project is None or (self._session and not self._session.save_all()):
            return
        advice = self.tr(
            "The copy shares its card IDs with this project, and both will give the same IDs to "
            "new cards: load the records of only one into your library system. "
            "Execute the copy to see its cards."
        )
        name = self.tr("{0} copy").format(project.title)
        form = forms.PlaceForm(name, project.folder.parent, project.folder)
        title = self.tr("Duplicate Project")
        dialog = dialogs.PlaceDialog(self._window, title, self.tr("Duplicate"), advice, form)

        def report(copy: Project) -> None:
            self._tell(self.tr("The copy is in {0}.").format(copy.folder))

        work = partial(housekeeping.duplicate, project)
        dialog.accepted.connect(lambda: self._draft(self.tr("Duplicating"), work, form, report))
        show_dialog(dialog)

    def _tell(self, text: str) -> None:
        if self._session:
            self._session.told.emit(text)
        else:
            self.start_page.refresh()

    def _save_template(self) -> None:
        if not self._open.save_all():
            return
        dialog = dialogs.TemplateDialog(self._window, self._open.project)

        def report(template: templates.Template) -> None:
            self._tell(self.tr("The template is saved in {0}.").format(template.folder))

        title = self.tr("Saving the template")
        dialog.accepted.connect(
            lambda: show_dialog(Errand(self._window, title, dialog.saving(), report))
        )
        show_dialog(dialog)

    def _edit_library(self) -> None:
        if not self._open.save_all():
            return
        try:
            dialog = dialogs.LibraryDialog(self._window, self._open.project)
        except FacitError as error:
            title = self.tr("The file of the library's values has an error. Mend it first.")
            widgets.show_errors(self._window, title, error.diagnostics)
            return
        dialog.accepted.connect(self._open.files_changed)
        show_dialog(dialog)

    def _show_drawers(self) -> None:
        show_dialog(DrawersDialog(self._window, self._open))


def _show_folder(folder: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(folder))
