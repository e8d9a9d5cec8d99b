"""Checking while the user types: first the file in front, then, in a pause, the whole project."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from app.engine.diagnostics import Diagnostic
from app.ui.editor.tab import FileTab
from app.ui.editor.tabs import FileTabs
from app.ui.session import Session
from app.workspace.editing import analysis
from app.workspace.editing.analysis import Insight, Survey

_FILE_DELAY, _PROJECT_DELAY = 15, 600
# In seconds. A newer question makes the lane end a slow process, which one that is only starting
# must be spared.
_PATIENCE = 10


class Checker(QObject):
    surveyed = Signal(object)

    def __init__(self, session: Session, tabs: FileTabs) -> None:
        super().__init__(tabs)
        self._session, self._tabs = session, tabs
        self._lane = session.new_lane()
        # An answer counts only if nothing has changed since its question.
        self._state = 0
        self._asked_at = 0.0
        self._is_file_due = self._is_project_due = False
        self._file_timer = QTimer(self, singleShot=True, interval=_FILE_DELAY)
        self._project_timer = QTimer(self, singleShot=True, interval=_PROJECT_DELAY)
        self._file_timer.timeout.connect(self._ask)
        self._project_timer.timeout.connect(self._ask)

    @property
    def is_idle(self) -> bool:
        return not (self._is_file_due or self._is_project_due or self._lane.is_busy)

    def check(self) -> None:
        self._state += 1
        self._is_file_due = self._is_project_due = True
        self._file_timer.start()
        self._project_timer.start()

    def stop(self) -> None:
        self._is_file_due = self._is_project_due = False
        self._lane.forget()

    def _ask(self) -> None:
        if self._lane.is_busy and time.monotonic() - self._asked_at < _PATIENCE:
            if self._is_file_due:
                self._file_timer.start()
            return
        project, unsaved = self._session.project, dict(self._session.unsaved)
        tab = self._tabs.current
        is_file_due, self._is_file_due = self._is_file_due, False
        if is_file_due and tab and tab.is_settled and not tab.is_work_file:
            known = tab.editor.insight.language
            work = partial(analysis.examine, project, str(tab.path), tab.text, unsaved, known)
            self._send(work, partial(self._show_file, tab))
        elif self._is_project_due and not self._project_timer.isActive():
            self._is_project_due = False
            self._send(partial(analysis.survey, project, unsaved), self._show_project)

    def _send(self, work: Callable[[], object], show: Callable[[Any], None]) -> None:
        state, self._asked_at = self._state, time.monotonic()

        def deliver(show: Callable[[Any], None], answer: object) -> None:
            if state == self._state:
                show(answer)
            self._ask()

        self._lane.ask(work, partial(deliver, show), partial(deliver, self._show_failure))

    def _show_file(self, tab: FileTab, insight: Insight) -> None:
        if tab.is_settled:
            tab.editor.learn(insight)

    def _show_project(self, survey: Survey) -> None:
        tab = self._tabs.current
        if tab and tab.is_settled:
            # Some faults of a file show only where it is used.
            insight = tab.editor.insight
            more = [found for found in survey.diagnostics if found.file == str(tab.path)]
            found = list(dict.fromkeys([*insight.diagnostics, *more]))
            tab.editor.learn(replace(insight, diagnostics=found))
        self.surveyed.emit(survey)
        self._session.checked.emit(list(survey.diagnostics))

    def _show_failure(self, found: Sequence[Diagnostic]) -> None:
        text = self.tr("The files could not be checked. {0}")
        self._session.told.emit(text.format(found[0].text))
