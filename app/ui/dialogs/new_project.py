"""The New Project wizard."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QVBoxLayout, QWidget, QWizard, QWizardPage

from app.engine.diagnostics import FacitError
from app.engine.programs import w2int
from app.ui import preferences
from app.ui.lane import Lane
from app.ui.projects import forms
from app.ui.projects.card_step import CardStep
from app.ui.projects.template_step import TemplateStep
from app.workspace.project import Project
from app.workspace.projects import creation, library, templates

_VALUES = "library/"


class NewProjectWizard(QWizard):
    def __init__(self, parent: QWidget, template: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("New Project"))
        self.setWizardStyle(QWizard.WizardStyle.ModernStyle)
        self.setOption(QWizard.WizardOption.NoBackButtonOnStartPage)
        self.resize(820, 640)
        self._lane = Lane(self)
        offered, _ = templates.available()
        self._boundary = next((known.boundary for known in offered if known.name == template), "$")
        self.naming = _NameStep()
        self.cards = CardStep(self._lane, self._boundary)
        self.choice = TemplateStep(self._lane, self.cards, offered, template)
        self.library = _LibraryStep(self.choice)
        for step in (self.naming, self.cards, self.choice, self.library):
            self.addPage(step)
        self.finished.connect(self.shut_down)
        self.accepted.connect(self.naming.form.remember)
        self.accepted.connect(self.library.remember)

    def shut_down(self) -> None:
        self._lane.close()

    def creation(self) -> Callable[[], Project]:
        """The work of making the project, still without the user's cards."""
        boundary = self.cards.boundary.text().strip()
        return partial(
            creation.create,
            self.naming.form.folder,
            self.choice.template,
            title=self.naming.form.title,
            values=self.library.form.values,
            samples=self.has_samples,
            boundary=boundary if self.cards.paths or boundary != self._boundary else None,
        )

    @property
    def has_samples(self) -> bool:
        wanted = self.choice.samples.isChecked() and not self.cards.paths
        return wanted and bool(self.choice.template.samples)


class _NameStep(QWizardPage):
    def __init__(self) -> None:
        super().__init__()
        self.setTitle(self.tr("Name and place"))
        self.setSubTitle(self.tr("A project converts one catalogue, and is kept in one folder."))
        self.form = forms.PlaceForm(self.tr("My catalogue"), forms.usual_place())
        self.form.changed.connect(self.completeChanged)
        column = QVBoxLayout(self)
        column.addWidget(self.form)
        column.addStretch()

    def isComplete(self) -> bool:
        return self.form.is_sound


class _LibraryStep(QWizardPage):
    def __init__(self, choice: TemplateStep) -> None:
        super().__init__()
        self.setTitle(self.tr("Your library"))
        self.setSubTitle(self.tr("These values go into every record."))
        self._choice = choice
        self.form = forms.LibraryForm()
        self.form.changed.connect(self.completeChanged)
        self._remark = forms.Remark()
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QScrollArea.Shape.NoFrame)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        area.setWidget(self.form)
        column = QVBoxLayout(self)
        column.addWidget(area, 1)
        column.addWidget(self._remark)

    def initializePage(self) -> None:
        template, store = self._choice.template, preferences.store()
        try:
            settings = library.read(template.config)
            self._remark.say(
                self.tr("A card keeps its ID for good. The rest can be changed later.")
            )
        except FacitError as error:
            settings = {}
            self._remark.say(fault=forms.wording(error.diagnostics))
        # A template of the user's own already holds the values that they want with it.
        known = [] if template.is_own else [n for n in settings if store.contains(_VALUES + n)]
        last = {name: preferences.text(_VALUES + name) for name in known}
        typed = {name: edit.text() for name, edit in self.form.edits.items() if edit.isModified()}
        self.form.show_settings(settings, last | typed)
        for name in typed.keys() & settings.keys():
            self.form.edits[name].setModified(True)

    def isComplete(self) -> bool:
        return self.form.is_sound and not self._remark.fault

    def remember(self) -> None:
        for name, value in self.form.values.items():
            # Two catalogues of one library must not be led to the same IDs.
            if name != w2int.FIRST_ID:
                preferences.save(_VALUES + name, value)
