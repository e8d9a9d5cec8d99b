"""A path that can be typed or browsed for."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton, QWidget


class PathField(QWidget):
    def __init__(self, path: Path, name: str, browse: Callable[[Path], str]) -> None:
        """`browse` opens a file dialog at a path, and gives "" if that is cancelled."""
        super().__init__()
        self.edit = QLineEdit(str(path))
        self.edit.setAccessibleName(name)
        button = QPushButton(self.tr("Browse…"), autoDefault=False)
        button.clicked.connect(lambda: self.edit.setText(browse(self.path) or self.edit.text()))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.edit, 1)
        row.addWidget(button)
        self.setFocusProxy(self.edit)

    @property
    def path(self) -> Path:
        return Path(self.edit.text().strip()).expanduser()


def documents_folder() -> Path:
    folder = Path(
        QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    )
    return folder if folder.is_dir() else Path.home()
