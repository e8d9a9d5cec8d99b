"""Places in an editor's text, and changes to whole lines."""

import re
from bisect import bisect_right
from collections.abc import Callable

from PySide6.QtGui import QTextBlock, QTextCursor, QTextDocument

from app.engine.textfile import normalise
from app.ui import offsets

INDENT = "  "


def position_of(document: QTextDocument, line: int, offset: int) -> int:
    """Qt's position, `offset` characters after the start of a line as the engine counts them.

    The engine sees a letter and its typed accent as one character.
    """
    block = document.findBlockByNumber(min(max(line, 1), document.blockCount()) - 1)
    while offset > (length := len(normalise(block.text()))) and block.next().isValid():
        block, offset = block.next(), offset - length - 1
    text = block.text()
    at = bisect_right(range(len(text) + 1), offset, key=lambda n: len(normalise(text[:n]))) - 1
    return block.position() + offsets.to_qt(text, max(at, 0))


def before(cursor: QTextCursor) -> str:
    """The cursor's line, up to the cursor."""
    line = cursor.block().text()
    return line[: offsets.from_qt(line, cursor.positionInBlock())]


def selecting(document: QTextDocument, start: int, end: int) -> QTextCursor:
    cursor = QTextCursor(document)
    cursor.setPosition(start)
    cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
    return cursor


def break_line(cursor: QTextCursor, *, indents: bool, comment: str) -> None:
    start = before(selecting(cursor.document(), cursor.selectionStart(), cursor.selectionStart()))
    opens = indents and start.rstrip().endswith(("{", "(", "[")) and comment not in start
    cursor.insertText("\n" + _margin(start) + INDENT * opens)


def type_closer(cursor: QTextCursor, closer: str) -> None:
    """A closing bracket that begins its line takes back one step of the margin."""
    start = before(cursor)
    if not cursor.hasSelection() and start.endswith(INDENT) and not start.strip():
        cursor = selecting(cursor.document(), cursor.position() - len(INDENT), cursor.position())
    cursor.insertText(closer)


def indent(cursor: QTextCursor) -> None:
    _change(cursor, lambda line: INDENT + line if line else line)


def unindent(cursor: QTextCursor) -> None:
    _change(cursor, lambda line: re.sub(r"^(?:\t| {1,2})", "", line))


def toggle_comment(cursor: QTextCursor, comment: str) -> None:
    filled = [line for line in _lines(_whole_lines(cursor)) if line.strip()]
    if filled and all(line.lstrip().startswith(comment) for line in filled):
        _change(cursor, lambda line: re.sub(f"{re.escape(comment)} ?", "", line, count=1))
    else:
        at = min((len(_margin(line)) for line in filled), default=0)
        _change(cursor, lambda s: f"{s[:at]}{comment} {s[at:]}" if s.strip() or not filled else s)


def _margin(line: str) -> str:
    return line[: len(line) - len(line.lstrip(" \t"))]


def _whole_lines(cursor: QTextCursor) -> QTextCursor:
    document = cursor.document()
    first = document.findBlock(cursor.selectionStart())
    # A selection that ends at the start of a line does not take that line.
    last: QTextBlock = document.findBlock(cursor.selectionEnd() - cursor.hasSelection())
    return selecting(document, first.position(), last.position() + last.length() - 1)


def _lines(selection: QTextCursor) -> list[str]:
    return selection.selectedText().split("\u2029")


def _change(cursor: QTextCursor, change: Callable[[str], str]) -> None:
    """Afterwards `cursor` selects the lines, or stands at the same place in its line."""
    whole, had_selection = _whole_lines(cursor), cursor.hasSelection()
    start, from_end = whole.selectionStart(), whole.selectionEnd() - cursor.position()
    whole.insertText("\n".join(map(change, _lines(whole))))
    cursor.setPosition(start if had_selection else max(start, whole.position() - from_end))
    if had_selection:
        cursor.setPosition(whole.position(), QTextCursor.MoveMode.KeepAnchor)
