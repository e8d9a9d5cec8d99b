"""Starting the window."""

import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

from app import __version__
from app.ui import preferences, theme
from app.ui.fault_guard import FaultGuard
from app.ui.main_window import MainWindow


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
    FaultGuard(window).install()
    window.show()
    if project:
        window.open_project(project)
    if records:
        window.readers.open(records)
    return application.exec()
