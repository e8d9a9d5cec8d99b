"""The lab, beside the editor."""

from PySide6.QtWidgets import QWidget

from app.ui.session import Session


class LabPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()

    def follow(self, path: str) -> None:
        """Preview this file from now on. With "", no file is open."""
