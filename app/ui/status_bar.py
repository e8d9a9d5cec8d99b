"""The foot of the window: the last message, and the running job's progress."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from app.engine import registry
from app.engine.events import Event, Progress
from app.ui import widgets
from app.ui.jobs import Job
from app.ui.session import Session

_STEPS = 1000


class StatusBar(QStatusBar):
    def __init__(self, cancel: QAction) -> None:
        super().__init__()
        self.message = widgets.label()
        # A long message must not widen the window.
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.message.setIndent(6)
        self.progress = QProgressBar()
        self.progress.setAccessibleName(self.tr("Progress"))
        self.progress.setFixedWidth(260)
        self.cancel_button = widgets.button_for(cancel)
        self.setMinimumHeight(self.cancel_button.sizeHint().height() + 6)
        self.addWidget(self.message, 1)
        self.addPermanentWidget(self.progress)
        self.addPermanentWidget(self.cancel_button)
        self.rest()

    def follow(self, session: Session) -> None:
        session.job_started.connect(self._begin)
        session.job_ended.connect(self.rest)
        session.news.connect(self._hear)
        session.told.connect(self.say)
        session.failed.connect(self._say_failure)
        session.build_failed.connect(self._say_failed_build)

    def say(self, text: str) -> None:
        self.message.setText(text)
        self.message.setToolTip(widgets.tooltip(text))

    def rest(self) -> None:
        self.say("")
        self.progress.hide()
        self.cancel_button.hide()

    def _say_failure(self, title: str) -> None:
        self.say(self.tr("{0} could not be finished.").format(title))

    def _say_failed_build(self) -> None:
        self.say(self.tr("Execute could not be finished. The list of problems says why."))

    def _begin(self, job: Job) -> None:
        self.say(f"{job.title}…")
        self.progress.setRange(0, 0)
        self.progress.show()
        self.cancel_button.show()

    def _hear(self, event: Event) -> None:
        if isinstance(event, Progress):
            program = registry.PROGRAMS.get(event.title)
            title = f"{program.title} ({program.name})" if program else event.title
            self.say(f"{title}: {event.detail}" if event.detail else f"{title}…")
            self.progress.setRange(0, _STEPS)
            self.progress.setValue(_STEPS * event.done // max(event.total, 1))
