"""The small dialogs that manage a project."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from app.engine.diagnostics import FacitError
from app.ui import widgets
from app.ui.projects import forms
from app.workspace.project import Project
from app.workspace.projects import housekeeping, library, templates

Button = QDialogButtonBox.StandardButton


class FormDialog(QDialog):
    """Advice, a form and two buttons. It stays open while the form cannot be applied."""

    def __init__(self, parent: QWidget, title: str, verb: str, advice: str, form: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(620)
        self.remark = forms.Remark()
        buttons = widgets.button_box(Button.Ok | Button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.ok = buttons.button(Button.Ok)
        self.ok.setText(verb)
        column = QVBoxLayout(self)
        column.setSpacing(12)
        for part in (widgets.label(advice, wrap=True), form, self.remark):
            column.addWidget(part)
        column.addStretch()
        column.addWidget(buttons)

    def apply(self) -> None:
        """Does what was asked for, unless that is left to whoever opened the dialog."""

    def accept(self) -> None:
        try:
            self.apply()
        except FacitError as error:
            self.remark.say(fault=forms.wording(error.diagnostics))
        else:
            super().accept()


class PlaceDialog(FormDialog):
    def __init__(
        self, parent: QWidget, title: str, verb: str, advice: str, form: forms.PlaceForm
    ) -> None:
        super().__init__(parent, title, verb, advice, form)
        self.form = form
        form.changed.connect(lambda: self.ok.setEnabled(form.is_sound))
        form.check()


def _rows(*rows: tuple[str, QWidget]) -> QWidget:
    widget = QWidget()
    form = QFormLayout(widget)
    form.setContentsMargins(0, 0, 0, 0)
    for label, field in rows:
        form.addRow(label, field)
    return widget


def _tr(text: str) -> str:
    return QCoreApplication.translate("ProjectDialogs", text)


class RenameDialog(FormDialog):
    def __init__(self, parent: QWidget, project: Project) -> None:
        name = QLineEdit(project.title)
        advice, form = _tr("The project's folder keeps its name."), _rows((_tr("&Name:"), name))
        super().__init__(parent, _tr("Rename Project"), _tr("Rename"), advice, form)
        self._project, self.name = project, name
        name.selectAll()
        name.textChanged.connect(lambda text: self.ok.setEnabled(bool(text.strip())))

    def apply(self) -> None:
        housekeeping.rename(self._project, self.name.text())


class LibraryDialog(FormDialog):
    def __init__(self, parent: QWidget, project: Project) -> None:
        settings, form = library.read(project.config), forms.LibraryForm()
        advice = _tr(
            "These values go into every record at the next Execute. "
            "Cards that already have an ID keep it."
        )
        super().__init__(parent, _tr("Library Values"), _tr("Save"), advice, form)
        self._project, self.form = project, form
        self._before = {name: setting.value for name, setting in settings.items()}
        form.changed.connect(lambda: self.ok.setEnabled(form.is_sound))
        form.show_settings(settings, {})

    def apply(self) -> None:
        if changes := dict(self.form.values.items() - self._before.items()):
            library.change(self._project, changes)


class TemplateDialog(FormDialog):
    def __init__(self, parent: QWidget, project: Project) -> None:
        name, description = QLineEdit(project.title), QPlainTextEdit(tabChangesFocus=True)
        description.setMaximumHeight(90)
        replace = QCheckBox(_tr("&Replace my template of this name"))
        advice = _tr("The template gets this project's chain and control files, but no cards.")
        form = _rows((_tr("&Name:"), name), (_tr("&Description:"), description), ("", replace))
        super().__init__(parent, _tr("Save as Template"), _tr("Save"), advice, form)
        self._project = project
        self.name, self.description, self.replace = name, description, replace
        name.textChanged.connect(lambda: replace.setChecked(False))
        name.textChanged.connect(self._check)
        replace.toggled.connect(self._check)
        self._check()

    def _check(self) -> None:
        is_taken, fault = False, ""
        try:
            is_taken = templates.own_folder(templates.name_for(self.name.text())).exists()
        except FacitError as error:
            fault = forms.wording(error.diagnostics)
        if is_taken and not self.replace.isChecked():
            fault = _tr("You already have a template of this name.")
        self.replace.setVisible(is_taken)
        self.remark.say(fault=fault)
        self.ok.setEnabled(not fault)

    def saving(self) -> Callable[[], object]:
        texts = self.name.text(), self.description.toPlainText()
        replace = self.replace.isChecked()
        return partial(housekeeping.save_as_template, self._project, *texts, replace=replace)
