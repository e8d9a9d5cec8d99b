"""Qt counts text in UTF-16 units, and Python in code points. They differ beyond U+FFFF."""

from PySide6.QtGui import QTextCursor, QTextDocument


def to_qt(text: str, offset: int) -> int:
    return len(text[:offset].encode("utf-16-le", "surrogatepass")) // 2


def from_qt(text: str, position: int) -> int:
    units = text.encode("utf-16-le", "surrogatepass")[: 2 * position]
    return len(units.decode("utf-16-le", "surrogatepass"))


def text_of(document: QTextDocument) -> str:
    """As it is. `toPlainText` would turn no-break spaces into blanks."""
    return document.toRawText().replace("\u2029", "\n")


def cursor_over(document: QTextDocument, text: str, start: int, end: int) -> QTextCursor:
    """Selects `text[start:end]`, where `text` is what the document holds."""
    last = document.characterCount() - 1
    cursor = QTextCursor(document)
    cursor.setPosition(min(to_qt(text, start), last))
    cursor.setPosition(min(to_qt(text, end), last), QTextCursor.MoveMode.KeepAnchor)
    return cursor
