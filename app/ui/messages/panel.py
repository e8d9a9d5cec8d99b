"""The panel below the pages."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from app.ui.session import Session


class MessagePanel(QWidget):
    """Shows and hides itself."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        # For the View menu, and the foot of the bar of pages.
        self.toggles: list[QAction] = []
        self.hide()
