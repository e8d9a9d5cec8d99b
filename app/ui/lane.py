"""Previews and look-ups, kept apart from the window and from long work."""

import queue
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from app.engine.diagnostics import Diagnostic
from app.engine.workers import Worker
from app.workspace import faults

# How long a request that nobody waits for may hold up the next, in milliseconds. Ending it costs
# the start of a new process, so a short wait is better.
_PATIENCE = 2000

Failed = Callable[[tuple[Diagnostic, ...]], object]


@dataclass(eq=False)
class _Request:
    work: Callable[[], object]
    done: Callable[[Any], object]
    failed: Failed


class Lane(QThread):
    """One process that stays, and so keeps what it has compiled. Only the newest request counts."""

    _answered = Signal(object, bool, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._worker = Worker()
        self._requests: queue.SimpleQueue[_Request | None] = queue.SimpleQueue()
        self._wanted: _Request | None = None
        self._running: _Request | None = None
        self._is_closed = False
        self._overdue = QTimer(self, singleShot=True, interval=_PATIENCE)
        self._overdue.timeout.connect(self._worker.interrupt)
        self._answered.connect(self._deliver)

    @property
    def is_busy(self) -> bool:
        return self._wanted is not None

    def ask(
        self, work: Callable[[], object], done: Callable[[Any], object], failed: Failed
    ) -> None:
        """`work` must pickle. One of the two others is called later, in the window's thread."""
        if self._is_closed:
            return
        self._wanted = _Request(work, done, failed)
        if self._running is None:
            self._begin()
        elif not self._overdue.isActive():
            self._overdue.start()

    def forget(self) -> None:
        """The answer that is on its way is no longer wanted."""
        self._wanted = None

    def close(self) -> None:
        self._is_closed, self._wanted = True, None
        self._overdue.stop()
        self._requests.put(None)
        self._worker.stop()
        self.wait()

    def _begin(self) -> None:
        self._running = self._wanted
        self._requests.put(self._running)
        self.start()

    def run(self) -> None:
        while request := self._requests.get():
            try:
                self._answered.emit(request, True, self._worker.call(request.work))
            except Exception as error:
                self._answered.emit(request, False, faults.explain(error))

    def _deliver(self, request: _Request, succeeded: bool, value: Any) -> None:
        self._overdue.stop()
        self._running = None
        if request is self._wanted:
            self._wanted = None
            (request.done if succeeded else request.failed)(value)
        elif self._wanted:
            self._begin()
