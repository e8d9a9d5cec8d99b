"""A few sentences, each with an icon, and with a button where it concerns a place in a file."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QLabel, QToolButton, QVBoxLayout, QWidget

from app.ui import theme, widgets
from app.ui.lab import wording
from app.workspace.lab.comparison import shortened
from app.workspace.lab.report import Place, Remark

_SHOWN, _LONGEST = 3, 220


class _Line(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.place: Place | None = None
        self.picture = QLabel()
        self.sentence = widgets.label(wrap=True)
        # A long word from a card must not widen the panel.
        self.sentence.setMinimumWidth(1)
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.button = QToolButton(autoRaise=True)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.picture, 0, Qt.AlignmentFlag.AlignTop)
        row.addWidget(self.sentence, 1)
        row.addWidget(self.button, 0, Qt.AlignmentFlag.AlignTop)

    def show_remark(self, remark: Remark) -> None:
        self.place = place = remark.place
        self.picture.setPixmap(wording.icon(remark.verdict).pixmap(16, 16))
        self.sentence.setText(shortened(remark.text, _LONGEST))
        self.sentence.setToolTip(widgets.tooltip(remark.text))
        self.button.setVisible(place is not None)
        if place:
            title = self.tr("Open {0} at line {1}").format(Path(place.file).name, place.line)
            self.button.setIcon(theme.icon("file-edit-outline", theme.Tone.ACCENT))
            self.button.setAccessibleName(title)
            self.button.setToolTip(widgets.tooltip(title))


class Remarks(QWidget):
    place_wanted = Signal(str, int, int)

    def __init__(self) -> None:
        super().__init__()
        self.lines = [_Line() for _ in range(_SHOWN)]
        self._more = widgets.label(quiet=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        for line in self.lines:
            line.button.clicked.connect(self._open)
            column.addWidget(line)
        column.addWidget(self._more)
        self.show_remarks([])

    @property
    def text(self) -> str:
        return "\n".join(line.sentence.text() for line in self.lines if not line.isHidden())

    def show_remarks(self, remarks: Sequence[Remark]) -> None:
        for at, line in enumerate(self.lines):
            line.setVisible(at < len(remarks))
            if at < len(remarks):
                line.show_remark(remarks[at])
        rest = remarks[_SHOWN:]
        self._more.setText(self.tr("And {0} more.").format(len(rest)))
        self._more.setToolTip(widgets.tooltip("\n".join(each.text for each in rest[:20])))
        self._more.setVisible(bool(rest))
        self.setHidden(not remarks)

    def _open(self) -> None:
        for line in self.lines:
            if line.button is self.sender() and line.place:
                self.place_wanted.emit(*line.place)
