"""Export: which format, and where to."""

from pathlib import Path

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QWidget,
)

from app.engine.marc.formats import FORMATS, format_of
from app.ui import widgets
from app.ui.dialogs.path_field import PathField
from app.workspace.project import Project

Button = QDialogButtonBox.StandardButton


class ExportDialog(QDialog):
    def __init__(self, project: Project, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Export Records"))
        self.setMinimumWidth(560)
        self.format = QComboBox()
        for known in FORMATS.values():
            self.format.addItem(f"{known.title} ({known.extensions[0]})", known.name)
        self.file = PathField(
            project.folder.parent / f"{project.folder.name}.mrc",
            self.tr("File"),
            lambda path: QFileDialog.getSaveFileName(self, dir=str(path))[0],
        )
        self._notice = widgets.label(quiet=True, wrap=True)
        self.buttons = widgets.button_box(Button.Ok | Button.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(self.tr("F&ormat:"), self.format)
        form.addRow(self.tr("&File:"), self.file)
        form.addRow("", self._notice)
        form.addRow(self.buttons)
        self.format.currentIndexChanged.connect(self._follow_format)
        self.file.edit.textChanged.connect(self._follow_file)
        self._follow_file()

    @property
    def choice(self) -> tuple[Path, str]:
        return self.file.path, str(self.format.currentData())

    def _follow_format(self) -> None:
        path, name = self.choice
        if path.name and path.suffix.lower() not in FORMATS[name].extensions:
            self.file.edit.setText(str(path.with_suffix(FORMATS[name].extensions[0])))

    def _follow_file(self) -> None:
        path = self.file.path
        if named := format_of(path):
            self.format.setCurrentIndex(self.format.findData(named.name))
        exists = path.is_file()
        self._notice.setText(self.tr("This file exists, and will be replaced.") if exists else "")
        button = self.buttons.button(Button.Ok)
        button.setText(self.tr("Replace") if exists else self.tr("Export"))
        button.setEnabled(bool(path.name))
