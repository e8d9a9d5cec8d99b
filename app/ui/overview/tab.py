"""What the overview's tabs have in common."""

from collections.abc import Callable, Sequence

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from app.ui.session import Session


class Tab(QWidget):
    """Works only while it is in sight."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._is_stale = True
        session.cards_changed.connect(self.outdate)

    def refresh(self) -> None:
        raise NotImplementedError

    def outdate(self) -> None:
        self._is_stale = not self.isVisible()
        if not self._is_stale:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._is_stale:
            self.outdate()


def button(text: str, run: Callable[[], object]) -> QPushButton:
    made = QPushButton(text)
    made.clicked.connect(lambda: run())
    return made


def row(left: Sequence[QWidget], right: Sequence[QWidget] = ()) -> QHBoxLayout:
    made = QHBoxLayout()
    for widget in left:
        made.addWidget(widget)
    made.addStretch()
    for widget in right:
        made.addWidget(widget)
    return made
