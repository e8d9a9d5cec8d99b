"""File > Convert ERL to dBase: choose the files, shorten addresses, and read the statistics."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QListWidget,
    QPlainTextEdit,
    QProgressBar,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from app.engine import paths
from app.engine.diagnostics import Diagnostic, FacitError
from app.engine.erl.conversion import Address
from app.engine.erl.profile import FILE_NAME
from app.ui import preferences, widgets
from app.ui.dialogs.path_field import PathField, documents_folder
from app.ui.erl.addresses import AddressPane
from app.ui.erl.profile_dialog import ProfileDialog, may_discard
from app.ui.jobs import Job
from app.workspace.erl import erl2db, profiles

_LAST_PROFILE = "erl2db/profile"


class Erl2dbDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.job: Job | None = None
        self._downloads: list[Path] = []
        self.setWindowTitle(self.tr("Convert ERL to dBase"))
        self.resize(780, 480)
        self.form, self.addresses = self._make_form(), AddressPane()
        self.report = QPlainTextEdit(readOnly=True)
        self._report_page = widgets.titled(self.tr("Statistics and warnings"), self.report)
        self.pages = QStackedWidget()
        for page in (self.form, self.addresses, self._report_page):
            self.pages.addWidget(page)
        self.notice = widgets.label(wrap=True)
        self._progress = QProgressBar(maximum=0)
        self._progress.setAccessibleName(self.tr("Progress"))
        buttons = widgets.button_box(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.back = buttons.addButton(self.tr("&Back"), QDialogButtonBox.ButtonRole.ResetRole)
        self.back.clicked.connect(lambda: self._turn_to(self.form))
        self.go = buttons.addButton(self.tr("Con&vert"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.go.clicked.connect(self._go)
        column = QVBoxLayout(self)
        for part in (self.pages, self.notice, self._progress, buttons):
            column.addWidget(part, part is self.pages)
        for field in (self.profile, self.output):
            field.edit.textChanged.connect(self._show_state)
        self._show_state()

    def _make_form(self) -> QWidget:
        self.files = QListWidget()
        self.files.setAccessibleName(self.tr("Downloads"))
        folder = documents_folder()
        usual = erl2db.find_profile(folder) or folder / FILE_NAME
        self.profile = PathField(
            Path(preferences.text(_LAST_PROFILE, str(usual))),
            self.tr("Profile"),
            lambda path: QFileDialog.getOpenFileName(self, dir=str(path))[0],
        )
        self.output = PathField(
            folder / "erl2db.txt",
            self.tr("Output file"),
            lambda path: QFileDialog.getSaveFileName(self, dir=str(path))[0],
        )
        page = QWidget()
        form = QFormLayout(page)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(self.tr("&Downloads:"), self.files)
        form.addRow(
            "", _buttons({self.tr("&Add…"): self._browse, self.tr("&Remove"): self._remove})
        )
        form.addRow(self.tr("&Profile:"), self.profile)
        form.addRow("", _buttons({self.tr("&Edit Profile…"): self.edit_profile}))
        form.addRow(self.tr("&Output file:"), self.output)
        return page

    def add(self, files: Sequence[Path]) -> None:
        for file in files:
            if file not in self._downloads:
                self._downloads.append(file)
                self.files.addItem(paths.readable(str(file)))
        self._show_state()

    def _browse(self) -> None:
        names, _ = QFileDialog.getOpenFileNames(self, self.tr("Add Downloads"))
        self.add([Path(name) for name in names])

    def _remove(self) -> None:
        if self._downloads:
            row = self.files.currentRow() % len(self._downloads)
            del self._downloads[row]
            self.files.takeItem(row)
        self._show_state()

    def edit_profile(self) -> None:
        try:
            dialog = ProfileDialog(profiles.read(self.profile.path), self)
        except FacitError as error:
            self._fail(error.diagnostics, self.tr("The profile could not be opened."))
            return
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.accepted.connect(self._show_state)
        dialog.open()

    def _show_state(self) -> None:
        page = self.pages.currentWidget()
        lack = self._lack()
        notice = lack
        if page is self._report_page:
            notice = self.tr("The records are in {0}.").format(self.output.path)
        elif page is self.addresses:
            notice = self.tr("Join or delete lines until each address fits. Then press Convert.")
        elif not lack and self.output.path.is_file():
            notice = self.tr("The output file exists, and will be replaced.")
        self.notice.setText(notice)
        self.go.setEnabled(not lack and not self.job and page is not self._report_page)
        self.back.setEnabled(not self.job and page is not self.form)
        self.pages.setEnabled(not self.job)
        self._progress.setVisible(bool(self.job))

    def _lack(self) -> str:
        if not self._downloads:
            return self.tr("Add the files that you saved from a SilverPlatter database.")
        if not self.profile.path.is_file():
            return self.tr("Choose a profile, or press Edit Profile to begin with an example.")
        return "" if self.output.path.name else self.tr("Name the output file.")

    def _turn_to(self, page: QWidget) -> None:
        self.pages.setCurrentWidget(page)
        self._show_state()

    def _go(self) -> None:
        request = erl2db.Request(
            [file.absolute() for file in self._downloads],
            self.profile.path.absolute(),
            self.output.path.absolute(),
        )
        preferences.save(_LAST_PROFILE, str(request.profile))
        if self.pages.currentWidget() is self.addresses:
            self._convert(request)
        else:
            self._start(partial(erl2db.overflowing, request), partial(self._offer, request))

    def _offer(self, request: erl2db.Request, addresses: Sequence[Address]) -> None:
        if not addresses:
            self._convert(request)
            return
        self.addresses.offer(addresses)
        self._turn_to(self.addresses)
        self.addresses.text.setFocus()

    def _convert(self, request: erl2db.Request) -> None:
        self._start(partial(erl2db.convert, request, self.addresses.edits), self._finish)

    def _finish(self, report: str) -> None:
        self.report.setPlainText(report)
        self._turn_to(self._report_page)
        self.report.setFocus()

    def _start(self, work: Callable[[], object], done: Callable[[Any], None]) -> None:
        job = self.job = Job(self.windowTitle(), work, self)
        for ending in (job.succeeded, job.failed):
            ending.connect(self._rest)
        job.succeeded.connect(done)
        job.failed.connect(self._fail)
        job.start()
        self._show_state()

    def _rest(self) -> None:
        self.job = None
        self._show_state()

    def _fail(self, diagnostics: Sequence[Diagnostic], title: str = "") -> None:
        widgets.show_errors(self, title or self.tr("Nothing was written."), diagnostics)

    def reject(self) -> None:
        is_unwritten = self.addresses.edits and self.pages.currentWidget() is not self._report_page
        question = self.tr("Discard the addresses that you shortened?")
        if not is_unwritten or may_discard(self, question):
            super().reject()

    def done(self, result: int) -> None:
        if self.job:
            self.job.blockSignals(True)
            self.job.cancel()
            self.job.wait()
        super().done(result)


def _buttons(commands: dict[str, Callable[[], None]]) -> QHBoxLayout:
    row = QHBoxLayout()
    for text, command in commands.items():
        button = QPushButton(text, autoDefault=False)
        button.clicked.connect(command)
        row.addWidget(button)
    row.addStretch()
    return row
