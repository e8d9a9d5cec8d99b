"""One open file: its editor, and how its text stands to the file on disk."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QVBoxLayout, QWidget

from app.engine import paths
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.make import projectfile
from app.ui import theme
from app.ui.editor.bars import Notice, StatusStrip
from app.ui.editor.editor import Editor
from app.ui.editor.find_bar import FindBar
from app.workspace import layout
from app.workspace.editing import documents
from app.workspace.editing.documents import Document
from app.workspace.project import Project

# A long text goes into the editor in pieces of this many characters, with the window alive between.
_PIECE = 20_000
# Above this length the text is copied out in a pause, not after each key.
_LONG = 300_000


class FileTab(QWidget):
    # The text, or whether it is saved, may be different.
    changed = Signal()
    saved = Signal()

    def __init__(self, project: Project, document: Document, draft: str | None = None) -> None:
        super().__init__()
        self._project = project
        self.document = document
        self.path = document.path
        self.name = paths.readable(self.path.name)
        self.is_work_file = self.path.is_relative_to(project.folder / layout.WORK)
        self._may_change = documents.may_change(project, self.path)
        self._stamp: tuple[int, ...] | None = None
        self._text = ""
        # How much of the text is in the editor, while it is being put there.
        self._loaded: int | None = None
        self._place: tuple[int, int] | None = None
        self.editor = Editor()
        self.editor.setAccessibleName(self.tr("Text of {0}").format(self.name))
        self.note, self.question = Notice(theme.Tone.ACCENT), Notice(theme.Tone.DOUBT)
        self.find_bar, self.strip = FindBar(self.editor), StatusStrip(self.editor)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for part in (self.note, self.question, self.editor, self.find_bar, self.strip):
            column.addWidget(part, part is self.editor)
        self.setFocusProxy(self.editor)
        self._loader = QTimer(self, singleShot=True, interval=0)
        self._loader.timeout.connect(self._load_piece)
        self._pause = QTimer(self, singleShot=True, interval=250)
        self._pause.timeout.connect(self._take_text)
        self.editor.textChanged.connect(self._on_typing)
        self._load(document.text if draft is None else draft)
        self._explain(is_restored=draft is not None)

    @property
    def text(self) -> str:
        if self._pause.isActive():
            self._take_text()
        return self._text

    @property
    def is_unsaved(self) -> bool:
        return self.text != self.document.text

    @property
    def is_settled(self) -> bool:
        """Whether the editor holds just the text that `changed` last told of."""
        return self._loaded is None and not self._pause.isActive()

    def go_to(self, line: int, column: int) -> None:
        if self._loaded is None:
            self.editor.go_to(line, column)
        else:
            self._place = line, column

    def save(self, *, overwrite: bool = False, as_utf8: bool = False) -> bool:
        """If it cannot be done unasked, the bar above the text says why."""
        document = documents.in_utf8(self.document) if as_utf8 else self.document
        try:
            self.document = documents.save(self._project, document, self.text, overwrite=overwrite)
        except documents.ChangedOnDiskError:
            self._ask_which()
        except documents.DamageError:
            text = self.tr(
                "Not saved yet. What is shown as � could not be read, and saving would lose it. "
                "The original will be copied to the folder “kept”."
            )
            self.question.say(text, {self.tr("Save Anyway"): partial(self.save, overwrite=True)})
        except FacitError as error:
            found = error.diagnostics[0]
            again = partial(self.save, overwrite=overwrite, as_utf8=True)
            choices = {self.tr("Save as UTF-8"): again} if found.code is Code.ENCODING else {}
            self.question.say(self.tr("Not saved. {0}").format(found.text), choices)
        else:
            self._agree_with_disk()
            self.saved.emit()
            return True
        return False

    def look_at_disk(self) -> None:
        stamp = documents.stamp(self.path)
        if stamp == self._stamp:
            return
        # Another program may hold the file for a moment. The next look tries again.
        with suppress(FacitError):
            digest = documents.digest_on_disk(self.path)
            self._stamp = stamp
            if not digest:
                text = self.tr("This file is no longer on disk.")
                self.question.say(text, {self.tr("Save It Again"): self.save})
            elif digest == self.document.digest:
                self.question.hide()
            elif self.is_unsaved:
                self._ask_which()
            else:
                self.reload()

    def reload(self) -> None:
        """Unless the file is long, Undo brings the earlier text back."""
        try:
            self.document = documents.read(self.path)
        except FacitError as error:
            text = self.tr("The file on disk cannot be shown. {0}")
            self.question.say(text.format(error.diagnostics[0].text))
            return
        cursor = self.editor.textCursor()
        place = cursor.blockNumber() + 1, cursor.positionInBlock() + 1
        if self._loaded is None and len(self.text) + len(self.document.text) < _LONG:
            scrolled = self.editor.verticalScrollBar().value()
            cursor.select(QTextCursor.SelectionType.Document)
            cursor.insertText(self.document.text)
            self.editor.go_to(*place)
            self.editor.verticalScrollBar().setValue(scrolled)
        else:
            self._place = place
            self._load(self.document.text)
        self._agree_with_disk()

    def _agree_with_disk(self) -> None:
        self.question.hide()
        self._explain()
        self.changed.emit()

    def _ask_which(self) -> None:
        text = self.tr("This file was changed on disk, and you have changed it here too.")
        choices: dict[str, Callable[[], object]] = {
            self.tr("Load from Disk"): self.reload,
            self.tr("Save Mine"): partial(self.save, overwrite=True),
        }
        self.question.say(text, choices)

    def _explain(self, *, is_restored: bool = False) -> None:
        self.strip.set_form(self.document.form)
        if is_restored:
            text = self.tr("This text was not saved last time. It has been restored.")
            self.note.say(text, {self.tr("Save"): self.save, self.tr("Discard"): self._discard})
        elif not self._may_change:
            self.note.say(self.tr("This file can be read here, but not changed."))
        elif self.document.is_lossy:
            self.note.say(self.tr("Some of this file could not be read as text. It is shown as �."))
        elif self.path == self._project.folder / projectfile.NAME:
            text = self.tr("Execute writes this file anew. Change the stages on the Chain page.")
            self.note.say(text)
        elif self.is_work_file:
            self.note.say(self.tr("A stage made this file. A change here may not last."))
        else:
            self.note.hide()

    def _discard(self) -> None:
        if documents.stamp(self.path):
            self.reload()
        else:
            self.document = replace(self.document, text=self.text)
            self.changed.emit()

    def _load(self, text: str) -> None:
        self._text, self._loaded = text, 0
        self._pause.stop()
        self.editor.setReadOnly(True)
        self.editor.setUndoRedoEnabled(False)
        self.editor.clear()
        self._load_piece()

    def _load_piece(self) -> None:
        start = self._loaded or 0
        end = self._text.find("\n", start + _PIECE) + 1 or len(self._text)
        cursor = QTextCursor(self.editor.document())
        cursor.movePosition(QTextCursor.MoveOperation.End)
        cursor.insertText(self._text[start:end])
        if not start:
            self.editor.moveCursor(QTextCursor.MoveOperation.Start)
        self._loaded = end if end < len(self._text) else None
        if self._loaded:
            self._loader.start()
            return
        self._loader.stop()
        self.editor.setUndoRedoEnabled(True)
        self.editor.setReadOnly(not self._may_change)
        if self._place:
            self.editor.go_to(*self._place)
            self._place = None
        self.changed.emit()

    def _on_typing(self) -> None:
        if self._loaded is not None:
            return
        if self.editor.document().characterCount() < _LONG:
            self._take_text()
        elif not self._pause.isActive():
            self._pause.start()

    def _take_text(self) -> None:
        self._pause.stop()
        self._text = self.editor.text
        self.changed.emit()
