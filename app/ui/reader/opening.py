"""File > Open Records, and the windows that it has opened."""

from pathlib import Path
from threading import Thread

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from app.engine.marc.formats import READABLE
from app.ui import widgets
from app.ui.reader.window import ReaderWindow
from app.workspace.reader import shelf


class Readers(QObject):
    # With a page of the manual.
    help_wanted = Signal(str)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.windows: list[ReaderWindow] = []
        self.open_action = widgets.action(
            self, self.tr("Open Re&cords…"), self._browse, "Ctrl+Shift+O", "file-search-outline"
        )
        Thread(target=shelf.sweep).start()

    def _browse(self) -> None:
        endings = {f"*{end}" for known in READABLE.values() for end in known.extensions}
        filters = self.tr("All files (*);;Records ({0})").format(" ".join(sorted(endings)))
        name, _ = QFileDialog.getOpenFileName(self._window, self.tr("Open Records"), filter=filters)
        if name:
            self.open(Path(name))

    def open(self, path: Path) -> ReaderWindow:
        reader = ReaderWindow(path, self.open_action)
        self.windows.append(reader)
        reader.closed.connect(lambda: self.windows.remove(reader))
        reader.help_wanted.connect(self.help_wanted)
        reader.show()
        return reader

    def close_all(self) -> bool:
        return all(reader.close() for reader in list(self.windows))
