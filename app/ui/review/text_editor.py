"""The card's text, to be corrected."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence

from app.ui import theme
from app.ui.card_text import CardText


class TextEditor(CardText):
    """Has no undo of its own: typing is one of the steps that the page takes back."""

    typed = Signal()
    left = Signal()
    undo_wanted = Signal()
    redo_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextEditorInteraction)
        self.setUndoRedoEnabled(False)
        font = theme.fixed_font()
        font.setPointSizeF(font.pointSizeF() * 1.1)
        self.setFont(font)
        self._is_loading = False
        self.textChanged.connect(self._tell)

    def show_text(self, text: str) -> None:
        self._is_loading = True
        super().show_text(text)
        self._is_loading = False

    def _tell(self) -> None:
        if not self._is_loading:
            self.typed.emit()

    def undo(self) -> None:
        self.undo_wanted.emit()

    def redo(self) -> None:
        self.redo_wanted.emit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.left.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Undo):
            self.undo()
        elif event.matches(QKeySequence.StandardKey.Redo):
            self.redo()
        else:
            super().keyPressEvent(event)
