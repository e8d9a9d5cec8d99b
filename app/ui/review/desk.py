"""The card in hand: parsing it again as it changes, saving each step, and taking steps back."""

import time
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from app.engine.card import Card
from app.engine.diagnostics import Diagnostic, FacitError
from app.ui.session import Session
from app.workspace.review import actions, history, trial
from app.workspace.review.history import Action
from app.workspace.review.state import UNTOUCHED, Review
from app.workspace.review.trial import Trial

# In milliseconds. Text is saved this long after the first key, even if the typing goes on.
_SAVE_AFTER, _PARSE_AFTER = 2000, 80
# Overtaking a request may end the lane's process, which would then compile the chain afresh. So
# only one that has run for this many seconds is overtaken.
_PATIENCE = 30


class _Step(QUndoCommand):
    """It has been carried out already when it is pushed."""

    def __init__(self, desk: "Desk", card_id: str, before: Review, after: Review) -> None:
        super().__init__()
        self._put_back = partial(desk.put_back, card_id)
        self._before, self._after = before, after
        self._is_new = True

    def undo(self) -> None:
        self._put_back(Action.UNDO, self._before)

    def redo(self) -> None:
        if not self._is_new:
            self._put_back(Action.REDO, self._after)
        self._is_new = False


class Desk(QObject):
    # `trial` is that of the card as it stands.
    parsed = Signal()
    # With a card's ID and its `Review`.
    saved = Signal(str, object)
    # With the ID of a card that has gone back to another state, and is to be shown afresh.
    reverted = Signal(str)
    # With a sentence.
    trouble = Signal(str)

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._lane = session.new_lane()
        self._asked_at = 0.0
        # Whether the answer that is on its way is about the card as it stands.
        self._is_wanted = False
        self.steps = QUndoStack(self)
        # As it was read.
        self.card: Card | None = None
        self.review = UNTOUCHED
        self.trial: Trial | None = None
        # Whether the user has been shown what this card gives.
        self.is_seen = False
        # Whether the last attempt to save typed text failed.
        self.is_behind = False
        self._typed: str | None = None
        self._waiting: Callable[[Trial], object] | None = None
        self._saving = QTimer(self, singleShot=True, interval=_SAVE_AFTER)
        self._saving.timeout.connect(self.flush)
        session.keep_wanted.connect(self.flush)
        self._parsing = QTimer(self, singleShot=True, interval=_PARSE_AFTER)
        self._parsing.timeout.connect(self.parse)

    def take(self, card_id: str) -> Card:
        """Typed text must have been flushed. Raises if the card is gone."""
        self.clear()
        card = trial.card_as_read(self._session.index, card_id)
        self.review, self.card = history.current(self._session.project, card.id), card
        self.parse()
        return card

    def clear(self) -> None:
        self._outdate()
        self.card, self.review, self.is_seen = None, UNTOUCHED, False

    def _outdate(self) -> None:
        self.trial = self._waiting = None
        self._parsing.stop()
        self._is_wanted = False

    def type(self, text: str) -> None:
        self._typed = text
        self._outdate()
        self._parsing.start()
        if not self._saving.isActive():
            self._saving.start()

    def draft(self) -> Review:
        """The review with the text that is not saved yet."""
        if self.card is None or self._typed is None:
            return self.review
        now = self.card.text if self.review.text is None else self.review.text
        if self._typed == now:
            return self.review
        return actions.correct_text(self.card, self.review, self._typed)

    def flush(self) -> bool:
        """Whether all that was typed is on disk."""
        self._saving.stop()
        try:
            self.keep(Action.TEXT, self.draft())
        except FacitError as error:
            self.is_behind, reason = True, error.diagnostics[0].text
            self.trouble.emit(self.tr("The text has not been saved. {0}").format(reason))
            return False
        self._typed, self.is_behind = None, False
        return True

    def close(self) -> None:
        self.flush()
        self._typed = None
        self.clear()

    def record(self, action: Action, review: Review) -> None:
        """Raises if it cannot be saved."""
        self.keep(action, review)
        self.parse()

    def keep(self, action: Action, review: Review) -> None:
        """For what needs no new parse. Raises if it cannot be saved."""
        if self.card is None or review == self.review:
            return
        replaced = history.add(self._session.project, self.card.id, action, review)
        if replaced != self.review:
            text = self.tr(
                "Card {0} was changed elsewhere meanwhile. Your version now holds, "
                "and the other is in the card's History."
            )
            self._session.told.emit(text.format(self.card.id))
        self.steps.push(_Step(self, self.card.id, self.review, review))
        self.review = review
        self.saved.emit(self.card.id, review)

    def put_back(self, card_id: str, action: Action, review: Review) -> None:
        try:
            history.add(self._session.project, card_id, action, review)
        except FacitError as error:
            self.trouble.emit(error.diagnostics[0].text)
        else:
            self.saved.emit(card_id, review)
            self.reverted.emit(card_id)

    def when_parsed(self, act: Callable[[Trial], object]) -> None:
        """A key may come sooner than the result of the last change. It then waits for that."""
        if not self.is_seen or not self.flush():
            return
        if self.trial:
            act(self.trial)
        else:
            self.parse()
            self._waiting = act

    def parse(self) -> None:
        waiting = self._waiting
        self._outdate()
        if self.card is None:
            return
        if self._lane.is_busy and time.monotonic() - self._asked_at < _PATIENCE:
            self._waiting = waiting
            self._parsing.start()
            return
        try:
            work = partial(trial.run, self._session.project, self.card, self.draft())
        except FacitError as error:
            self.trouble.emit(error.diagnostics[0].text)
        else:
            self._waiting, self._is_wanted, self._asked_at = waiting, True, time.monotonic()
            self._lane.ask(work, self._receive, self._fail)

    def _receive(self, found: Trial) -> None:
        if not self._is_wanted:
            return
        self.trial, self.is_seen = found, True
        waiting, self._waiting = self._waiting, None
        self.parsed.emit()
        if waiting:
            waiting(found)

    def _fail(self, found: Sequence[Diagnostic]) -> None:
        if not self._is_wanted:
            return
        self._waiting = None
        text = self.tr("The card cannot be parsed until this is mended: {0}")
        self.trouble.emit(text.format(found[0]))
