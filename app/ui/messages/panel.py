"""The panel below the pages."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QTabWidget, QToolBar

from app.engine.diagnostics import Diagnostic
from app.engine.events import Event, Printed, Progress
from app.ui import widgets
from app.ui.jobs import Job
from app.ui.messages.findings import Findings
from app.ui.messages.log import Log
from app.ui.messages.problems import ProblemList
from app.ui.session import Session

PROBLEMS, LOG = 0, 1
_MILLISECONDS_BETWEEN_LISTINGS = 100


class MessagePanel(QTabWidget):
    """Shows and hides itself."""

    def __init__(self, session: Session) -> None:
        super().__init__(documentMode=True)
        self.setAccessibleName(self.tr("Problems and log"))
        self.problems, self.log = ProblemList(session), Log()
        self._findings = Findings()
        self._may_open = True
        self._check = session.check_wanted
        self._listing = QTimer(self, singleShot=True, interval=_MILLISECONDS_BETWEEN_LISTINGS)
        self._listing.timeout.connect(self._list)
        self.addTab(self.problems, self.tr("Problems"))
        self.addTab(self.log, self.tr("Log"))
        self._make_actions()
        self.currentChanged.connect(self._mark)
        self.problems.count_changed.connect(self._show_count)
        session.job_started.connect(self._begin)
        session.news.connect(self._hear)
        session.told.connect(self.log.write)
        session.failed.connect(self._note_failure)
        session.build_failed.connect(self._show_failed_build)
        session.checked.connect(self._note_check)
        self.problems.refresh_cards()
        self._put_away()

    def _make_actions(self) -> None:
        action, tr, toggle = widgets.action, self.tr, self._toggle
        # For the View menu, and the foot of the bar of pages.
        self.toggles: list[QAction] = [
            action(
                self, tr("&Problems"), partial(toggle, PROBLEMS), "Ctrl+Shift+M", "alert-outline"
            ),
            action(self, tr("&Log"), partial(toggle, LOG), "Ctrl+Shift+L", "text-box-outline"),
        ]
        for item in self.toggles:
            item.setCheckable(True)
        self.copy_log = action(self, tr("Copy"), self.log.copy_all, icon="content-copy")
        self.clear_log = action(self, tr("Clear"), self.log.wipe, icon="broom")
        bar = QToolBar(tr("Messages"))
        bar.setIconSize(QSize(16, 16))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        hide = action(self, tr("Hide"), self._put_away, icon="chevron-down")
        bar.addActions([self.copy_log, self.clear_log, hide])
        self.setCornerWidget(bar)

    def _toggle(self, tab: int) -> None:
        if self.isHidden() or self.currentIndex() != tab:
            self._bring_up(tab)
            self.currentWidget().setFocus()
            if tab == PROBLEMS:
                self._check.emit()
        else:
            self._put_away()

    def _bring_up(self, tab: int) -> None:
        self.setCurrentIndex(tab)
        self.show()
        self._mark()

    def _put_away(self) -> None:
        self.hide()
        self._mark()

    def _mark(self) -> None:
        for tab, item in enumerate(self.toggles):
            item.setChecked(not self.isHidden() and tab == self.currentIndex())
        for command in (self.copy_log, self.clear_log):
            command.setVisible(self.currentIndex() == LOG)

    def _show_count(self, count: int) -> None:
        number = f" ({count:,})" if count else ""
        self.setTabText(PROBLEMS, self.tr("Problems") + number)
        self.toggles[PROBLEMS].setText(self.tr("&Problems") + number)
        # On a line of its own, so that the bar keeps its width.
        self.toggles[PROBLEMS].setIconText(self.tr("Problems") + number.replace(" ", "\n"))

    def _begin(self, job: Job) -> None:
        self._may_open = True
        self._findings.begin(job.title)
        self._list()
        self.log.write(self.tr("{0} has started.").format(job.title))

    def _hear(self, event: Event) -> None:
        if isinstance(event, Diagnostic):
            self._note([event])
            # Once a job, so that a user who hides the panel is not overruled by each warning.
            if self._may_open and self.isHidden():
                self._bring_up(PROBLEMS)
            self._may_open = False
        elif not isinstance(event, Progress):
            self.log.write(event.text if isinstance(event, Printed) else str(event))

    def _note(self, diagnostics: Iterable[Diagnostic]) -> None:
        for found in diagnostics:
            self._findings.add(found)
            self.log.write(str(found))
        if not self._listing.isActive():
            self._listing.start()

    def _note_failure(self, title: str, diagnostics: Iterable[Diagnostic]) -> None:
        self._note(diagnostics)
        self.log.write(self.tr("{0} could not be finished.").format(title))

    def _show_failed_build(self, diagnostics: Iterable[Diagnostic]) -> None:
        self._note_failure(self.tr("Execute"), diagnostics)
        self._list()
        self._bring_up(PROBLEMS)
        self.problems.selectRow(0)

    def _note_check(self, diagnostics: Iterable[Diagnostic]) -> None:
        self._findings.checked(diagnostics)
        self._list()

    def _list(self) -> None:
        self.problems.show_diagnostics(self._findings.listed())
