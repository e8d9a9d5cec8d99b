"""A card's text, with stretches of it coloured."""

from collections.abc import Iterable
from dataclasses import dataclass

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit

from app.ui import offsets, theme


@dataclass(frozen=True, slots=True)
class Mark:
    start: int
    end: int
    colour: QColor
    underlined: bool = False


class CardText(QPlainTextEdit):
    """Read-only unless told otherwise. All offsets count code points."""

    # The character under the mouse or at the keyboard's cursor, or -1.
    pointed = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setFont(theme.fixed_font())
        self.setReadOnly(True)
        self.setTextInteractionFlags(
            Qt.TextInteractionFlag.TextSelectableByMouse
            | Qt.TextInteractionFlag.TextSelectableByKeyboard
        )
        self.setTabChangesFocus(True)
        self.viewport().setMouseTracking(True)
        self.cursorPositionChanged.connect(self._point_at_cursor)

    @property
    def text(self) -> str:
        return offsets.text_of(self.document())

    @property
    def selection(self) -> tuple[int, int]:
        text, cursor = self.text, self.textCursor()
        start, end = cursor.selectionStart(), cursor.selectionEnd()
        return offsets.from_qt(text, start), offsets.from_qt(text, end)

    def show_text(self, text: str) -> None:
        self.setExtraSelections([])
        self.setPlainText(text)

    def show_marks(self, marks: Iterable[Mark]) -> None:
        """Later marks are drawn over earlier ones."""
        text, selections = self.text, []
        for mark in marks:
            selection = QTextEdit.ExtraSelection()
            selection.cursor = offsets.cursor_over(self.document(), text, mark.start, mark.end)
            selection.format.setBackground(mark.colour)
            selection.format.setFontUnderline(mark.underlined)
            selections.append(selection)
        self.setExtraSelections(selections)

    def _point_at_cursor(self) -> None:
        if self.hasFocus():
            self.pointed.emit(self.selection[0])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        at = event.position().toPoint()
        cursor = self.cursorForPosition(at)
        caret = self.cursorRect(cursor)
        offset = offsets.from_qt(self.text, cursor.position())
        is_on_text = abs(caret.x() - at.x()) <= caret.height() and at.y() <= caret.bottom()
        # The cursor goes to the nearest gap, which may lie after the character under the mouse.
        self.pointed.emit(offset - (caret.x() > at.x()) if is_on_text else -1)

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.pointed.emit(-1)
