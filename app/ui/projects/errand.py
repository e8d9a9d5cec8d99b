"""A job that belongs to no open project, such as making one. A small dialog shows its progress."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from app.engine import workers
from app.engine.diagnostics import Diagnostic
from app.engine.events import Event, Progress
from app.ui import widgets
from app.ui.jobs import Job


class Errand(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        work: Callable[..., object],
        done: Callable[[Any], object],
        undo: Callable[[], object] | None = None,
    ) -> None:
        """With `undo`, which clears up, `work` takes `listen` and can be cancelled."""
        super().__init__(parent)
        self._parent, self._done, self._undo = parent, done, undo
        self.setWindowTitle(title)
        self.setMinimumWidth(420)
        self._progress = QProgressBar(maximum=0)
        self._progress.setAccessibleName(self.tr("Progress"))
        self._buttons = widgets.button_box(QDialogButtonBox.StandardButton.Cancel)
        self._buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for part in (widgets.label(f"{title}…"), self._progress, self._buttons):
            column.addWidget(part)
        self._buttons.setVisible(undo is not None)
        self._start(partial(work, listen=workers.emit) if undo else work)

    def _start(self, work: Callable[[], object]) -> None:
        self._job = Job(self.windowTitle(), work, self)
        self._job.news.connect(self._hear)
        self._job.succeeded.connect(self._succeed)
        self._job.failed.connect(self._fail)
        self._job.cancelled.connect(self._clear_up)
        self._job.start()

    def reject(self) -> None:
        """The dialog stays until the job has ended."""
        if self._undo:
            self._buttons.setEnabled(False)
            self._job.cancel()

    def shut_down(self) -> None:
        self._job.blockSignals(True)
        self.reject()
        self._job.wait()

    def _hear(self, event: Event) -> None:
        if isinstance(event, Progress):
            self._progress.setRange(0, event.total)
            self._progress.setValue(event.done)

    def _succeed(self, result: object) -> None:
        self.accept()
        self._done(result)

    def _fail(self, diagnostics: Sequence[Diagnostic]) -> None:
        self.accept()
        title = self.tr("{0} could not be finished.").format(self.windowTitle())
        widgets.show_errors(self._parent, title, diagnostics)

    def _clear_up(self) -> None:
        assert self._undo
        undo, self._undo, self._done = self._undo, None, lambda result: None
        self._start(undo)
