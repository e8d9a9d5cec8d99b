"""One text of the chosen card, with its caption, its colours and their names."""

from collections.abc import Sequence

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from app.engine.trace import Range
from app.ui import offsets, theme, widgets
from app.ui.card_text import CardText, Mark
from app.ui.lab.wording import Wording
from app.ui.theme import Tone
from app.workspace.lab.report import Caption, Ink, Pane, Stretch

# Each with its opacity.
_WASHES = {
    Ink.REMOVED: (Tone.BAD, 60),
    Ink.ADDED: (Tone.GOOD, 60),
    Ink.REACHED: (Tone.GOOD, 40),
    Ink.STUCK: (Tone.BAD, 150),
}
_MOST_LIT = 300
# The marks around a non-sorting article have no shape of their own.
_STAND_INS = str.maketrans("\x98\x9c", "\u2039\u203a")


class MarkedText(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._pane = Pane(Caption.CARD, "")
        self._words = Wording(self)
        self.caption = widgets.heading()
        self.caption.setMinimumWidth(1)
        self.pointer = widgets.label(quiet=True)
        self.pointer.setMinimumWidth(1)
        self.view = CardText()
        self.view.setMinimumHeight(3 * self.view.fontMetrics().height())
        self.view.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.view.pointed.connect(self._name)
        row = QHBoxLayout()
        row.addWidget(self.caption)
        row.addStretch()
        row.addWidget(self.pointer)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addLayout(row)
        column.addWidget(self.view, 1)

    def show_pane(self, pane: Pane, card_id: str) -> None:
        # The same text is left alone, so that its selection and its scrolling outlast an edit.
        if pane.text != self._pane.text:
            self.view.show_text(pane.text.translate(_STAND_INS))
        earlier, self._pane = self._pane, pane
        self.caption.setText(self._words.caption(pane.caption).format(card_id))
        self.view.setAccessibleName(self.caption.text())
        self.pointer.clear()
        self.light([])
        news = [each for each in pane.stretches if each.ink not in (Ink.FIELD, Ink.REACHED)]
        if news and pane != earlier:
            self._reveal(news[0].start)

    def light(self, ranges: Sequence[Range]) -> None:
        lit = QColor(self.palette().color(QPalette.ColorRole.Highlight))
        lit.setAlpha(170 if theme.is_dark() else 90)
        marks = [_mark(stretch) for stretch in self._pane.stretches]
        self.view.show_marks([*marks, *(Mark(*each, lit, True) for each in ranges[:_MOST_LIT])])
        if ranges:
            self._reveal(ranges[0][0])

    def _reveal(self, offset: int) -> None:
        """Scroll there, unless that would undo the user's selection."""
        if not self.view.textCursor().hasSelection():
            document = self.view.document()
            self.view.setTextCursor(offsets.cursor_over(document, self._pane.text, offset, offset))

    def _name(self, offset: int) -> None:
        around = [each for each in self._pane.stretches if each.start <= offset < each.end]
        names = " / ".join(each.field or self._words.ink(each.ink) for each in around)
        self.pointer.setText(names)
        self.view.setToolTip(widgets.tooltip(names))


def _mark(stretch: Stretch) -> Mark:
    if stretch.ink is Ink.FIELD:
        return Mark(stretch.start, stretch.end, theme.tint(stretch.field))
    tone, opacity = _WASHES[stretch.ink]
    colour = tone.colour
    colour.setAlpha(opacity)
    return Mark(stretch.start, stretch.end, colour, underlined=stretch.ink is not Ink.REACHED)
