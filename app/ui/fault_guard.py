"""What the window does about an error that nobody foresaw."""

import sys
import threading
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMessageBox
from shiboken6 import isValid

from app.ui import widgets
from app.ui.main_window import MainWindow
from app.workspace import faults


class FaultGuard(QObject):
    """Logs the error, puts unsaved work on the disk, and says so plainly. The window goes on."""

    _met = Signal(object)

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window
        self._box: QMessageBox | None = None
        # Queued, since the error may come from another thread, or from the midst of painting.
        self._met.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self._catch
        threading.excepthook = lambda fault: self._catch(*fault[:3])

    def _catch(self, kind: type, error: BaseException | None, _: TracebackType | None) -> None:
        if isinstance(error, KeyboardInterrupt):
            self._window.close()
        elif error is not None:
            self._met.emit(faults.explain(error))

    def _show(self, found: faults.Explanation) -> None:
        # An error that comes with each repaint, or from saving itself, must not bury the window.
        if self._box is not None and isValid(self._box) and self._box.isVisible():
            return
        if self._window.offer_backup(found):
            return
        self._box = widgets.show_errors(self._window, self.tr("That could not be done."), found)
        if self._window.view:
            self._window.session.keep_wanted.emit()
