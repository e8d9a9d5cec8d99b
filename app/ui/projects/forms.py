"""Parts that the wizard and the dialogs for a project share. Each is checked as it is typed."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QComboBox,
    QFileDialog,
    QFormLayout,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from app.engine import textfile
from app.engine.diagnostics import Diagnostic, FacitError
from app.engine.language.settings import Setting
from app.engine.marc import charsets
from app.ui import preferences, theme, widgets
from app.ui.dialogs.path_field import PathField, documents_folder
from app.workspace.projects import creation, library

_PLACE = "projects/place"
_OF_RECORDS = {name: dict(charsets.CHOICES)[name] for name in ("marc-8", "iso5426")}


def wording(diagnostics: Sequence[Diagnostic]) -> str:
    return "\n".join(
        ": ".join(filter(None, (Path(found.place).name, found.text))) for found in diagnostics[:3]
    )


def usual_place() -> Path:
    """Where the user last put a project."""
    last = Path(preferences.text(_PLACE))
    return last if last.is_absolute() and last.is_dir() else documents_folder()


def text_preview(name: str) -> QPlainTextEdit:
    view = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
    view.setAccessibleName(name)
    view.setFont(theme.fixed_font())
    view.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
    return view


class Remark(QLabel):
    """Quiet help, or a fault in its place."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.fault = ""

    def say(self, text: str = "", *, fault: str = "") -> None:
        self.fault = fault
        self.setText(f"⚠ {fault}" if fault else text)
        self._colour()

    def _colour(self) -> None:
        palette, role = self.palette(), QPalette.ColorRole.WindowText
        colour = (theme.Tone.BAD if self.fault else theme.Tone.QUIET).colour
        if palette.color(role) != colour:
            palette.setColor(role, colour)
            self.setPalette(palette)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._colour()
        super().changeEvent(event)


class EncodingBox(QComboBox):
    """For files that are not Unicode. "" has the encoding guessed."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(self.tr("Encoding"))
        self.addItem(self.tr("Automatic"), "")
        for name, title in textfile.CHOICES:
            self.addItem(title, name)

    @property
    def encoding(self) -> str:
        return str(self.currentData())

    def offer_for_records(self, are_records: bool) -> None:
        """MARC's own character sets fit only files of records."""
        for name, title in _OF_RECORDS.items():
            if are_records and self.findData(name) < 0:
                self.addItem(title, name)
            elif not are_records and name != self.encoding:
                self.removeItem(self.findData(name))

    def choose(self, encoding: str) -> None:
        if self.findData(encoding) < 0:
            self.addItem(encoding_title(encoding), encoding)
        self.setCurrentIndex(self.findData(encoding))


def encoding_title(name: str) -> str:
    return (dict(textfile.CHOICES) | _OF_RECORDS).get(name, name)


class PlaceForm(QWidget):
    """A new project's name and folder."""

    changed = Signal()

    def __init__(self, title: str, place: Path, original: Path | None = None) -> None:
        """The project may not lie within `original`."""
        super().__init__()
        self._original = original
        self.name = QLineEdit(creation.unused_title(title, place))
        self.name.selectAll()
        self.place = PathField(
            place,
            self.tr("Folder"),
            lambda path: QFileDialog.getExistingDirectory(self, dir=str(path)),
        )
        self.remark = Remark()
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(self.tr("Na&me:"), self.name)
        form.addRow(self.tr("In f&older:"), self.place)
        form.addRow("", self.remark)
        for edit in (self.name, self.place.edit):
            edit.textChanged.connect(self.check)
        self.check()

    @property
    def title(self) -> str:
        return " ".join(self.name.text().split())

    @property
    def folder(self) -> Path:
        return self.place.path / creation.folder_name(self.title)

    @property
    def is_sound(self) -> bool:
        return not self.remark.fault

    def check(self) -> None:
        try:
            creation.check_place(self.folder)
            if self._original:
                creation.check_outside(self.folder, self._original)
        except FacitError as error:
            self.remark.say(fault=error.diagnostics[0].text)
        # This is how pathlib refuses "~name" where there is no such user.
        except RuntimeError:
            self.remark.say(fault=self.tr("Give the folder's whole path, or browse for it."))
        else:
            self.remark.say(self.tr("The project will be kept in {0}").format(self.folder))
        if not self.title:
            self.remark.say(fault=self.tr("Give the project a name."))
        self.changed.emit()

    def remember(self) -> None:
        preferences.save(_PLACE, str(self.place.path))


class LibraryForm(QWidget):
    """One line for each value of a library.ctl."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.edits: dict[str, QLineEdit] = {}
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(0)

    def show_settings(self, settings: Mapping[str, Setting], values: Mapping[str, str]) -> None:
        """`values` stand in for the file's own."""
        self.edits = {}
        while self._form.rowCount():
            self._form.removeRow(0)
        for name, setting in settings.items():
            self._add(name, values.get(name, setting.value), setting.symbol.help)
        if not settings:
            self._form.addRow(widgets.label(self.tr("There are no values to set."), quiet=True))
        self.changed.emit()

    def _add(self, name: str, value: str, comment: str) -> None:
        advice = comment[:1].upper() + comment[1:]
        edit = self.edits[name] = QLineEdit(value)
        edit.setAccessibleDescription(advice)
        remark = Remark()
        remark.setContentsMargins(0, 2, 0, 12)

        def check() -> None:
            remark.say(advice, fault=library.fault(name, edit.text().strip()))
            self.changed.emit()

        words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
        edit.setAccessibleName(words)
        self._form.addRow(f"{words}:", edit)
        self._form.addRow("", remark)
        edit.textChanged.connect(check)
        check()

    @property
    def values(self) -> dict[str, str]:
        return {name: edit.text().strip() for name, edit in self.edits.items()}

    @property
    def is_sound(self) -> bool:
        return not any(library.fault(name, value) for name, value in self.values.items())
