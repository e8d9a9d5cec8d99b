"""The Review page: a queue of cards, to be corrected and decided by keyboard."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial

from PySide6.QtGui import QAction, QHideEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QMessageBox, QStackedWidget, QVBoxLayout, QWidget

from app.engine.card import Card, Problem
from app.engine.diagnostics import Diagnostic, FacitError
from app.ui import widgets
from app.ui.cards.problems import open_rule
from app.ui.page import Commands, Menu, Page
from app.ui.review.desk import Desk
from app.ui.review.dialogs import HistoryDialog
from app.ui.review.field_commands import FieldCommands
from app.ui.review.sheet import Sheet, button
from app.ui.session import Session
from app.workspace.index import Query
from app.workspace.review import actions, history, queue, trial
from app.workspace.review.history import Action
from app.workspace.review.queue import Queue
from app.workspace.review.state import Review
from app.workspace.review.trial import Trial


class ReviewPage(Page):
    icon = "clipboard-check-outline"
    help_page = "review.md"

    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(session)
        self.title = self.tr("Review")
        self.desk = Desk(session, self)
        self.undo_stack = self.desk.steps
        self.queue = Queue()
        # In `queue.ids`; one more than the last, at the end.
        self.position = 0
        self._query: Query | None = None
        # The card to go on from, once the queue has been drawn up.
        self._sought = ""
        self._is_stale = True
        self._lane = session.new_lane()
        # Saved since the queue was asked for.
        self._fresh: set[str] = set()
        self.field_commands = FieldCommands(self.desk, self)
        self._make_actions()
        self._lay_out(commands)
        self.sheet.text.typed.connect(lambda: self.desk.type(self.sheet.text.text))
        self.sheet.text.undo_wanted.connect(partial(self._retrace, self.desk.steps.undo))
        self.sheet.text.redo_wanted.connect(partial(self._retrace, self.desk.steps.redo))
        self.sheet.text.left.connect(self.desk.flush)
        self.sheet.problems.opened.connect(self._open_rule)
        self.desk.parsed.connect(self._show_trial)
        self.desk.saved.connect(self._note_saved)
        self.desk.reverted.connect(self._go_to_card)
        self.desk.trouble.connect(self.sheet.say)
        session.review_wanted.connect(self.review_cards)
        session.job_started.connect(lambda _: self.desk.flush())
        session.cards_changed.connect(self._outdate)
        session.files_changed.connect(self._parse_again)
        session.chain_changed.connect(self._parse_again)
        self._show_view(self._searching)

    def _make_actions(self) -> None:
        action, tr = partial(widgets.action, self), self.tr
        approve = partial(self.desk.when_parsed, self._approve)
        self.approve_action = action(tr("&Approve"), approve, "", "check")
        self.approve_action.setShortcuts([QKeySequence(key) for key in ("F9", "Ctrl+Return")])
        self.exclude_action = action(tr("E&xclude"), self._exclude, "F7", "cancel")
        self.skip_action = action(tr("S&kip"), partial(self._step, 1), "PgDown", "chevron-right")
        self.back_action = action(tr("&Back"), partial(self._step, -1), "PgUp", "chevron-left")
        self.history_action = action(tr("&History…"), self._show_history, "Ctrl+H", "history")
        self.restart_action = action(
            tr("Review the Cards in &Doubt"), lambda: self.review_cards(None, ""), "", "restart"
        )
        self.restart_action.setIconText(tr("Cards in Doubt"))
        for verdict in (self.approve_action, self.exclude_action):
            verdict.setAutoRepeat(False)

    def _lay_out(self, commands: Commands) -> None:
        tr, fields = self.tr, self.field_commands
        self.sheet = Sheet(self.session, [fields.assign], [fields.edit, fields.add, fields.remove])
        fields.attach(self.sheet)
        self.sheet.head.addWidget(button(self.history_action))
        self.count = widgets.heading()
        foot = QHBoxLayout()
        foot.addWidget(self.count)
        foot.addWidget(button(self.restart_action))
        foot.addStretch()
        for each in (self.back_action, self.skip_action, self.exclude_action, self.approve_action):
            foot.addWidget(button(each, with_key=True))
        self._working = QWidget()
        column = QVBoxLayout(self._working)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.sheet, 1)
        column.addLayout(foot)
        self._searching = widgets.EmptyView(self.icon, tr("Looking for cards to review…"), "")
        self.nothing = widgets.EmptyView(
            self.icon,
            tr("No card needs review"),
            tr(
                "Cards that are in doubt or have failed come here after Execute. "
                "To look at any other, choose Review This Card in the list of cards."
            ),
        )
        self.finished = widgets.EmptyView(
            "check-all",
            tr("That was the last card"),
            tr("Your work is saved. The cards that you skipped are still to be reviewed."),
            self.back_action,
            self.restart_action,
        )
        self.views = QStackedWidget()
        for view in (self._working, self._searching, self.nothing, self.finished):
            self.views.addWidget(view)
        self.execute_bar = QFrame(frameShape=QFrame.Shape.StyledPanel)
        self.awaiting = widgets.label(wrap=True)
        row = QHBoxLayout(self.execute_bar)
        row.setContentsMargins(10, 4, 4, 4)
        row.addWidget(self.awaiting, 1)
        row.addWidget(widgets.button_for(commands.execute))
        whole = QVBoxLayout(self)
        whole.setContentsMargins(8, 8, 8, 8)
        whole.addWidget(self.execute_bar)
        whole.addWidget(self.views, 1)

    def menu_items(self) -> Mapping[Menu, Sequence[QAction]]:
        verdicts = [self.approve_action, self.exclude_action]
        return {
            Menu.EDIT: [*verdicts, *self.field_commands.all, self.history_action],
            Menu.VIEW: [self.back_action, self.skip_action, self.restart_action],
        }

    def may_close(self) -> bool:
        if self.desk.flush():
            return True
        self.wanted.emit()
        question = self.tr("The text that you last typed cannot be saved. Close and lose it?")
        choices = QMessageBox.StandardButton
        answer = QMessageBox.question(
            self, self.title, question, choices.Discard | choices.Cancel, choices.Cancel
        )
        return answer == choices.Discard

    def shut_down(self) -> None:
        self.desk.close()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._is_stale:
            self._draw_up()
        else:
            self.desk.parse()
            self.sheet.text.setFocus()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self.desk.flush()

    def review_cards(self, query: Query | None, card_id: str) -> None:
        """Without a query: the doubtful and failed cards that have no verdict."""
        if self.desk.flush():
            self._query, self._sought, self.position = query, card_id, 0
            self.desk.clear()
            self._show_view(self._searching)
            self._outdate()
        self.wanted.emit()

    def _outdate(self) -> None:
        self._is_stale = True
        if self.isVisible():
            self._draw_up()

    def _parse_again(self) -> None:
        if self.isVisible():
            self.desk.parse()

    def _draw_up(self) -> None:
        self._is_stale, self._fresh = False, set()
        work = partial(queue.draw_up, self.session.project, self._query)
        self._lane.ask(work, self._take_queue, self._fail)

    def _fail(self, found: tuple[Diagnostic, ...]) -> None:
        self._is_stale = True
        self.session.failed.emit(self.title, found)

    def _take_queue(self, found: Queue) -> None:
        is_saved, in_hand = self.desk.flush(), self.desk.card
        self.queue, sought, self._sought = found, self._sought, ""
        found.awaiting |= self._fresh
        self.field_commands.names = found.field_names
        self.sheet.record.set_definitions(found.definitions)
        if in_hand and (not is_saved or self._is_unchanged(in_hand)):
            # The user may be typing in it, so it stays, even if it is no longer in doubt.
            self.position = self._place_of(in_hand.id)
            self._show_view(self._working)
            self.desk.parse()
        elif sought or (in_hand and self.session.index.number_of(in_hand.id) is not None):
            self._go_to_card(in_hand.id if in_hand else sought)
        else:
            self._go_to(0)

    def _is_unchanged(self, card: Card) -> bool:
        with suppress(FacitError):
            return trial.card_as_read(self.session.index, card.id) == card
        return False

    def _place_of(self, card_id: str) -> int:
        """A card that the queue lacks joins it here."""
        ids = self.queue.ids
        if card_id not in ids:
            ids.insert(min(self.position, len(ids)), card_id)
        return ids.index(card_id)

    def _go_to_card(self, card_id: str) -> None:
        self._go_to(self._place_of(card_id))

    def _go_to(self, position: int) -> None:
        if not self.desk.flush():
            return
        ids, self.position = self.queue.ids, position
        self.desk.clear()
        if position >= len(ids):
            self._show_view(self.finished if ids else self.nothing)
            return
        try:
            card = self.desk.take(ids[position])
        except FacitError as error:
            card = Card(ids[position], "")
            self.session.told.emit(error.diagnostics[0].text)
        text = self.desk.review.text
        self.sheet.show_card(card, card.text if text is None else text)
        self.sheet.text.setReadOnly(self.desk.card is None or actions.is_continuation(card))
        self._show_view(self._working)
        self.sheet.text.setFocus()

    def _show_view(self, view: QWidget) -> None:
        self.views.setCurrentWidget(view)
        for each in (self.approve_action, self.exclude_action, self.history_action):
            each.setEnabled(self.desk.card is not None)
        for each in self.field_commands.all:
            each.setEnabled(self.desk.card is not None)
        self.skip_action.setEnabled(view is self._working)
        self.back_action.setEnabled(self.position > 0)
        text = self.tr("Card {0:,} of {1:,}")
        self.count.setText(text.format(self.position + 1, len(self.queue.ids)))
        self._show_awaiting()

    def _show_awaiting(self) -> None:
        cards = len(self.queue.awaiting)
        one = self.tr("Your work on 1 card is saved. Execute carries it into the records.")
        many = self.tr("Your work on {0:,} cards is saved. Execute carries it into the records.")
        none = self.tr("Your work is saved as you go.")
        self.awaiting.setText({0: none, 1: one}.get(cards, many.format(cards)))
        # If it came with the first correction, it would move the text that is being typed.
        self.execute_bar.setVisible(cards > 0 or self.views.currentWidget() is self._working)

    def _note_saved(self, card_id: str, _: Review) -> None:
        self.queue.awaiting.add(card_id)
        self._fresh.add(card_id)
        self._show_awaiting()

    def _show_trial(self) -> None:
        if self.desk.trial:
            self.sheet.show_trial(self.desk.trial, self.desk.draft())
            if not self.desk.is_behind:
                self.sheet.say("")

    def _step(self, by: int) -> None:
        self._go_to(self.position + by)

    def _retrace(self, step: Callable[[], None]) -> None:
        if self.desk.flush():
            step()

    def _approve(self, found: Trial) -> None:
        self._decide(Action.APPROVE, partial(actions.approve, found))

    def _exclude(self) -> None:
        if self.desk.card and self.desk.flush():
            self._decide(Action.EXCLUDE, partial(actions.exclude, self.desk.card))

    def _decide(self, action: Action, verdict: Callable[[Review], Review]) -> None:
        try:
            self.desk.keep(action, verdict(self.desk.review))
        except FacitError as error:
            self.sheet.say(error.diagnostics[0].text)
        else:
            self._step(1)

    def _show_history(self) -> None:
        card = self.desk.card
        if card and self.desk.flush():
            entries = history.of_card(self.session.project, card.id)
            dialog = HistoryDialog(self, card.id, card.text, entries)
            dialog.restored.connect(partial(self._restore, card.id))
            dialog.open()

    def _restore(self, card_id: str, review: Review) -> None:
        self._go_to_card(card_id)
        try:
            self.desk.keep(Action.RESTORE, review)
        except FacitError as error:
            self.sheet.say(error.diagnostics[0].text)
        else:
            self._go_to_card(card_id)

    def _open_rule(self, problem: Problem) -> None:
        open_rule(self.session, problem)
