"""How each stage stands, from a survey and from the news of the running build."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from app.engine import registry
from app.engine.diagnostics import Diagnostic
from app.engine.events import Event, Progress, StageDone
from app.engine.make.dependency import Dependency
from app.engine.program import CONTROL
from app.ui.chain.diagram import Station
from app.ui.session import Session
from app.ui.theme import Tone
from app.workspace import chain, layout, survey
from app.workspace.survey import Standing, Survey, Why

# In milliseconds.
_PAUSE_IN_TYPING, _BETWEEN_REDRAWS = 200, 50


class Watch(QObject):
    changed = Signal()

    def __init__(self, session: Session, page: QWidget) -> None:
        super().__init__(page)
        self._session, self._page = session, page
        self._lane = session.new_lane()
        self._survey: Survey | None = None
        self._survey_errors: Sequence[Diagnostic] = ()
        self._running: Progress | None = None
        # A build may stop at a stage in which a survey finds no fault, as when the disk is full.
        self._stopped: dict[str, tuple[Diagnostic, ...]] = {}
        self._last_begun = ""
        self._soon = QTimer(self, singleShot=True, interval=_PAUSE_IN_TYPING)
        self._soon.timeout.connect(self._ask)
        self._redraw = QTimer(self, singleShot=True, interval=_BETWEEN_REDRAWS)
        self._redraw.timeout.connect(self.changed)
        for signal in (session.chain_changed, session.files_changed, session.drawers_changed):
            signal.connect(self._forget_failure)
        session.job_started.connect(self._forget_failure)
        session.cards_changed.connect(self.refresh)
        session.job_ended.connect(self._rest)
        session.news.connect(self._hear)
        session.build_failed.connect(self._note_failure)

    def refresh(self) -> None:
        if self._page.isVisible():
            self._soon.start()

    def _ask(self) -> None:
        self._lane.ask(partial(survey.survey, self._session.project), self._show, self._fail)

    def _show(self, found: Survey) -> None:
        self._survey, self._survey_errors = found, ()
        self.changed.emit()

    def _fail(self, errors: Sequence[Diagnostic]) -> None:
        # A build may take a file away under a survey, and another survey follows that build.
        if not self._session.job:
            self._survey, self._survey_errors = None, errors
            self.changed.emit()

    def _hear(self, event: Event) -> None:
        if isinstance(event, Progress) and event.stage:
            self._running, self._last_begun = event, event.stage
        elif isinstance(event, StageDone):
            self._running, self._last_begun = None, ""
            if self._survey:
                known = self._survey.stages.get(event.stage, Standing())
                stages = {**self._survey.stages, event.stage: replace(known, errors=(), why=None)}
                self._survey = replace(self._survey, stages=stages)
            self._lane.forget()
            self.refresh()
        else:
            return
        if not self._redraw.isActive():
            self._redraw.start()

    def _rest(self) -> None:
        self._running = None
        self.changed.emit()
        self.refresh()

    def _note_failure(self, errors: tuple[Diagnostic, ...]) -> None:
        self._stopped = {self._last_begun: errors}
        self.changed.emit()

    def _forget_failure(self) -> None:
        self._stopped, self._last_begun = {}, ""
        self.refresh()

    def errors_of(self, stage: str) -> Sequence[Diagnostic]:
        standing = self._survey.stages.get(stage) if self._survey else None
        return self._stopped.get(stage) or (standing.errors if standing else self._survey_errors)

    def stations(self, stages: Sequence[Dependency]) -> list[Station]:
        places = chain.places(stages)
        drawers = self.tr("Drawers")
        state = f"{self._survey.drawers:,}" if self._survey else ""
        drawn = [Station("archive-outline", Tone.QUIET, drawers, state)]
        drawn += map(self._station, places)
        last = next((place for place in reversed(places) if not place.depth), None)
        end = Station("book-open-outline", Tone.QUIET, self.tr("Card list and records"))
        if self._survey and self._survey.is_up_to_date:
            end = replace(end, tone=Tone.GOOD, state=self.tr("Up to date"))
        elif self._survey:
            end = replace(end, tone=Tone.DOUBT, state=self.tr("Out of date"))
        return [*drawn, replace(end, reads=last.number if last else None)]

    def _station(self, place: chain.Place) -> Station:
        stage = place.stage
        standing = self._survey.stages.get(stage.id) if self._survey else None
        names = [stage.command, stage.switches.get(CONTROL.letter, "")]
        is_fed = place.reads or stage.source.identity[0] == layout.SOURCES
        title = self.tr("{0}. {1} (branch)") if place.depth else self.tr("{0}. {1}")
        station = Station(
            "dots-horizontal-circle-outline",
            Tone.QUIET,
            title.format(place.number, title_of(stage)),
            self.tr("Checking"),
            subtitle=" · ".join(filter(None, names)),
            counts=self._counts(standing) if standing else "",
            stage=stage.id,
            depth=place.depth,
            reads=place.reads if is_fed else None,
        )
        if self._running and self._running.stage == stage.id:
            share = self._running.done / max(self._running.total, 1)
            state = self.tr("Running {0}%").format(int(share * 100))
            return replace(
                station, icon="play-circle", tone=Tone.ACCENT, state=state, progress=share
            )
        if errors := self.errors_of(stage.id):
            state, reason = self.tr("Failed"), errors[0].text
            return replace(station, icon="close-octagon", tone=Tone.BAD, state=state, reason=reason)
        if standing and standing.why:
            state, reason = self.tr("Stale"), self._reason(standing.why, standing.changed)
            return replace(station, icon="clock-alert", tone=Tone.DOUBT, state=state, reason=reason)
        if standing:
            return replace(station, icon="check-circle", tone=Tone.GOOD, state=self.tr("Fresh"))
        return station

    def _counts(self, standing: Standing) -> str:
        counts, tr = standing.counts, self.tr
        figures = [
            (counts.cards, tr("{0} card") if counts.cards == 1 else tr("{0} cards")),
            (
                0 if counts.cards else standing.files,
                tr("{0} file") if standing.files == 1 else tr("{0} files"),
            ),
            (counts.failed, tr("{0} failed")),
            (counts.doubted, tr("{0} doubted")),
        ]
        parts = [words.format(f"{number:,}") for number, words in figures if number]
        if parts and standing.seconds is not None:
            parts.append(tr("{0} s").format(f"{standing.seconds:,.1f}"))
        return " · ".join(parts)

    def _reason(self, why: Why, changed: Sequence[str]) -> str:
        return {
            Why.NEVER_RUN: self.tr("It has not been executed yet."),
            Why.SWITCHES: self.tr("Its switches have changed."),
            Why.FILES: self.tr("Changed: {0}").format(", ".join(changed)),
            Why.NEW_VERSION: self.tr("It was run by another version of the workbench."),
            Why.EARLIER_STAGE: self.tr("It waits for an earlier stage."),
            Why.INPUT: self.tr("Files that it reads or makes have changed."),
        }[why]


def title_of(stage: Dependency) -> str:
    program = registry.PROGRAMS.get(stage.command)
    return program.title if program else stage.command
