"""Searching the index, away from the window's thread.

A thread is enough here, and answers sooner than a process: SQLite works without Python's lock.
"""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, QThread, Signal

from app.engine.diagnostics import Diagnostic
from app.workspace import faults
from app.workspace.index import Facet, Index, Query, position, positions

# Qt takes long over a selection in more pieces than this.
_MOST_RUNS = 1000


@dataclass(frozen=True, slots=True)
class Search:
    query: Query
    # What the list shows now, and what is to stay chosen.
    shown: "array[int]"
    selected: Sequence[range]
    current: str


@dataclass(frozen=True, slots=True)
class Found:
    search: Search
    numbers: "array[int]"
    selected: Sequence[range]
    current: int | None
    counts: dict[Facet, dict[str, int]]


class Finder(QThread):
    """Only the newest search is answered."""

    found = Signal(object)
    # With a tuple of diagnostics.
    failed = Signal(object)

    def __init__(self, project_folder: Path, parent: QObject) -> None:
        super().__init__(parent)
        self._index = Index(project_folder)
        self._wanted: Search | None = None
        self._running: Search | None = None
        self._answer: Found | tuple[Diagnostic, ...] = ()
        self._is_closed = False
        self.finished.connect(self._deliver)

    @property
    def is_busy(self) -> bool:
        return self._wanted is not None

    def ask(self, search: Search) -> None:
        if self._is_closed:
            return
        self._wanted = search
        if self._running:
            self._index.interrupt()
        else:
            self._begin()

    def close(self) -> None:
        if not self._is_closed:
            self._is_closed, self._wanted = True, None
            while not self.wait(10):
                self._index.interrupt()
            self._index.close()

    def _begin(self) -> None:
        self._running = self._wanted
        self.start()

    def run(self) -> None:
        search = self._running
        assert search
        try:
            numbers = self._index.find(search.query)
            counts = {facet: self._index.counts(facet) for facet in Facet}
            runs = positions(numbers, search.shown, search.selected)
            current = position(numbers, self._index.number_of(search.current))
            self._answer = Found(
                search, numbers, runs if len(runs) <= _MOST_RUNS else (), current, counts
            )
        except Exception as error:
            self._answer = faults.explain(error) if search is self._wanted else ()

    def _deliver(self) -> None:
        self.wait()
        search, self._running = self._running, None
        answer, self._answer = self._answer, ()
        if search is self._wanted:
            self._wanted = None
            (self.found if isinstance(answer, Found) else self.failed).emit(answer)
        elif self._wanted:
            self._begin()
