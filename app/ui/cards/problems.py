"""A card's problems, each with a way to the rule that raised it."""

from collections.abc import Sequence

from PySide6.QtCore import QCoreApplication, QEvent, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QScrollArea, QToolButton, QWidget

from app.engine.card import Problem, Weight
from app.ui import theme, widgets
from app.ui.session import Session
from app.ui.theme import Tone
from app.workspace.review import effects
from app.workspace.viewer import provenance

_LOOKS = {
    Weight.FAILURE: ("close-octagon", Tone.BAD),
    Weight.DOUBT: ("alert", Tone.DOUBT),
    Weight.NOTE: ("information-outline", Tone.QUIET),
}
_LINES_IN_VIEW = 4
_MOST_SHOWN = 50


def open_rule(session: Session, problem: Problem) -> None:
    if path := provenance.file_of(session.project, problem):
        session.file_wanted.emit(str(path), max(problem.line, 1), 1)
    else:
        gone = QCoreApplication.translate(
            "Problems", 'The project\'s config folder has no file "{0}".'
        )
        session.told.emit(gone.format(problem.file))


class ProblemList(QScrollArea):
    # With the problem whose file is to be opened.
    opened = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._icons: list[tuple[QLabel, Weight]] = []
        self._row_height = self.fontMetrics().height() + 8
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName(self.tr("This card's problems"))
        self.hide()

    def show_problems(self, problems: Sequence[Problem]) -> None:
        """The weightiest come first."""
        content = QWidget()
        grid = QGridLayout(content)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        grid.setColumnStretch(1, 1)
        self._icons = []
        ordered = sorted(problems, key=lambda problem: list(_LOOKS).index(problem.weight))
        for row, problem in enumerate(ordered[:_MOST_SHOWN]):
            # That note holds the card's whole text as it was read.
            is_brief = problem.cause == effects.TEXT_CORRECTED
            text = problem.cause if is_brief else problem.message
            icon, message = QLabel(), widgets.label(text, wrap=True)
            message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            message.setToolTip(widgets.tooltip(problem.message if is_brief else problem.code))
            self._icons.append((icon, problem.weight))
            grid.setRowMinimumHeight(row, self._row_height)
            grid.addWidget(icon, row, 0)
            grid.addWidget(message, row, 1)
            if problem.file:
                grid.addWidget(self._link(problem), row, 2, Qt.AlignmentFlag.AlignRight)
        if more := len(ordered[_MOST_SHOWN:]):
            rest = widgets.label(self.tr("And {0} more.").format(more), quiet=True)
            grid.addWidget(rest, _MOST_SHOWN, 1)
        self._colour_icons()
        self.setWidget(content)
        self.setVisible(bool(problems))
        self.setAccessibleDescription(" ".join(p.message for p in ordered[:_MOST_SHOWN]))
        self._fit()

    def _link(self, problem: Problem) -> QToolButton:
        place = self.tr("{0}, line {1}") if problem.line else "{0}"
        link = QToolButton(autoRaise=True)
        link.setText(widgets.caption(place.format(problem.file, problem.line)))
        link.setIcon(theme.icon("file-edit-outline"))
        link.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        link.setFixedHeight(self._row_height)
        link.setToolTip(self.tr("Open the file at this place"))
        link.clicked.connect(lambda: self.opened.emit(problem))
        return link

    def _colour_icons(self) -> None:
        for icon, weight in self._icons:
            icon.setPixmap(theme.icon(*_LOOKS[weight]).pixmap(16, 16))

    def _fit(self) -> None:
        if content := self.widget():
            needed = content.heightForWidth(self.width())
            self.setFixedHeight(max(0, min(needed, _LINES_IN_VIEW * self._row_height)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._colour_icons()
