"""Long work, kept away from the window.

Python code in another thread still holds the interpreter's lock, and would make the window stutter.
So a thread only drives the work, which runs in a process that can be ended at any moment.
"""

from collections.abc import Callable

from PySide6.QtCore import QObject, QThread, Signal

from app.engine.workers import Worker
from app.workspace import faults


class Job(QThread):
    """Ends with exactly one of `succeeded`, `failed` and `cancelled`."""

    news = Signal(object)
    succeeded = Signal(object)
    # With a tuple of diagnostics.
    failed = Signal(object)
    cancelled = Signal()

    def __init__(self, title: str, work: Callable[[], object], parent: QObject) -> None:
        """`work` must pickle. What it passes to `workers.emit` arrives as `news`."""
        super().__init__(parent)
        self.title = title
        self._work = work
        self._worker = Worker()
        self._is_cancelled = False
        self._report: Callable[[], None] = self.cancelled.emit
        # So that those who hear of the end can start the next job at once.
        self.finished.connect(self._announce)

    def run(self) -> None:
        try:
            result = self._worker.call(self._work, on_event=self.news.emit)
            self._report = lambda: self.succeeded.emit(result)
        except Exception as error:
            if not self._is_cancelled:
                found = faults.explain(error)
                self._report = lambda: self.failed.emit(found)
        finally:
            self._worker.stop()

    def _announce(self) -> None:
        self.wait()
        self._report()

    def cancel(self) -> None:
        self._is_cancelled = True
        self._worker.stop()
