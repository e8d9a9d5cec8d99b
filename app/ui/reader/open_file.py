"""One reading of a record file: its index, and the processes that fill and ask it."""

from collections.abc import Sequence
from functools import partial
from threading import Thread

from PySide6.QtCore import QObject, Signal

from app.engine.diagnostics import Diagnostic
from app.engine.events import Progress
from app.engine.marc.definitions import Definitions
from app.ui.jobs import Job
from app.ui.lane import Lane
from app.workspace.reader import indexing
from app.workspace.reader.index import Count, RecordIndex
from app.workspace.reader.indexing import Defined, Indexed
from app.workspace.reader.shelf import Shelf
from app.workspace.reader.source import Description, Source


class OpenFile(QObject):
    # More records are in the index.
    grew = Signal()
    # All is read, or `trouble` says why not.
    ended = Signal()

    def __init__(self, source: Source, parent: QObject) -> None:
        super().__init__(parent)
        self.index: RecordIndex | None = None
        self.description: Description | None = None
        self.definitions: dict[str, Definitions] = {}
        self.records = 0
        self.progress = Progress(self.tr("Reading"), 0, 0)
        self.counts: Sequence[Count] | None = None
        self.trouble: tuple[Diagnostic, ...] = ()
        self.is_reading = True
        self._is_closed = False
        self._shelf = Shelf()
        self.index_path = self._shelf.index
        self.searches, self.anatomies = Lane(self), Lane(self)
        self._job = Job("", partial(indexing.build, source, self.index_path), self)
        self._job.news.connect(self._hear)
        self._job.succeeded.connect(self._succeed)
        self._job.failed.connect(self._end)
        self._job.start()

    def _hear(self, news: Indexed | Defined) -> None:
        if self._is_closed:
            return
        if isinstance(news, Defined):
            self.definitions[news.flavour] = news.definitions
            return
        self.index = self.index or RecordIndex(self.index_path)
        self.description, self.records = news.description, news.records
        self.progress = Progress(self.progress.title, news.done, news.total)
        self.grew.emit()

    def _succeed(self, counts: Sequence[Count]) -> None:
        self.counts = counts
        self._end(())

    def _end(self, trouble: tuple[Diagnostic, ...]) -> None:
        if not self._is_closed:
            self.is_reading, self.trouble = False, trouble
            self.ended.emit()

    def close(self) -> None:
        self._is_closed = True
        self._job.cancel()
        self._job.wait()
        self.searches.close()
        self.anatomies.close()
        if self.index:
            self.index.close()
        # The system takes its time over a large file. Python waits for the thread before it exits.
        Thread(target=self._shelf.remove).start()
        self.deleteLater()
