"""The chain that is being edited. Every change is saved at once, and can be undone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from app.engine.diagnostics import FacitError
from app.engine.make.dependency import Dependency
from app.ui.session import Session


@dataclass(frozen=True)
class _Version:
    stages: list[Dependency]
    # The ID of the stage to show with it.
    chosen: str


class History(QObject):
    # With the ID of the stage to show.
    changed = Signal(str)

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.plan = session.project.project_file()
        self.stack = QUndoStack(self)
        self._is_saving = False

    @property
    def stages(self) -> list[Dependency]:
        return list(self.plan.dependencies)

    def change(
        self, title: str, stages: Sequence[Dependency], was: str, chosen: str, typed_in: str = ""
    ) -> None:
        """Changes that follow each other with one `typed_in` are undone together."""
        before, after = _Version(self.stages, was), _Version(list(stages), chosen)
        if before.stages != after.stages:
            self.stack.push(_Change(self, title, before, after, typed_in))

    def take_back(self, typed_in: str) -> None:
        """Undo the run of typing that is going on there, if any, and leave nothing to redo."""
        last = self.stack.command(self.stack.index() - 1)
        if isinstance(last, _Change) and last.typed_in == typed_in:
            chosen = last.after.chosen
            self.change(last.text(), last.before.stages, chosen, chosen, typed_in)

    def reload(self) -> bool:
        """Whether something else has changed the chain. Undoing would then throw that away."""
        if self._is_saving:
            return False
        try:
            plan = self._session.project.project_file()
        except FacitError:
            # The survey meets the same error, and shows it.
            return False
        if plan == self.plan:
            return False
        self.plan = plan
        self.stack.clear()
        return True

    def save(self, version: _Version) -> bool:
        try:
            self._session.project.set_dependencies(version.stages, replacing=self.stages)
        except FacitError as error:
            self._session.failed.emit(self.tr("Saving the chain"), error.diagnostics)
            self.changed.emit(version.chosen)
            # Later, since reloading clears the stack that is running this very change.
            QTimer.singleShot(0, self, self._session.chain_changed.emit)
            return False
        self.plan = replace(self.plan, dependencies=version.stages)
        self.changed.emit(version.chosen)
        self._is_saving = True
        self._session.chain_changed.emit()
        self._is_saving = False
        return True


class _Change(QUndoCommand):
    def __init__(
        self, history: History, title: str, before: _Version, after: _Version, typed_in: str
    ) -> None:
        super().__init__(title)
        self._history = history
        self.before, self.after, self.typed_in = before, after, typed_in

    def id(self) -> int:
        return 1 if self.typed_in and not self.isObsolete() else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Change) or other.typed_in != self.typed_in:
            return False
        self.after = other.after
        self.setObsolete(self.after.stages == self.before.stages)
        return True

    def redo(self) -> None:
        self.setObsolete(not self._history.save(self.after))

    def undo(self) -> None:
        self._history.save(self.before)
