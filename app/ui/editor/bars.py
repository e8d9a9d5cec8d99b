"""The strips above and below an editor."""

from collections.abc import Callable, Mapping

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSizePolicy, QWidget

from app.engine import textfile
from app.engine.textfile import Form
from app.ui import theme, widgets
from app.ui.editor import lines
from app.ui.editor.code_view import CodeView

_LINE_ENDS = {"\n": "LF", "\r\n": "CRLF", "\r": "CR"}


class Notice(QWidget):
    """Something that the user should know about a file, with the choices that they have."""

    def __init__(self, tone: theme.Tone) -> None:
        super().__init__()
        self._tone = tone
        self.message = widgets.label(wrap=True)
        self.buttons: list[QPushButton] = []
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(10, 6, 6, 6)
        self._row.addWidget(self.message, 1)
        self.hide()

    def say(self, text: str, choices: Mapping[str, Callable[[], object]] | None = None) -> None:
        for button in self.buttons:
            button.hide()
            button.deleteLater()
        self.buttons = []
        for title, run in (choices or {}).items():
            button = QPushButton(title)
            button.clicked.connect(self.hide)
            button.clicked.connect(lambda _=False, run=run: run())
            self._row.addWidget(button)
            self.buttons.append(button)
        self.message.setText(text)
        self.show()

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = self._tone.colour
        colour.setAlpha(36)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour)


class StatusStrip(QWidget):
    """The problem in the cursor's line, for those who do not point; and how the file is saved."""

    def __init__(self, view: CodeView) -> None:
        super().__init__()
        self._view = view
        self._form = ""
        self._mark = QLabel()
        self.message = widgets.label(wrap=True)
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.place = widgets.label(quiet=True)
        # Room for two lines, so that the text above does not jump as messages come and go.
        self.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 8)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 2, 8, 2)
        row.addWidget(self._mark)
        row.addWidget(self.message, 1)
        row.addWidget(self.place)
        view.marked.connect(self._show)
        view.cursorPositionChanged.connect(self._show)

    def set_form(self, form: Form) -> None:
        self._form = f"{form.encoding.upper()}, {_LINE_ENDS[form.newline]}"
        self.place.setToolTip(widgets.tooltip(dict(textfile.CHOICES).get(form.encoding, "")))
        self._show()

    def _show(self) -> None:
        view, cursor = self._view, self._view.textCursor()
        here = view.markers_in(cursor.block())
        here.sort(key=lambda marker: marker.distance_to(cursor.position()))
        text = here[0].diagnostic.text if here else ""
        if len(here) > 1:
            text = self.tr("{0} ({1} more in this line)").format(text, len(here) - 1)
        elif view.markers and not here:
            text = self.tr("Problems in this file: {0}. F8 goes to the next.")
            text = text.format(len(view.markers))
        for marker in (here or view.markers)[:1]:
            self._mark.setPixmap(theme.icon(marker.icon, marker.tone).pixmap(16, 16))
        self._mark.setVisible(bool(view.markers))
        self.message.setText(text)
        self.message.setToolTip(widgets.tooltip(text))
        view.setAccessibleDescription(text)
        place = self.tr("Line {0}, column {1}")
        place = place.format(cursor.blockNumber() + 1, len(lines.before(cursor)) + 1)
        self.place.setText(f"{place}\n{self._form}")
