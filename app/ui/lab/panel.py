"""The lab, beside the editor."""

import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from app.engine.diagnostics import Diagnostic
from app.ui import widgets
from app.ui.lab.card_list import CardList
from app.ui.lab.chosen_card import ChosenCard
from app.ui.lab.remarks import Remarks
from app.ui.lab.score_line import ScoreLine
from app.ui.lab.veil import Veil
from app.ui.lab.wording import Wording
from app.ui.lane import Lane
from app.ui.session import Session
from app.workspace.lab import experiment
from app.workspace.lab.report import Change, Place, Remark, Report, Request, Verdict

_SIZES, _USUAL_SIZE = (50, 200, 1000), 200
_TYPING_PAUSE_MS, _RETRY_MS = 200, 30
_CARDS_NAMED = 5
# Overtaking a request may end the lane's process, and with it all that it has cached. An
# experiment answers in slices, so only one that has hung for this many seconds is overtaken.
_PATIENCE = 20


class LabPanel(QWidget):
    # `report` has been shown.
    reported = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.report: Report | None = None
        self._session = session
        self._words = Wording(self)
        self._lane: Lane | None = None
        self._asked_at = 0.0
        self._path = ""
        # What the user chose. Until they do, the lab shows the card that matters most.
        self._chosen = ""
        self._extra: list[str] = []
        self._viewer_card = ""
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._ask)
        self._build()

        self.sample_size.currentIndexChanged.connect(self._refresh)
        self.cards.chosen.connect(self._choose)
        self.cards.asked_for.connect(self._add_card)
        self.card.trial_changed.connect(self._change_trial)
        self.card.place_wanted.connect(session.file_wanted)
        self.notices.place_wanted.connect(session.file_wanted)
        session.unsaved_changed.connect(self._refresh_after_pause)
        for signal in (
            session.files_changed,
            session.chain_changed,
            session.cards_changed,
            session.drawers_changed,
        ):
            signal.connect(self._refresh)
        self.follow("")

    def _build(self) -> None:
        self.setAccessibleName(self.tr("Lab"))
        self.summary = widgets.heading(scale=1.15)
        self.effect = widgets.label(quiet=True, wrap=True)
        self.score = ScoreLine()
        self.sample_size = QComboBox()
        self.sample_size.setAccessibleName(self.tr("Size of the sample"))
        self.sample_size.setToolTip(self.sample_size.accessibleName())
        for size in _SIZES:
            self.sample_size.addItem(self.tr("{0:,} cards").format(size), size)
        self.sample_size.setCurrentIndex(_SIZES.index(_USUAL_SIZE))
        self.notices = Remarks()
        self.cards = CardList()
        self.card = ChosenCard()
        parts = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=8)
        parts.addWidget(self.cards)
        parts.addWidget(self.card)
        parts.setSizes([2800, 7200])

        top = QHBoxLayout()
        top.addWidget(self.summary, 1)
        top.addWidget(self.sample_size)
        self.results = QWidget()
        inner = QVBoxLayout(self.results)
        inner.setContentsMargins(0, 0, 0, 0)
        inner.addLayout(top)
        inner.addWidget(self.effect)
        inner.addWidget(self.score)
        inner.addWidget(parts, 1)
        self.veil = Veil(self.results)
        self.empty: QWidget = QWidget()
        self._column = QVBoxLayout(self)
        self._column.addWidget(self.results, 1)
        self._column.addWidget(self.empty, 1)
        # At the foot, since errors come and go with each key, and would shake all that is below.
        self._column.addWidget(self.notices)

    def follow(self, path: str) -> None:
        """Preview this file from now on. With "", no file is open."""
        if path and path == self._path:
            return
        self._path, self.report = path, None
        self.card.trying.setChecked(False)
        self.notices.show_remarks([])
        if path:
            self._show_empty(self.tr("Trying it on your cards…"), "")
            self._refresh()
        else:
            advice = self.tr("Open a control file to see what it does to your cards as you type.")
            self._show_empty(self.tr("The lab"), advice)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.report:
            self._show(self.report)

    def _refresh(self) -> None:
        self._timer.start(0)

    def _refresh_after_pause(self) -> None:
        self._timer.start(_TYPING_PAUSE_MS)

    def _choose(self, card_id: str) -> None:
        self._chosen = card_id
        self.card.trying.setChecked(False)
        self._refresh()

    def _add_card(self, card_id: str) -> None:
        self._extra.append(card_id)
        self._choose(card_id)

    def _change_trial(self) -> None:
        if self.report and self.card.trying.isChecked():
            self._chosen = self.report.chosen
        self._refresh()

    def _ask(self) -> None:
        if not self._path or not self.isVisible():
            return
        session = self._session
        lane = self._lane = self._lane or session.new_lane()
        if lane.is_busy and time.monotonic() - self._asked_at < _PATIENCE:
            self._timer.start(_RETRY_MS)
            return
        if session.current_card != self._viewer_card:
            self._viewer_card = self._chosen = session.current_card
            self.card.trying.setChecked(False)
        request = Request(
            self._path,
            dict(session.unsaved),
            self.sample_size.currentData(),
            # The chosen card stays when the sample is drawn again.
            tuple(filter(None, [*self._extra, self._viewer_card, self._chosen])),
            self._chosen,
            self.card.trial,
        )
        self._asked_at = time.monotonic()
        work = partial(experiment.run, session.project, request)
        lane.ask(work, partial(self._receive, request), partial(self._fail, request))

    def _fail(self, request: Request, errors: tuple[Diagnostic, ...]) -> None:
        self._receive(request, Report(errors=errors))

    def _receive(self, request: Request, report: Report) -> None:
        if request.path != self._path:
            return
        if report.waiting and not self._timer.isActive():
            self._refresh()
        mistyped = tuple(each for each in report.unknown if each in self._extra)
        self._extra = [each for each in self._extra if each not in mistyped]
        if self._chosen in mistyped and self.report and self.report.chosen != report.chosen:
            # Back to the card that was shown. That answer will say that the ID is unknown.
            self._extra.append(self._chosen)
            self._choose(self.report.chosen)
            return
        if request.chosen == self._chosen and request.chosen:
            self._chosen = report.chosen or self._chosen
        if report.errors and not report.rows and self.report and self.report.rows:
            report = replace(self.report, errors=report.errors, waiting=0)
        self.report = replace(report, unknown=mistyped)
        self._show(self.report)
        self.reported.emit()

    def _show(self, report: Report) -> None:
        self.notices.show_remarks(self._notices(report))
        if report.obstacle:
            title, advice = self._words.obstacle(report.obstacle)
            self._show_empty(title.format(report.command), advice)
        elif report.detail is None:
            advice = self.tr("Mend the error that is named below, and your cards will be tried.")
            self._show_empty(self.tr("It cannot be run yet"), advice)
        else:
            summary = self._words.summary(report.measure)
            self.summary.setText(summary.format(report.hits, report.tried))
            self.effect.setText(self._effect(report))
            self.score.show_score(report.score)
            self.cards.show_report(report, self._chosen or report.chosen)
            self.card.show_detail(report, report.detail)
            self.veil.setVisible(bool(report.errors))
            self.empty.hide()
            self.results.show()

    def _show_empty(self, title: str, advice: str) -> None:
        view = widgets.EmptyView("flask-outline", title, advice)
        view.setAccessibleName(title)
        self.results.hide()
        self._column.replaceWidget(self.empty, view)
        self.empty.hide()
        self.empty.deleteLater()
        self.empty = view

    def _effect(self, report: Report) -> str:
        counts = [report.count(each) for each in (Change.GAINED, Change.LOST, Change.CHANGED)]
        if report.waiting:
            effect = self.tr("{0:,} more to try…").format(report.waiting)
        elif any(counts):
            effect = self.tr("{0:,} gained, {1:,} lost, {2:,} changed").format(*counts)
        else:
            effect = self.tr("no change from the saved files") if report.is_compared else ""
        return ": ".join(filter(None, [report.command, effect]))

    def _notices(self, report: Report) -> list[Remark]:
        notices = [self._error(error, bool(report.rows)) for error in report.errors[:1]]
        if changed := report.score.changed if report.score else ():
            named = ", ".join(changed[:_CARDS_NAMED])
            if more := len(changed[_CARDS_NAMED:]):
                named = self.tr("{0} and {1:,} more").format(named, more)
            text = self.tr("These files change what you approved on: {0}.")
            notices.append(Remark(Verdict.DOUBT, text.format(named)))
        for card_id in report.unknown:
            text = self.tr('No card has the ID "{0}". New cards get their IDs at Execute.')
            notices.append(Remark(Verdict.DOUBT, text.format(card_id)))
        return notices + [Remark(Verdict.PASSED, self._words.caveat(c)) for c in report.caveats]

    def _error(self, error: Diagnostic, has_result: bool) -> Remark:
        where, place = Path(error.file).name, None
        if error.span:
            place = Place(error.file, error.span.line, error.span.column)
            where = self.tr("{0}, line {1}").format(where, place.line)
        text = ": ".join(filter(None, [where, error.text]))
        if has_result:
            text = self.tr("This is the last result without errors. {0}").format(text)
        return Remark(Verdict.FAILED, text, place)
