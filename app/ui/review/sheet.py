"""The card under review: its text to type in, and what the chain makes of it."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from app.engine.card import Card
from app.engine.marc.record import RecordError
from app.engine.trace import Range
from app.ui import widgets
from app.ui.card_text import Mark
from app.ui.cards import statuses
from app.ui.cards.image_pane import ImagePane
from app.ui.cards.lines import Line, light_colour
from app.ui.cards.panes import FieldsPane, RecordPane, readable
from app.ui.cards.problems import ProblemList
from app.ui.review.dialogs import standing
from app.ui.review.text_editor import TextEditor
from app.ui.session import Session
from app.workspace.outcome import Outcome
from app.workspace.review.state import Review, Verdict
from app.workspace.review.trial import Trial
from app.workspace.viewer.provenance import Counterparts, Links, Place

_MOST_LIT = 200


def button(command: QAction, *, with_key: bool = False) -> QToolButton:
    keys = command.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    title = command.text().replace("&", "").removesuffix("…")
    command.setToolTip(f"{title} ({keys})" if keys else title)
    if with_key:
        command.setIconText(f"{command.iconText()}  ({keys})")
    made = QToolButton(autoRaise=not with_key)
    made.setDefaultAction(command)
    made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    if with_key:
        made.setMinimumHeight(32)
    return made


class _Fields(FieldsPane):
    def show_corrected(self, fields: Sequence[tuple[str, str]], review: Review) -> None:
        row = self.currentIndex().row()
        self._fields = fields
        lines = [
            Line((f"✎ {name}" if name.casefold() in review.overridden else name, readable(value)))
            for name, value in fields
        ]
        self.show_lines(lines, self.tr("No field was found. Select text, and assign it to one."))
        self.setCurrentIndex(self.model().index(min(row, len(lines) - 1), 0))


class Sheet(QWidget):
    def __init__(
        self, session: Session, text_commands: Sequence[QAction], field_commands: Sequence[QAction]
    ) -> None:
        super().__init__()
        self.text, self.fields, self.record = TextEditor(), _Fields(), RecordPane()
        self.image, self.problems = ImagePane(session), ProblemList()
        self.title, self.note = widgets.heading(scale=1.1), widgets.label(wrap=True)
        self.note.hide()
        self._icon, self._origin = QLabel(), widgets.label(quiet=True)
        self._origin.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._icon.setFixedSize(20, 20)
        self._links = Links()
        self._outcome: Outcome | None = None
        self.head = QHBoxLayout()
        for part in (self._icon, self.title, self._origin):
            self.head.addWidget(part, int(part is self._origin))
        original = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        original.addWidget(self.image)
        original.addWidget(_pane(self.tr("Card text"), self.text, text_commands))
        original.setSizes([5000, 5000])
        panes = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        panes.addWidget(original)
        panes.addWidget(_pane(self.tr("Fields"), self.fields, field_commands))
        panes.addWidget(_pane(self.tr("UNIMARC"), self.record, ()))
        panes.setSizes([5200, 3300, 3500])
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(self.head)
        column.addWidget(panes, 1)
        # Below the text, since problems come and go as it is typed, and would shake it.
        column.addWidget(self.problems)
        column.addWidget(self.note)
        self.text.pointed.connect(lambda at: self._light(self._links.of_character(at), self.text))
        self.fields.line_pointed.connect(
            lambda at: self._light(self._links.of_field(at), self.fields)
        )
        self.record.pointed.connect(self._point_in_record)
        self.image.pointed.connect(self._point_in_image)
        self.text.typed.connect(self._note_typing)
        self.text.cursorPositionChanged.connect(self._follow_cursor)
        self.text.selectionChanged.connect(self._follow_cursor)

    def show_card(self, card: Card, text: str) -> None:
        """Until it has been parsed."""
        self._outcome = None
        self._unlink()
        self._icon.clear()
        self.title.setText(card.id)
        self._origin.setText("  " + card.source)
        self.text.show_text(text)
        self.fields.show_fields([], self.tr("Reading the card…"))
        self.record.show_records([])
        self.problems.show_problems([])
        self.say("")
        self.image.show_card(card.scans, text)

    def show_trial(self, trial: Trial, review: Review) -> None:
        outcome = self._outcome = trial.under(review)
        card, self._links = outcome.card, trial.links
        self._show_icon()
        status = "" if review.verdict is Verdict.EXCLUDED else statuses.title(outcome.status)
        self.title.setText("  ·  ".join(filter(None, [card.id, status, standing(review)])))
        self._origin.setText("  " + "  ·  ".join(filter(None, [card.source, card.grammar])))
        self.fields.show_corrected(card.fields, review)
        self.problems.show_problems(card.problems)
        try:
            self.record.show_records(outcome.records, self.tr("This card gives no record."))
        except RecordError as error:
            self.record.show_records([], self.tr("The record cannot be read. {0}").format(error))

    def say(self, text: str) -> None:
        self.note.setText(text)
        self.note.setVisible(bool(text))

    def _show_icon(self) -> None:
        if self._outcome:
            self._icon.setPixmap(statuses.icon(self._outcome.status).pixmap(20, 20))

    def _unlink(self) -> None:
        self._links = Links()
        self.text.setExtraSelections([])

    def _note_typing(self) -> None:
        self._unlink()
        self.image.set_text(self.text.text)
        self._follow_cursor()

    def _follow_cursor(self) -> None:
        self.image.follow_cursor(*self.text.selection)

    def _point_in_image(self, offset: int, line: tuple[Range, ...]) -> None:
        found = self._links.of_character(offset)
        self._light(found if found.ranges else Counterparts(line), self.image)

    def _point_in_record(self, place: Place | None) -> None:
        self._light(self._links.of_place(place) if place else Counterparts(), self.record)

    def _light(self, found: Counterparts, source: QWidget) -> None:
        ranges = found.ranges[:_MOST_LIT]
        self.text.show_marks(Mark(*part, light_colour(), underlined=True) for part in ranges)
        self.fields.light_lines(found.fields, reveal=source is not self.fields)
        self.record.light(found.places, reveal=source is not self.record)
        # In the text it is the cursor that the image follows.
        self.image.light(ranges, reveal=source not in (self.image, self.text))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._show_icon()
            self.text.setExtraSelections([])


def _pane(title: str, content: QWidget, commands: Sequence[QAction]) -> QWidget:
    content.setAccessibleName(title)
    caption = widgets.heading(title)
    caption.setMinimumHeight(28)
    top = QHBoxLayout()
    top.setSpacing(0)
    top.addWidget(caption, 1)
    for command in commands:
        top.addWidget(button(command))
    pane = QWidget()
    column = QVBoxLayout(pane)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(2)
    column.addLayout(top)
    column.addWidget(content, 1)
    return pane
