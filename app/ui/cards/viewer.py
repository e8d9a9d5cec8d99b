"""One card: its image, text, fields and record, side by side and linked."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from app.engine.card import Problem
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic
from app.engine.marc.definitions import Definitions
from app.engine.marc.record import RecordError
from app.engine.trace import Range
from app.ui import widgets
from app.ui.cards import statuses
from app.ui.cards.display_pane import DisplayPane
from app.ui.cards.image_pane import ImagePane
from app.ui.cards.panes import FieldsPane, RecordPane, TextPane
from app.ui.cards.problems import ProblemList, open_rule
from app.ui.session import Session
from app.workspace.outcome import Outcome, Status
from app.workspace.viewer import provenance
from app.workspace.viewer.provenance import Counterparts, Links, Place, Provenance, State

# In milliseconds. A card that is only passed on the way to another is not traced.
_PAUSE = 60


class CardViewer(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._lane = session.new_lane()
        self.outcome: Outcome | None = None
        self.provenance: Provenance | None = None
        self._links = Links()
        self._has_names = False
        self._names_fault = ""
        self._source_names: provenance.SourceNames = {}
        # The dependency after which cards are shown, or "" for the stored result.
        self._stage = ""
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self._ask)
        self.text, self.fields, self.record = TextPane(), FieldsPane(), RecordPane()
        self.display = DisplayPane(session, self.record)
        self.image, self.problems = ImagePane(session), ProblemList()
        self.note = widgets.label(quiet=True, wrap=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 4, 0, 0)
        column.addLayout(self._head())
        column.addWidget(self.problems)
        column.addWidget(self._panes(), 1)
        column.addWidget(self.note)
        self.text.pointed.connect(self._point_in_text)
        self.image.pointed.connect(self._point_in_image)
        self.fields.line_pointed.connect(self._point_in_fields)
        self.record.pointed.connect(self._point_in_record)
        self.problems.opened.connect(self._open)
        session.files_changed.connect(self._start_afresh)
        session.chain_changed.connect(self._start_afresh)
        session.cards_changed.connect(self._start_afresh)
        self.show_card(None)

    def _head(self) -> QHBoxLayout:
        self._icon, self.title = QLabel(), widgets.heading(scale=1.1)
        self._origin = widgets.label(quiet=True)
        self._origin.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.stages = QComboBox()
        self.stages.setAccessibleName(self.tr("Stage after which the card is shown"))
        self.stages.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.stages.addItem(self.tr("The result"), "")
        self.stages.activated.connect(self._choose_stage)
        caption = widgets.label(self.tr("Show:"))
        row = QHBoxLayout()
        for part in (
            self._icon,
            self.title,
            self._origin,
            caption,
            self.stages,
            self.display.choice,
        ):
            row.addWidget(part, int(part is self._origin))
        return row

    def _panes(self) -> QSplitter:
        self._middle = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self._middle.addWidget(widgets.titled(self.tr("Card text"), self.text))
        self._middle.addWidget(widgets.titled(self.tr("Fields"), self.fields))
        self._outer = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self._outer.addWidget(self.image)
        self._outer.addWidget(self._middle)
        self._outer.addWidget(self.display)
        # The sizes of both splitters, without and with an image.
        self._sizes = {
            False: ([0, 8400, 3600], [5100, 3300]),
            True: ([3900, 4500, 3600], [5600, 4400]),
        }
        self._is_pictured = False
        self._arrange()
        return self._outer

    def _arrange(self) -> None:
        """Four columns would be too narrow, so beside an image the fields go below the text."""
        way = Qt.Orientation.Vertical if self._is_pictured else Qt.Orientation.Horizontal
        self._middle.setOrientation(way)
        outer, middle = self._sizes[self._is_pictured]
        self._outer.setSizes(outer)
        self._middle.setSizes(middle)

    def _show_text(self, text: str) -> None:
        scans = self.outcome.card.scans if self.outcome else ()
        sizes = self._outer.sizes(), self._middle.sizes()
        self.image.show_card(scans, text)
        if self.image.has_image != self._is_pictured:
            if self.isVisible() and self.text.text:
                self._sizes[self._is_pictured] = sizes
            self._is_pictured = self.image.has_image
            self._arrange()
        self.text.show_text(text)

    def show_card(self, outcome: Outcome | None) -> None:
        self.outcome = outcome
        self.display.show_card(outcome)
        self._show_head()
        self._retrace()

    def _start_afresh(self) -> None:
        self._has_names = False
        self._retrace()

    def _retrace(self) -> None:
        self.provenance = None
        self._lane.forget()
        self._show_state()
        self._say("")
        self._pause.start()

    def _show_head(self) -> None:
        outcome = self.outcome
        self.stages.setEnabled(outcome is not None)
        if outcome is None:
            for part in (self._icon, self.title, self._origin):
                part.clear()
            return
        card = outcome.card
        self._icon.setPixmap(statuses.icon(outcome.status).pixmap(20, 20))
        self.title.setText(f"{card.id}  ·  {statuses.title(outcome.status)}")
        self._origin.setText("  " + "  ·  ".join(filter(None, [card.source, card.grammar])))

    def _say(self, text: str) -> None:
        self.note.setText(" ".join(filter(None, [text, self._names_fault])))
        self.note.setVisible(bool(self.note.text()))

    def _ask(self) -> None:
        if self.outcome is None or self.provenance or not self.isVisible():
            return
        project = self._session.project
        if self._has_names:
            work = partial(provenance.follow, project, self.outcome)
            self._lane.ask(work, self._traced, self._not_traced)
        else:
            names = partial(provenance.names, project)
            self._lane.ask(names, self._named, self._not_named)

    def _named(self, names: tuple[Definitions, provenance.SourceNames], fault: str = "") -> None:
        self._has_names, self._names_fault = True, fault
        definitions, self._source_names = names
        self.record.set_definitions(definitions)
        if self._source_names:
            self._show_state()
        self._ask()

    def _not_named(self, found: Sequence[Diagnostic]) -> None:
        self._named(({}, {}), self.tr("The fields' names could not be read: {0}").format(found[0]))

    def _not_traced(self, found: Sequence[Diagnostic]) -> None:
        self._offer([])
        self._say(self.tr("The panes cannot be linked until this is mended: {0}").format(found[0]))

    def _traced(self, found: Provenance) -> None:
        self.provenance = found
        self._offer(found.states)
        if self._stage:
            self._show_state()
        else:
            self._links = found.links
        changed = self.tr(
            "The project's files or your corrections now give another result than the stored one, "
            "so what differs is not linked. The stages show the files as they are now."
        )
        self._say("" if found.agrees else changed)

    def _offer(self, states: Sequence[State]) -> None:
        while self.stages.count() > 1:
            self.stages.removeItem(1)
        for state in states:
            title = self.tr("After {0} ({1})") if state.control_file else self.tr("After {0}")
            self.stages.addItem(
                title.format(state.command, state.control_file), state.dependency_id
            )
        self.stages.setCurrentIndex(max(self.stages.findData(self._stage), 0))
        self._stage = self.stages.currentData()

    def _choose_stage(self) -> None:
        self._stage = self.stages.currentData()
        self._show_state()

    def _show_state(self) -> None:
        outcome, found = self.outcome, self.provenance
        states = found.states if found else ()
        state = next((one for one in states if one.dependency_id == self._stage), None)
        self._links = Links()
        if outcome is None:
            self.problems.show_problems([])
            self._show_text("")
            self.fields.show_fields([], self.tr("Choose a card in the list."))
            self.record.show_records([])
            return
        card = state.card if state else outcome.card
        self.problems.show_problems(card.problems)
        self._show_text(card.text if state else card.raw_text)
        no_fields = self.tr("No fields at this stage.") if state else self.tr("No field was found.")
        self.fields.show_fields(card.fields, no_fields, self._source_names.get(card.source))
        if state is None:
            self._show_records(outcome, self._why_no_record(outcome))
        elif state.marc is None:
            self.record.show_output(state.output or "", self.tr("No record at this stage."))
        else:
            made = Outcome(card, outcome.status, state.marc)
            self._show_records(made, self.tr("This stage made no record."))
        if found:
            self._links = state.links if state else found.links

    def _show_records(self, outcome: Outcome, notice: str) -> None:
        try:
            self.record.show_records(outcome.records, notice)
        except RecordError as error:
            self.record.show_records([], self.tr("The record cannot be read. {0}").format(error))

    def _why_no_record(self, outcome: Outcome) -> str:
        if outcome.status is Status.BLANK:
            return self.tr("A blank card has no record.")
        if outcome.status is Status.FAILED:
            return self.tr("This card failed, so it has no record. The reason stands above.")
        for problem in outcome.card.problems:
            if problem.code == Code.SET_ASIDE:
                text = self.tr("This card was set aside, so it has no record.\n\n{0}")
                return text.format(problem.message)
        return self.tr("The chain has no stage that makes records.")

    def _point_in_text(self, offset: int) -> None:
        self._light(self._links.of_character(offset), self.text)

    def _point_in_image(self, offset: int, line: tuple[Range, ...]) -> None:
        found = self._links.of_character(offset)
        self._light(found if found.ranges else Counterparts(line), self.image)

    def _point_in_fields(self, index: int) -> None:
        self._light(self._links.of_field(index), self.fields)

    def _point_in_record(self, place: Place | None) -> None:
        self._light(self._links.of_place(place) if place else Counterparts(), self.record)

    def _light(self, found: Counterparts, source: QWidget) -> None:
        # The pane that is pointed at must not scroll away under the mouse.
        self.text.light(found.ranges, reveal=source is not self.text)
        self.fields.light_lines(found.fields, reveal=source is not self.fields)
        self.record.light(found.places, reveal=source is not self.record)
        self.image.light(found.ranges, reveal=source is not self.image)

    def _open(self, problem: Problem) -> None:
        open_rule(self._session, problem)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._pause.start()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._show_head()
