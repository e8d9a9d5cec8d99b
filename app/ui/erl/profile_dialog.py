"""The editor of a profile that belongs to no project."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMessageBox, QVBoxLayout, QWidget

from app.engine import paths
from app.engine.diagnostics import FacitError
from app.engine.erl.stage import LANGUAGE
from app.ui import widgets
from app.ui.editor.bars import StatusStrip
from app.ui.editor.editor import Editor
from app.ui.lane import Lane
from app.workspace.editing.analysis import Insight
from app.workspace.editing.documents import Document
from app.workspace.erl import profiles

Button = QDialogButtonBox.StandardButton
_DELAY = 50


class ProfileDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self.setWindowTitle(self.tr("Profile {0}").format(paths.readable(document.path.name)))
        self.resize(900, 640)
        self.editor = Editor()
        self.editor.setAccessibleName(self.tr("Text of the profile"))
        self.editor.setPlainText(document.text)
        self.editor.learn(Insight(LANGUAGE.name))
        buttons = widgets.button_box(Button.Save | Button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        # Tab indents in the editor, so it cannot lead to the button.
        buttons.button(Button.Save).setShortcut("Ctrl+S")
        for title, command, key in (
            (self.tr("Next Problem"), partial(self.editor.go_to_problem, 1), "F8"),
            (self.tr("Previous Problem"), partial(self.editor.go_to_problem, -1), "Shift+F8"),
            (self.tr("Complete"), partial(self.editor.complete), "Ctrl+Space"),
        ):
            self.addAction(widgets.action(self, title, command, key))
        column = QVBoxLayout(self)
        strip = StatusStrip(self.editor)
        strip.set_form(document.form)
        for part in (self.editor, strip, buttons):
            column.addWidget(part, part is self.editor)
        self._lane = Lane(self)
        self._pause = QTimer(self, singleShot=True, interval=_DELAY)
        self._pause.timeout.connect(self._check)
        self.editor.textChanged.connect(self._pause.start)
        self._pause.start()

    def _check(self) -> None:
        text = self.editor.text
        self._lane.ask(
            partial(profiles.examine, self._document.path, text),
            lambda insight: self.editor.learn(insight) if text == self.editor.text else None,
            self.editor.set_diagnostics,
        )

    def accept(self) -> None:
        try:
            profiles.save(self._document, self.editor.text)
        except FacitError as error:
            widgets.show_errors(self, self.tr("The profile was not saved."), error.diagnostics)
        else:
            super().accept()

    def reject(self) -> None:
        question = self.tr("Discard your changes to the profile?")
        if self.editor.text == self._document.text or may_discard(self, question):
            super().reject()

    def done(self, result: int) -> None:
        self._pause.stop()
        self._lane.close()
        super().done(result)


def may_discard(dialog: QDialog, question: str) -> bool:
    answers = QMessageBox.StandardButton
    choices = answers.Discard | answers.Cancel
    answer = QMessageBox.question(dialog, dialog.windowTitle(), question, choices, answers.Cancel)
    return answer == answers.Discard
