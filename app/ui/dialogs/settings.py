"""Where the work is done. This is the user's choice, and no project can make it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from app.engine import cluster, crew, workers
from app.engine.diagnostics import Diagnostic, FacitError
from app.ui import preferences, widgets
from app.ui.jobs import Job

_JOBS, _SCHEDULER = "jobs", "scheduler"


def jobs() -> int | None:
    saved = preferences.text(_JOBS)
    return min(int(saved), crew.MOST_JOBS) or None if saved.isdecimal() else None


def scheduler() -> str:
    return preferences.text(_SCHEDULER)


class SettingsDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        tr, button = self.tr, QDialogButtonBox.StandardButton
        self.setWindowTitle(tr("Settings"))
        self.setMinimumWidth(540)
        self._trial: Job | None = None
        self.jobs = QSpinBox(maximum=crew.MOST_JOBS)
        self.jobs.setSpecialValueText(tr("One for each core ({0})").format(workers.cores()))
        self.jobs.setValue(jobs() or 0)
        self.jobs.setAccessibleName(tr("Processes"))
        self.address = QLineEdit(scheduler(), placeholderText=tr("None: work on this computer"))
        self.address.setAccessibleName(tr("Scheduler"))
        self.test_button = QPushButton(tr("&Test"), autoDefault=False)
        self.verdict = widgets.label(wrap=True)
        self.verdict.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        advice = tr(
            "With the address of a Dask scheduler, such as tcp://server:8786, Execute sends cards "
            "and images to its cluster. Use one only on a network that you trust."
        )
        row, caption = QHBoxLayout(), widgets.label(tr("&Scheduler:"))
        caption.setBuddy(self.address)
        row.addWidget(self.address, 1)
        row.addWidget(self.test_button)
        form = QFormLayout()
        form.addRow(tr("&Processes:"), self.jobs)
        form.addRow(caption, row)
        buttons = widgets.button_box(button.Ok | button.Cancel)
        column = QVBoxLayout(self)
        column.setSpacing(12)
        column.addLayout(form)
        column.addWidget(widgets.label(advice, quiet=True, wrap=True))
        column.addWidget(self.verdict, 1)
        column.addWidget(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.test_button.clicked.connect(self._test)
        self.address.textChanged.connect(self._forget_trial)
        self._forget_trial()

    def _test(self) -> None:
        self._forget_trial()
        self.verdict.setText(self.tr("Asking the scheduler…"))
        work = partial(cluster.describe, self.address.text().strip())
        self._trial = Job(self.tr("Test"), work, self)
        self._trial.succeeded.connect(self.verdict.setText)
        self._trial.failed.connect(self._refuse)
        self._trial.start()

    def _refuse(self, diagnostics: Sequence[Diagnostic]) -> None:
        self.verdict.setText("\n".join(f"{each.message} {each.hint}" for each in diagnostics))

    def _forget_trial(self) -> None:
        if self._trial:
            self._trial.blockSignals(True)
            self._trial.cancel()
            self._trial.wait()
            self._trial = None
        self.verdict.clear()
        self.test_button.setEnabled(bool(self.address.text().strip()))

    def accept(self) -> None:
        try:
            if address := self.address.text().strip():
                cluster.check_address(address)
        except FacitError as error:
            self._refuse(error.diagnostics)
            self.address.setFocus()
            return
        preferences.save(_JOBS, self.jobs.value())
        preferences.save(_SCHEDULER, address)
        super().accept()

    def done(self, result: int) -> None:
        self._forget_trial()
        super().done(result)
