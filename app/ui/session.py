"""The open project, as the pages share it. Pages talk to each other only through this."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from app.engine import atomic, workers
from app.ui.dialogs import settings
from app.ui.jobs import Job
from app.ui.lane import Failed, Lane
from app.workspace import drawers, execution, export
from app.workspace.index import Index
from app.workspace.project import Project


class Session(QObject):
    # One job runs at a time. Each signal carries that job, or an event or result of it.
    job_started = Signal(object)
    job_ended = Signal()
    news = Signal(object)
    # With a title and the diagnostics.
    failed = Signal(str, object)
    # With the diagnostics of an Execute that failed, in place of `failed`.
    build_failed = Signal(object)
    # A sentence on how a job went.
    told = Signal(str)

    # The index, or the list of drawers, may be different now.
    cards_changed = Signal()
    drawers_changed = Signal()
    # The dependencies or their switches.
    chain_changed = Signal()
    # A file in config/ was saved, made, renamed or removed.
    files_changed = Signal()
    unsaved_changed = Signal()
    # Whatever is typed and not yet on the disk should be put there now.
    keep_wanted = Signal()
    renamed = Signal()
    # The editors' errors and warnings for the whole project, as a list of diagnostics.
    checked = Signal(object)
    check_wanted = Signal()

    # Requests to show something: a file's path, line and column; a card's ID; a `Query`.
    file_wanted = Signal(str, int, int)
    card_wanted = Signal(str)
    cards_wanted = Signal(object)
    # To review the cards that fit a `Query`, starting at the one with this ID, if any.
    review_wanted = Signal(object, str)

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project
        # For quick look-ups from the window's own thread.
        self.index = Index(project.folder)
        self.job: Job | None = None
        # The editors' texts that differ from their files, by path.
        self.unsaved: dict[str, str] = {}
        # Set by the editors. Gives whether every file could be saved.
        self.save_all: Callable[[], bool] = lambda: True
        # The ID of the card that the user last chose in the list.
        self.current_card = ""
        self._lanes: list[Lane] = []

    def new_lane(self) -> Lane:
        """It is closed with the project."""
        self._lanes.append(Lane(self))
        return self._lanes[-1]

    def close(self) -> None:
        self.blockSignals(True)
        if self.job:
            self.job.cancel()
            self.job.wait()
        for lane in self._lanes:
            lane.close()
        self.index.close()

    def cancel(self) -> None:
        if self.job:
            self.job.cancel()

    def start(
        self,
        title: str,
        work: Callable[..., object],
        *,
        done: Callable[[Any], object] | None = None,
        failed: Failed | None = None,
        ended: Callable[[], object] | None = None,
    ) -> bool:
        """Run `work(listen=...)` in another process, unless a job is running.

        Its result is told to the user and passed to `done`. Its errors go to `failed`, or else to
        the signal of that name. `ended` is called in every case.
        """
        if self.job:
            self.told.emit(self.tr("Wait until {0} has finished.").format(self.job.title))
            return False
        job = self.job = Job(title, partial(work, listen=workers.emit), self)

        def end() -> None:
            self.job = None
            job.deleteLater()
            self.job_ended.emit()
            if ended:
                ended()

        for signal in (job.succeeded, job.failed, job.cancelled):
            signal.connect(lambda *_: end())
        job.news.connect(self.news)
        job.succeeded.connect(lambda result: self.told.emit(str(result)))
        job.failed.connect(failed or (lambda found: self.failed.emit(title, found)))
        job.cancelled.connect(lambda: self.told.emit(self.tr("{0} was cancelled.").format(title)))
        if done:
            job.succeeded.connect(done)
        self.job_started.emit(job)
        job.start()
        return True

    def execute(self, *, force: bool = False, upto: str = "") -> None:
        if not self.save_all():
            return
        work = partial(
            execution.execute,
            self.project,
            force=force,
            upto=upto,
            jobs=settings.jobs(),
            scheduler=settings.scheduler(),
        )
        title = self.tr("Execute")
        self.start(title, work, failed=self.build_failed.emit, ended=self.cards_changed.emit)

    def add_cards(self, paths: Sequence[Path]) -> None:
        def report(added: drawers.Added) -> None:
            for warning in added.warnings:
                self.news.emit(warning)

        work = partial(drawers.add, self.project, paths)
        self.start(self.tr("Add Cards"), work, done=report, ended=self.drawers_changed.emit)

    def export(
        self,
        path: Path,
        format_name: str,
        selection: export.Selection,
        encoding: str = "",
        table: str = "",
    ) -> None:
        """Executes first, so that the records have every change and correction."""

        def end() -> None:
            atomic.sweep(path.parent)
            self.cards_changed.emit()

        if self.save_all():
            work = partial(export.export, self.project, path, format_name, selection=selection)
            work = partial(work, encoding=encoding, table=table)
            both = partial(
                execution.execute_before,
                work,
                self.project,
                jobs=settings.jobs(),
                scheduler=settings.scheduler(),
            )
            self.start(self.tr("Export"), both, ended=end)
