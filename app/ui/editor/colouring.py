"""Colouring the lines in view. QSyntaxHighlighter would work through the whole file at once."""

from collections.abc import Iterable, Iterator

from pygments.token import Comment, Keyword, Name, Number, Operator, String
from PySide6.QtGui import QColor, QTextBlock, QTextCharFormat, QTextLayout

from app.engine.language import highlighting
from app.engine.language.compilation import Language
from app.ui import offsets, theme

# On light, and on dark.
_COLOURS = {
    Comment: theme.Tone.QUIET.value,
    Keyword: ("#8250df", "#d2a8ff"),
    Keyword.Namespace: ("#8250df", "#d2a8ff"),
    Name.Builtin: ("#0550ae", "#79c0ff"),
    Name.Attribute: ("#953800", "#ffa657"),
    Number: ("#953800", "#ffa657"),
    String: ("#116329", "#7ee787"),
    String.Escape: ("#0a7480", "#56d4dd"),
}
_LONGEST_COLOURED = 2000
_LINES_SEARCHED = 300
_PARTNERS = {"(": ")", "[": "]", "{": "}", ")": "(", "]": "[", "}": "{"}


def colour(blocks: Iterable[QTextBlock], language: Language[object] | None) -> None:
    dark = theme.is_dark()
    for block in blocks:
        line = block.text()[:_LONGEST_COLOURED]
        state = hash((line, dark, language and language.name)) % 2**31
        if block.userState() != state:
            block.setUserState(state)
            block.layout().setFormats(list(_ranges(line, language, dark)) if language else [])
            block.document().markContentsDirty(block.position(), block.length())


def _ranges(line: str, language: Language[object], dark: bool) -> Iterator[QTextLayout.FormatRange]:
    for start, end, kind in highlighting.stretches(language, line):
        if kind in _COLOURS:
            look = QTextCharFormat()
            look.setForeground(QColor(_COLOURS[kind][dark]))
            stretch = QTextLayout.FormatRange()
            stretch.start = offsets.to_qt(line, start)
            stretch.length = offsets.to_qt(line[start:end], end - start)
            stretch.format = look
            yield stretch


def bracket_pair(block: QTextBlock, position: int, language: Language[object]) -> list[int]:
    """The positions of the bracket beside `position` and of its partner, if there are both."""
    here = _brackets(block, language)
    at = next((each for each in (position - 1, position) if each in here), None)
    if at is None:
        return []
    bracket, depth = here[at], 0
    step = 1 if bracket in "([{" else -1
    for _ in range(_LINES_SEARCHED):
        for other, found in list(_brackets(block, language).items())[::step]:
            if (other - at) * step >= 0:
                depth += (found == bracket) - (found == _PARTNERS[bracket])
                if not depth:
                    return [at, other]
        block = block.next() if step > 0 else block.previous()
        if not block.isValid():
            break
    return []


def _brackets(block: QTextBlock, language: Language[object]) -> dict[int, str]:
    """By position; not those in strings and comments."""
    line = block.text()[:_LONGEST_COLOURED]
    return {
        block.position() + offsets.to_qt(line, at): line[at]
        for start, end, kind in highlighting.stretches(language, line)
        if kind in (Operator, Keyword.Namespace)
        for at in range(start, end)
        if line[at] in _PARTNERS
    }
