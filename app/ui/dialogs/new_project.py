"""New Project."""

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QWidget,
)

from app.engine.diagnostics import FacitError
from app.ui import widgets
from app.ui.dialogs.path_field import PathField, documents_folder
from app.workspace import creation, templates
from app.workspace.project import Project

Button = QDialogButtonBox.StandardButton


class NewProjectDialog(QDialog):
    """Once accepted, `project` is the new project."""

    project: Project

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("New Project"))
        self.setMinimumWidth(560)
        self.name = QLineEdit(self.tr("My catalogue"))
        self.place = PathField(
            documents_folder(),
            self.tr("Folder"),
            lambda path: QFileDialog.getExistingDirectory(self, dir=str(path)),
        )
        self.template = QComboBox()
        self._templates = [templates.find(name) for name in templates.names()]
        self.template.addItems([template.title for template in self._templates])
        description = widgets.label(self._templates[0].description, quiet=True, wrap=True)
        self.template.currentIndexChanged.connect(
            lambda at: description.setText(self._templates[at].description)
        )
        self.samples = QCheckBox(self.tr("Add the template's &sample cards"))
        self.error = widgets.label(wrap=True)
        self.buttons = QDialogButtonBox(Button.Ok | Button.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(self.tr("&Name:"), self.name)
        form.addRow(self.tr("In &folder:"), self.place)
        form.addRow(self.tr("&Template:"), self.template)
        for widget in (description, self.samples, self.error, self.buttons):
            form.addRow("", widget)

    def accept(self) -> None:
        title, template = self.name.text().strip(), self._templates[self.template.currentIndex()]
        folder = self.place.path / creation.folder_name(title)
        try:
            self.project = creation.create(
                folder, template, title=title, samples=self.samples.isChecked()
            )
        except FacitError as error:
            self.error.setText(str(error))
        else:
            super().accept()
