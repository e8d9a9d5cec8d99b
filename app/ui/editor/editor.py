"""A code view that knows the file's names: completion, help on hover, and their definitions."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEvent, QModelIndex, QPoint, QSize, Qt, Signal
from PySide6.QtGui import (
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QStandardItem,
    QStandardItemModel,
    QTextCursor,
)
from PySide6.QtWidgets import QAbstractItemView, QCompleter, QToolTip

from app.engine import registry
from app.engine.language.compilation import Symbol
from app.engine.textfile import normalise
from app.ui import offsets, theme, widgets
from app.ui.editor import lines
from app.ui.editor.code_view import CodeView
from app.workspace.editing import suggestions
from app.workspace.editing.analysis import Insight

_LETTERS_BEFORE_OFFER = 3
_MOST_OFFERED = 300
_ICONS = {
    "field": "tag-outline",
    "file": "file-outline",
    "function": "function",
    "keyword": "key-outline",
    "dictionary": "book-alphabet",
    "wildcard": "asterisk",
}


class Editor(CodeView):
    # With a path, a line and a column.
    place_wanted = Signal(str, int, int)

    def __init__(self) -> None:
        super().__init__()
        self.insight = Insight()
        self._offered = QStandardItemModel(self)
        self._completer = QCompleter(self._offered, self)
        self._completer.setWidget(self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._completer.activated[QModelIndex].connect(self._take)  # type: ignore[index]
        self.textChanged.connect(self._forget_places)

    @property
    def popup(self) -> QAbstractItemView:
        popup = self._completer.popup()
        assert popup
        return popup

    def learn(self, insight: Insight) -> None:
        self.insight = insight
        self.set_language(registry.LANGUAGES.get(insight.language))
        self.set_diagnostics(insight.diagnostics)

    def symbol_at(self, cursor: QTextCursor) -> Symbol | None:
        line, offset = normalise(cursor.block().text()), len(normalise(lines.before(cursor)))
        return suggestions.symbol_at(self.insight, line, cursor.blockNumber() + 1, offset)

    def word_at_cursor(self) -> str:
        cursor = self.textCursor()
        return suggestions.word_at(cursor.block().text(), len(lines.before(cursor)))

    def go_to_definition(self) -> None:
        symbol = self.symbol_at(self.textCursor())
        if symbol and symbol.span:
            self.place_wanted.emit(symbol.file, symbol.span.line, symbol.span.column)
        else:
            text = self._help_on(symbol) if symbol else self.tr("There is no name here.")
            at = self.viewport().mapToGlobal(self.cursorRect().bottomLeft())
            QToolTip.showText(at, widgets.tooltip(text), self)

    def hover_text(self, point: QPoint) -> str:
        cursor = self.cursorForPosition(point)
        place = self.cursorRect(cursor)
        if (place.center() - point).manhattanLength() > 1.5 * place.height():
            return ""
        texts = [
            marker.diagnostic.text
            for marker in self.markers
            if not marker.distance_to(cursor.position())
        ]
        if symbol := self.symbol_at(cursor):
            texts.append(self._help_on(symbol))
        return "\n\n".join(texts)

    def complete(self, *, asked: bool = True) -> None:
        before = lines.before(self.textCursor())
        typed, symbols = suggestions.completions(self.insight, before)
        is_long = len(typed) >= (1 if self.popup.isVisible() else _LETTERS_BEFORE_OFFER)
        is_due = asked or is_long or before.endswith("${" + typed)
        # After a whole name, Enter must begin a new line.
        is_whole = not asked and any(symbol.name == typed for symbol in symbols)
        if self.isReadOnly() or not symbols or not is_due or is_whole:
            self.popup.hide()
            return
        self._offered.clear()
        for symbol in symbols[:_MOST_OFFERED]:
            item = QStandardItem(theme.icon(_ICONS.get(symbol.kind, "alpha")), symbol.name)
            item.setToolTip(widgets.tooltip(self._help_on(symbol)))
            self._offered.appendRow(item)
        self.popup.setFont(self.font())
        self.popup.setIconSize(QSize(16, 16))
        self.popup.setAccessibleName(self.tr("Completions"))
        place = self.cursorRect().translated(self.viewportMargins().left(), 0)
        place.setWidth(self.popup.sizeHintForColumn(0) + 40)
        self._completer.complete(place)
        self.popup.setCurrentIndex(self._completer.completionModel().index(0, 0))

    def _take(self, index: QModelIndex) -> None:
        cursor = self.textCursor()
        before, end = lines.before(cursor), cursor.position()
        typed, _ = suggestions.completions(self.insight, before)
        follows = cursor.block().text()[len(before) :]
        closer = "}" if before.endswith("${" + typed) and not follows.startswith("}") else ""
        cursor = lines.selecting(self.document(), end - offsets.to_qt(typed, len(typed)), end)
        cursor.insertText(index.data() + closer)
        self.setTextCursor(cursor)

    def _help_on(self, symbol: Symbol) -> str:
        parts = [f"{symbol.name} ({symbol.kind})", symbol.help.replace("`", "")]
        if symbol.span and symbol.kind != "file":
            where = self.tr("Defined in {0}, line {1}.")
            parts.append(where.format(Path(symbol.file).name, symbol.span.line))
        return "\n".join(filter(None, parts))

    def _forget_places(self) -> None:
        self.insight = replace(self.insight, mentions=())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, is_open = Qt.Key, self.popup.isVisible()
        if is_open and event.key() in (key.Key_Return, key.Key_Enter, key.Key_Tab, key.Key_Escape):
            # The completer acts on what the editor ignores.
            event.ignore()
            return
        before, length = self.textCursor().position(), self.document().characterCount()
        super().keyPressEvent(event)
        has_typed = self.document().characterCount() != length
        if has_typed and (is_open or (event.text() and event.text().isprintable())):
            self.complete(asked=False)
        elif self.textCursor().position() != before:
            self.popup.hide()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        with_control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if with_control and not self.textCursor().hasSelection():
            self.go_to_definition()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            text = widgets.tooltip(self.hover_text(event.pos()))
            QToolTip.showText(event.globalPos(), text, self)
            return True
        return super().viewportEvent(event)
