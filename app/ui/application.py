"""Starting the window."""

import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QApplication

from app import __version__
from app.ui import preferences, theme, widgets
from app.ui.main_window import MainWindow
from app.workspace import faults


def prepare(application: QApplication) -> None:
    application.setApplicationName("Facit Workbench")
    application.setApplicationVersion(__version__)
    application.setStyle("Fusion")
    theme.apply(preferences.appearance())
    application.setWindowIcon(theme.icon("archive-outline", theme.Tone.ACCENT))


def run(project: Path | None, records: Path | None = None) -> int:
    application = QApplication(sys.argv[:1])
    prepare(application)
    window = MainWindow()

    def show_fault(kind: type, error: BaseException, traceback: TracebackType | None) -> None:
        if isinstance(error, KeyboardInterrupt):
            window.close()
            return
        title = QCoreApplication.translate("application", "That could not be done.")
        widgets.show_errors(window, title, faults.explain(error))

    sys.excepthook = show_fault
    window.show()
    if project:
        window.open_project(project)
    if records:
        window.readers.open(records)
    return application.exec()
