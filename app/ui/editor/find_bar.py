"""Find and replace."""

import re
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QGridLayout, QLineEdit, QToolButton, QWidget

from app.ui import offsets, theme, widgets
from app.ui.editor.code_view import CodeView


class FindBar(QWidget):
    """It searches the text itself, since Qt's search takes a no-break space for a blank."""

    def __init__(self, view: CodeView) -> None:
        super().__init__()
        self._view, tr = view, self.tr
        self.sought, self.replacement = QLineEdit(), QLineEdit()
        for field, name in ((self.sought, tr("Find")), (self.replacement, tr("Replace with"))):
            field.setPlaceholderText(name)
            field.setAccessibleName(name)
        self.result = widgets.label(quiet=True)
        self.match_case = _button(tr("Match case"), self._find_here, "format-letter-case")
        self.whole_words = _button(tr("Whole words"), self._find_here, "format-letter-matches")
        self.match_case.setCheckable(True)
        self.whole_words.setCheckable(True)
        self.replace_button = _button(tr("Replace"), self._replace)
        self.replace_all_button = _button(tr("Replace All"), self._replace_all)
        first_row = [
            self.sought,
            self.result,
            _button(tr("Find previous"), lambda: self.find_next(-1), "arrow-up"),
            _button(tr("Find next"), self.find_next, "arrow-down"),
            self.match_case,
            self.whole_words,
            _button(tr("Close"), self._close, "close"),
        ]
        grid = QGridLayout(self)
        grid.setContentsMargins(6, 4, 6, 4)
        grid.setSpacing(4)
        for column, part in enumerate(first_row):
            grid.addWidget(part, 0, column)
        grid.addWidget(self.replacement, 1, 0)
        grid.addWidget(self.replace_button, 1, 2, 1, 2)
        grid.addWidget(self.replace_all_button, 1, 4, 1, 3)
        self.setTabOrder(self.sought, self.replacement)
        self.sought.textEdited.connect(self._find_here)
        self.hide()

    def begin(self, *, replacing: bool) -> None:
        for part in (self.replacement, self.replace_button, self.replace_all_button):
            part.setVisible(replacing and not self._view.isReadOnly())
        selected = self._view.textCursor().selectedText()
        if selected and "\u2029" not in selected:
            self.sought.setText(selected)
        self.show()
        self.sought.setFocus()
        self.sought.selectAll()

    def find_next(self, step: int = 1) -> None:
        if not self.sought.text():
            self.begin(replacing=False)
            return
        cursor = self._view.textCursor()
        self._find(cursor.selectionEnd() if step > 0 else cursor.selectionStart(), step)

    def _find_here(self) -> None:
        self._find(self._view.textCursor().selectionStart(), 1)

    def _pattern(self) -> re.Pattern[str]:
        pattern = re.escape(self.sought.text()) or "(?!)"
        if self.whole_words.isChecked():
            pattern = rf"(?<!\w){pattern}(?!\w)"
        return re.compile(pattern, 0 if self.match_case.isChecked() else re.IGNORECASE)

    def _find(self, position: int, step: int) -> None:
        text, pattern = self._view.text, self._pattern()
        at = offsets.from_qt(text, position)
        if step > 0:
            found = pattern.search(text, at) or pattern.search(text)
        else:
            found = _last(pattern, text, at) or _last(pattern, text, len(text))
        self.result.setText(self.tr("Not found") if self.sought.text() and not found else "")
        if found:
            self._view.setTextCursor(
                offsets.cursor_over(self._view.document(), text, *found.span())
            )

    def _replace(self) -> None:
        cursor, text = self._view.textCursor(), self._view.text
        found = self._pattern().match(text, offsets.from_qt(text, cursor.selectionStart()))
        if found and found[0] == cursor.selectedText() and not self._view.isReadOnly():
            cursor.insertText(self.replacement.text())
        self.find_next()

    def _replace_all(self) -> None:
        text, pattern, new = self._view.text, self._pattern(), self.replacement.text()
        changed, count = pattern.subn(lambda _: new, text)
        first, last = pattern.search(text), _last(pattern, text, len(text))
        if first and last and not self._view.isReadOnly():
            start, kept = first.start(), len(text) - last.end()
            cursor = offsets.cursor_over(self._view.document(), text, start, last.end())
            cursor.insertText(changed[start : len(changed) - kept])
        self.result.setText(self.tr("{0} replaced").format(count))

    def _close(self) -> None:
        self._view.setFocus()
        self.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._close()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.replacement.hasFocus():
            self._replace()
        else:
            self.find_next(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)


def _last(pattern: re.Pattern[str], text: str, end: int) -> re.Match[str] | None:
    last = None
    for found in pattern.finditer(text):
        if found.end() > end:
            break
        last = found
    return last


def _button(text: str, run: Callable[[], object], icon: str = "") -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setAccessibleName(text)
    button.clicked.connect(lambda: run())
    if icon:
        button.setIcon(theme.icon(icon))
        button.setToolTip(text)
        button.setAutoRaise(True)
    return button
