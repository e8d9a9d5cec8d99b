"""Asking for a file's name."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from app.engine.diagnostics import FacitError
from app.engine.language.compilation import Language
from app.ui import widgets
from app.workspace.editing import config_files
from app.workspace.project import Project

Button = QDialogButtonBox.StandardButton


class NameDialog(QDialog):
    """Stays open, and says why, until `use` has succeeded with the name."""

    path: Path

    def __init__(self, parent: QWidget, title: str, advice: str, use: Callable[[str], Path]):
        super().__init__(parent)
        self._use = use
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(440)
        self.name = QLineEdit()
        self.message = widgets.label(advice, wrap=True)
        self.message.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        buttons = widgets.button_box(Button.Ok | Button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._form = QFormLayout(self)
        self._form.addRow(self.tr("&Name:"), self.name)
        self._form.addRow(self.message)
        self._form.addRow(buttons)

    def propose(self, name: str) -> None:
        self.name.setText(name)
        self.name.setSelection(0, len(Path(name).stem))

    def accept(self) -> None:
        try:
            self.path = self._use(self.name.text().strip())
        except FacitError as error:
            self.message.setText(error.diagnostics[0].text)
        else:
            super().accept()


class NewFileDialog(NameDialog):
    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(
            parent, "", "", lambda name: config_files.create(project, name, self.language)
        )
        self.setWindowTitle(self.tr("New File"))
        self.message.setText(self.tr("It is used once a stage, or another file, names it."))
        self.kind = QComboBox()
        self._kinds = sorted(config_files.kinds(), key=lambda language: not language.suffixes)
        self.kind.currentIndexChanged.connect(
            lambda: self.propose(config_files.proposed_name(project, self.language))
        )
        self.kind.addItems([language.title for language in self._kinds])
        self._form.insertRow(0, self.tr("&Kind:"), self.kind)
        self.setTabOrder(self.kind, self.name)

    @property
    def language(self) -> Language[object]:
        return self._kinds[self.kind.currentIndex()]
