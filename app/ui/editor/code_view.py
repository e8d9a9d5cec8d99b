"""The text of a control file, with its colours, line numbers and markers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QMimeData, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QKeyEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextFormat,
)
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QTextEdit, QToolTip, QWidget

from app.engine.diagnostics import Diagnostic
from app.engine.language import highlighting
from app.engine.language.compilation import Language
from app.ui import offsets, theme, widgets
from app.ui.editor import colouring, lines

_MOST_MARKERS = 200
_MARK = 14


@dataclass(frozen=True)
class Marker:
    diagnostic: Diagnostic
    # Moves with the text as it is changed.
    cursor: QTextCursor

    @property
    def block(self) -> QTextBlock:
        return self.cursor.document().findBlock(self.cursor.selectionStart())

    def distance_to(self, position: int) -> int:
        return max(
            self.cursor.selectionStart() - position, position - self.cursor.selectionEnd(), 0
        )

    @property
    def tone(self) -> theme.Tone:
        return theme.Tone.BAD if self.diagnostic.is_error else theme.Tone.DOUBT

    @property
    def icon(self) -> str:
        return "close-circle" if self.diagnostic.is_error else "alert"


class CodeView(QPlainTextEdit):
    marked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.language: Language[object] | None = None
        self.markers: list[Marker] = []
        self.gutter = _Gutter(self)
        self.setFont(theme.fixed_font())
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.setTabStopDistance(4 * self.fontMetrics().horizontalAdvance(" "))
        self.blockCountChanged.connect(self._place_gutter)
        self.updateRequest.connect(lambda *_: self.gutter.update())
        self.cursorPositionChanged.connect(self._decorate)

    @property
    def text(self) -> str:
        return offsets.text_of(self.document())

    def set_language(self, language: Language[object] | None) -> None:
        self.language = language
        self.viewport().update()

    def set_diagnostics(self, diagnostics: Sequence[Diagnostic]) -> None:
        """They must be about the text as it is now."""
        gravest = sorted(diagnostics, key=lambda found: not found.is_error)[:_MOST_MARKERS]
        self.markers = [Marker(found, self._cursor_over(found)) for found in gravest]
        self.viewport().update()
        self.gutter.update()
        self.marked.emit()

    def markers_in(self, block: QTextBlock) -> list[Marker]:
        """Errors first."""
        return [marker for marker in self.markers if marker.block == block]

    def go_to(self, line: int, column: int = 1) -> None:
        document = self.document()
        block = document.findBlockByNumber(min(max(line, 1), self.blockCount()) - 1)
        at = lines.position_of(document, line, max(column - 1, 0))
        at = min(at, block.position() + block.length() - 1)
        self.setTextCursor(lines.selecting(document, at, at))
        self.centerCursor()

    def go_to_problem(self, step: int) -> None:
        here = self.textCursor().position()
        starts = sorted(marker.cursor.selectionStart() for marker in self.markers)[::step]
        if starts:
            at = next((start for start in starts if (start - here) * step > 0), starts[0])
            self.setTextCursor(lines.selecting(self.document(), at, at))

    @property
    def _comment(self) -> str:
        return (self.language or Language).comment

    def toggle_comment(self) -> None:
        if not self.isReadOnly():
            cursor = self.textCursor()
            lines.toggle_comment(cursor, self._comment)
            self.setTextCursor(cursor)

    def blocks_in_view(self) -> Iterator[tuple[QTextBlock, QRectF]]:
        block = self.firstVisibleBlock()
        while block.isValid():
            place = self.blockBoundingGeometry(block).translated(self.contentOffset())
            if place.top() > self.viewport().height():
                return
            yield block, place
            block = block.next()

    def _cursor_over(self, found: Diagnostic) -> QTextCursor:
        document, span = self.document(), found.span
        line, offset = (span.line, span.column - 1) if span else (1, 0)
        start = lines.position_of(document, line, offset)
        end = lines.position_of(document, line, offset + (span.end - span.start if span else 0))
        cursor = lines.selecting(document, start, end)
        if not cursor.selectedText().strip("\u2029"):
            # What is missing has no width, so the character beside it is marked.
            cursor.setPosition(start)
            move = QTextCursor.MoveOperation
            beside = move.PreviousCharacter if cursor.atBlockEnd() else move.NextCharacter
            cursor.movePosition(beside, QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _decorate(self) -> None:
        here = self.textCursor()
        here.clearSelection()
        line, bracket = QTextCharFormat(), QTextCharFormat()
        line.setBackground(_faint(12))
        line.setProperty(QTextFormat.Property.FullWidthSelection, True)
        bracket.setBackground(_faint(70))
        looks = [(here, line)]
        if self.language:
            for at in colouring.bracket_pair(here.block(), here.position(), self.language):
                looks.append((lines.selecting(self.document(), at, at + 1), bracket))
        selections = []
        for cursor, look in looks:
            selections.append(QTextEdit.ExtraSelection())
            selections[-1].cursor, selections[-1].format = cursor, look
        self.setExtraSelections(selections)

    def _place_gutter(self) -> None:
        digits = "0" * max(3, len(str(self.blockCount())))
        width = _MARK + 14 + self.fontMetrics().horizontalAdvance(digits)
        if self.viewportMargins().left() != width:
            self.setViewportMargins(width, 0, 0, 0)
        self.gutter.setGeometry(0, 0, width, self.viewport().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_gutter()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._decorate()
            self.marked.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        colouring.colour([block for block, _ in self.blocks_in_view()], self.language)
        super().paintEvent(event)
        in_view = [
            (block.position(), block.position() + block.length() - 1, place.top())
            for block, place in self.blocks_in_view()
        ]
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for marker in reversed(self.markers):
                painter.setPen(QPen(marker.tone.colour, 1.2))
                start, end = marker.cursor.selectionStart(), marker.cursor.selectionEnd()
                for first, last, top in in_view:
                    if max(start, first) < min(end, last):
                        painter.drawPolyline(self._wave(max(start, first), min(end, last), top))

    def _wave(self, start: int, end: int, top: float) -> list[QPointF]:
        """Qt's own wavy underline shrinks to a row of faint dots in a small font."""
        foot = top + self.fontMetrics().height()
        ends = (lines.selecting(self.document(), at, at) for at in (start, end))
        left, right = sorted(self.cursorRect(cursor).left() for cursor in ends)
        across = range(max(left, 0), min(right, self.viewport().width()) + 1, 2)
        return [QPointF(x, foot - 1 + n % 2 * 2) for n, x in enumerate(across)]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        cursor, key = self.textCursor(), event.key()
        has_columns = bool(self.language and self.language.has_columns)
        is_code = bool(self.language and not (has_columns or highlighting.is_prose(self.language)))
        if self.isReadOnly():
            return super().keyPressEvent(event)
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            # With Shift, Qt would put in U+2028, which only looks like a line end.
            lines.break_line(cursor, indents=is_code, comment=self._comment)
        elif key == Qt.Key.Key_Backtab:
            lines.unindent(cursor)
        elif key == Qt.Key.Key_Tab and has_columns and not cursor.hasSelection():
            cursor.insertText("\t")
        elif key == Qt.Key.Key_Tab and cursor.hasSelection():
            lines.indent(cursor)
        elif key == Qt.Key.Key_Tab and is_code:
            cursor.insertText(lines.INDENT)
        elif event.text() in ("}", ")", "]") and is_code:
            lines.type_closer(cursor, event.text())
        else:
            return super().keyPressEvent(event)
        return self.setTextCursor(cursor)

    def createMimeDataFromSelection(self) -> QMimeData:
        # Qt's own would turn no-break spaces into blanks.
        data = QMimeData()
        data.setText(self.textCursor().selectedText().replace("\u2029", "\n"))
        return data


def _faint(alpha: int) -> QColor:
    colour = theme.Tone.ACCENT.colour
    colour.setAlpha(alpha)
    return colour


class _Gutter(QWidget):
    def __init__(self, view: CodeView) -> None:
        super().__init__(view)
        self._view = view

    def paintEvent(self, event: QPaintEvent) -> None:
        view, palette = self._view, self.palette()
        gravest = {marker.block.blockNumber(): marker for marker in reversed(view.markers)}
        height, current = view.fontMetrics().height(), view.textCursor().blockNumber()
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), palette.alternateBase())
            painter.setFont(view.font())
            for block, place in view.blocks_in_view():
                number, top = block.blockNumber(), round(place.top())
                brush = palette.text() if number == current else palette.placeholderText()
                painter.setPen(brush.color())
                row = QRect(0, top, self.width() - 6, height)
                painter.drawText(row, Qt.AlignmentFlag.AlignRight, str(number + 1))
                if marker := gravest.get(number):
                    theme.icon(marker.icon, marker.tone).paint(painter, 3, top, _MARK, height)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            markers = self._view.markers_in(self._view.cursorForPosition(event.pos()).block())
            text = "\n".join(marker.diagnostic.text for marker in markers)
            QToolTip.showText(event.globalPos(), widgets.tooltip(text), self)
            return True
        return super().event(event)
