"""Save As: its dialog, and the job that it starts."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QMessageBox,
    QWidget,
)

from app.engine.diagnostics import Diagnostic
from app.engine.events import Event, Progress
from app.engine.marc import charsets, conversion
from app.engine.marc.exchange import Exchanged
from app.engine.marc.formats import FORMATS, format_of
from app.ui import widgets
from app.ui.dialogs.path_field import PathField, documents_folder
from app.ui.jobs import Job
from app.ui.projects.desk import show_dialog
from app.ui.projects.forms import Remark
from app.workspace.reader import saving
from app.workspace.reader.saving import Leftovers, Target
from app.workspace.reader.source import Source

Button = QDialogButtonBox.StandardButton
_WARNINGS_KEPT = 500


class SaveDialog(QDialog):
    def __init__(self, opened: Path, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Save Records As"))
        self.setMinimumWidth(560)
        self._opened = opened
        self.format, self.encoding, self.table = QComboBox(), QComboBox(), QComboBox()
        for known in FORMATS.values():
            self.format.addItem(f"{known.title} ({known.extensions[0]})", known.name)
        for name, title in charsets.CHOICES:
            self.encoding.addItem(title, name)
        self.table.addItem(self.tr("None"), "")
        for name, path in conversion.shipped().items():
            self.table.addItem(name, str(path))
        self.table.addItem(self.tr("From a file…"))
        self.file = PathField(
            documents_folder() / self.tr("{0}-copy.mrc").format(opened.stem),
            self.tr("File"),
            lambda path: QFileDialog.getSaveFileName(self, dir=str(path))[0],
        )
        self.remark = Remark()
        self.buttons = widgets.button_box(Button.Ok | Button.Cancel)
        form = QFormLayout(self)
        form.addRow(self.tr("F&ormat:"), self.format)
        form.addRow(self.tr("Character s&et:"), self.encoding)
        form.addRow(self.tr("Conversion &table:"), self.table)
        form.addRow(self.tr("&File:"), self.file)
        form.addRow("", self.remark)
        form.addRow(self.buttons)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.format.currentIndexChanged.connect(self._follow_format)
        self.table.activated.connect(self._browse_table)
        self.file.edit.textChanged.connect(self._follow_file)
        self._follow_file()

    @property
    def target(self) -> Target:
        boxes = self.format, self.encoding, self.table
        return Target(self.file.path, *(box.currentData() or "" for box in boxes))

    def _browse_table(self, at: int) -> None:
        if at == self.table.count() - 1:
            filters = self.tr("Conversion tables (*.cnv *.TIT);;All files (*)")
            name, _ = QFileDialog.getOpenFileName(self, self.tr("Conversion Table"), filter=filters)
            if name:
                self.table.insertItem(at, Path(name).name, name)
            self.table.setCurrentIndex(at if name else 0)

    def _follow_format(self) -> None:
        path, endings = self.file.path, FORMATS[self.format.currentData()].extensions
        if path.name and path.suffix.lower() not in endings:
            self.file.edit.setText(str(path.with_suffix(endings[0])))

    def _follow_file(self) -> None:
        path, named = self.file.path, format_of(self.file.path)
        if named and path.suffix.lower() not in FORMATS[self.format.currentData()].extensions:
            self.format.setCurrentIndex(self.format.findData(named.name))
        try:
            exists, is_opened = True, path.samefile(self._opened)
        except (OSError, ValueError):
            exists = is_opened = False
        self.remark.say(
            self.tr("This file exists, and will be replaced.")
            if exists
            else self.tr("All records are saved, whatever the list shows."),
            fault=self.tr("This is the file that is open. Give another name.") if is_opened else "",
        )
        button = self.buttons.button(Button.Ok)
        button.setText(self.tr("Replace") if exists else self.tr("Save"))
        button.setEnabled(bool(path.name) and not is_opened)


class Saver(QObject):
    changed = Signal()

    def __init__(self, window: QWidget, source: Callable[[], Source]) -> None:
        super().__init__(window)
        self._window, self._source = window, source
        self._running: tuple[Job, Leftovers] | None = None
        self._warnings: list[Diagnostic] = []
        self.progress: Progress | None = None
        # How the last job ended.
        self.outcome = ""
        self.action = widgets.action(
            self, self.tr("Save &As…"), self._ask, "Ctrl+Shift+S", "content-save-outline"
        )
        self.cancel_action = widgets.action(self, self.tr("Cancel"), self.cancel, icon="stop")

    def _ask(self) -> None:
        dialog = SaveDialog(self._source().path, self._window)
        dialog.accepted.connect(lambda: self._start(dialog.target))
        show_dialog(dialog)

    def _start(self, target: Target) -> None:
        job = Job(self.tr("Saving"), partial(saving.save, self._source(), target), self)
        self._running, self._warnings = (job, Leftovers(target)), []
        self.outcome = ""
        job.news.connect(self._hear)
        job.succeeded.connect(self._succeed)
        job.failed.connect(self._fail)
        job.cancelled.connect(self._stop)
        self.action.setEnabled(False)
        self._hear(Progress(job.title, 0, 0))
        job.start()

    def _hear(self, event: Event) -> None:
        if isinstance(event, Progress):
            self.progress = event
            self.changed.emit()
        elif isinstance(event, Diagnostic) and len(self._warnings) < _WARNINGS_KEPT:
            self._warnings.append(event)

    def _succeed(self, result: Exchanged) -> None:
        report = str(result)
        self._end(report.rpartition("\n")[2])
        if len(self._warnings) == _WARNINGS_KEPT:
            report += "\n" + self.tr("The first {0} warnings follow.").format(_WARNINGS_KEPT)
        if self._warnings or result.unruled:
            widgets.show_errors(self._window, report, self._warnings)

    def _fail(self, diagnostics: Sequence[Diagnostic]) -> None:
        self._stop()
        widgets.show_errors(self._window, self.tr("The records could not be saved."), diagnostics)

    def _stop(self) -> None:
        if self._running:
            self._running[1].remove()
        self._end(self.tr("Nothing was saved."))

    def _end(self, outcome: str) -> None:
        self._running, self.progress, self.outcome = None, None, outcome
        self.action.setEnabled(True)
        self.changed.emit()

    def cancel(self) -> None:
        if self._running:
            job, leftovers = self._running
            job.cancel()
            job.wait()
            leftovers.remove()

    def may_close(self) -> bool:
        if self._running:
            question = self.tr("The records are still being saved. Stop saving, and close?")
            answer = QMessageBox.question(self._window, self.tr("Close"), question)
            if answer != QMessageBox.StandardButton.Yes:
                return False
        self.cancel()
        return True
