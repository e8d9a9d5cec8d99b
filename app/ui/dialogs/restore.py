"""Offering a backup for a damaged project, and making backups while one is open."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QListWidget, QWidget

from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic
from app.ui import widgets
from app.ui.projects.dialogs import FormDialog
from app.ui.projects.errand import Errand
from app.ui.session import Session
from app.workspace import backups
from app.workspace.projects import restoring

# In milliseconds. How often it is asked whether a backup is due.
_LOOK_EVERY = 60_000


class RestoreDialog(FormDialog):
    def __init__(self, parent: QWidget, folder: Path, done: Callable[[], object]) -> None:
        tr, choices = partial(QCoreApplication.translate, "RestoreDialog"), QListWidget()
        advice = tr(
            'The database of the project "{0}" is damaged. It holds the chain, the card IDs and '
            "your corrections.\n\nA backup can take its place. Later corrections are carried over "
            "as far as they can be read, and the damaged file is kept. Your cards and control "
            "files stay as they are."
        ).format(folder.name)
        form = widgets.titled(tr("Backups"), choices)
        super().__init__(parent, tr("Restore a Backup"), tr("Restore"), advice, form)
        self._window, self._folder, self._done = parent, folder, done
        self.choices, self._backups = choices, backups.listing(folder)
        for backup in self._backups:
            text = tr("{0}, before an upgrade") if backup.is_before_upgrade else "{0}"
            self.choices.addItem(text.format(f"{backup.made:%Y-%m-%d %H:%M:%S}"))
        self.choices.setCurrentRow(0)
        self.choices.setMaximumHeight(140)
        self.accepted.connect(self._restore)

    def _restore(self) -> None:
        window, done, row = self._window, self._done, self.choices.currentRow()

        def report(restored: restoring.Restored) -> None:
            done()
            widgets.show_errors(window, str(restored), [])

        # Where the newest is not sound, the next is tried.
        work = partial(restoring.restore, self._folder, self._backups[row].number if row else None)
        _show(Errand(window, self.tr("Restoring"), work, report))


def offer(window: QWidget, found: Sequence[Diagnostic], done: Callable[[], object]) -> bool:
    """Whether the trouble is a damaged project that has a backup, which is then offered."""
    folder = next((Path(each.file).parent for each in found if each.code == Code.DAMAGED), None)
    if folder is None or not backups.listing(folder):
        return False
    if not any(dialog.isVisible() for dialog in window.findChildren(RestoreDialog)):
        _show(RestoreDialog(window, folder, done))
    return True


def _show(dialog: RestoreDialog | Errand) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()


class Keeper(QObject):
    """Hours of review may pass without an Execute, which otherwise makes the backups."""

    # With the diagnostics. The same trouble is told only once.
    troubled = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._lane = session.new_lane()
        self._told: Sequence[Diagnostic] = ()
        self._timer = QTimer(self, interval=_LOOK_EVERY)
        self._timer.timeout.connect(self.look)
        self._timer.start()

    def look(self) -> None:
        folder = self._session.project.folder
        if not self._session.job and not self._lane.is_busy and backups.may_be_due(folder):
            self._lane.ask(partial(backups.keep_up, folder), self._tell, self._tell)

    def _tell(self, found: Sequence[Diagnostic]) -> None:
        if found and found != self._told:
            self.troubled.emit(found)
        self._told = found
