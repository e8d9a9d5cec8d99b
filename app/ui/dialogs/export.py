"""Export: which cards, as which records, in which format, and where to."""

from pathlib import Path

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLayout,
    QWidget,
)

from app.engine.marc.charsets import CHOICES
from app.engine.marc.formats import FORMATS, format_of
from app.ui import widgets
from app.ui.cards.page import CardsPage
from app.ui.dialogs.card_choice import CardChoice
from app.ui.dialogs.path_field import PathField
from app.workspace.export import MARC21_TABLE, Selection, charsets_for

Button = QDialogButtonBox.StandardButton
# Stands in a list of names for a file that the user chooses.
_OWN = "*"


class ExportDialog(QDialog):
    def __init__(self, cards: CardsPage, parent: QWidget) -> None:
        super().__init__(parent)
        project = cards.session.project
        self.cards = CardChoice(cards)
        self.setWindowTitle(self.tr("Export Records"))
        self.records = QComboBox()
        self.records.addItem("UNIMARC", "")
        self.records.addItem("MARC 21", MARC21_TABLE)
        self.records.addItem(self.tr("Converted by a table of my own"), _OWN)
        self.table_file = self._own_file(self.tr("Conversion table"), project.config)
        self.charset = QComboBox()
        self.charset_file = self._own_file(self.tr("CMAP table"), project.config)
        self.format = QComboBox()
        for known in FORMATS.values():
            self.format.addItem(f"{known.title} ({known.extensions[0]})", known.name)
        self._stem = project.folder.name
        self.file = PathField(
            project.folder.parent / f"{self._stem}.mrc",
            self.tr("File"),
            lambda path: QFileDialog.getSaveFileName(self, dir=str(path))[0],
        )
        self.file.setMinimumWidth(460)
        self._notice = widgets.label(quiet=True)
        self.buttons = widgets.button_box(Button.Ok | Button.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        form = self._form = QFormLayout(self)
        form.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        form.addRow(self.tr("&Cards:"), self.cards)
        form.addRow(self.tr("&Records as:"), self.records)
        form.addRow(self.tr("&Table:"), self.table_file)
        form.addRow(self.tr("F&ormat:"), self.format)
        form.addRow(self.tr("Character &set:"), self.charset)
        form.addRow(self.tr("C&MAP table:"), self.charset_file)
        form.addRow(self.tr("&File:"), self.file)
        form.addRow("", self._notice)
        advice = self.tr(
            "The project is executed first. Cross-references, and cards that have no record, "
            "are listed in files beside this one."
        )
        form.addRow("", widgets.label(advice, quiet=True, wrap=True))
        form.addRow(self.buttons)
        self.format.currentIndexChanged.connect(self._follow_format)
        self.file.edit.textChanged.connect(self._follow_file)
        self.records.currentIndexChanged.connect(self._follow_records)
        self.charset.currentIndexChanged.connect(self._show_state)
        for own in (self.table_file, self.charset_file):
            own.edit.textChanged.connect(self._show_state)
        self._offer_charsets()

    def _own_file(self, name: str, folder: Path) -> PathField:
        def browse(path: Path) -> str:
            return QFileDialog.getOpenFileName(self, name, str(path if path.name else folder))[0]

        field = PathField(folder, name, browse)
        field.edit.clear()
        return field

    @property
    def choice(self) -> tuple[Path, str, Selection, str, str]:
        """The arguments of `Session.export`."""
        selection = self.cards.selection
        encoding = _chosen(self.charset, self.charset_file)
        table = _chosen(self.records, self.table_file)
        return self.file.path, str(self.format.currentData()), selection, encoding, table

    def _follow_records(self) -> None:
        """Each kind is offered a file of its own, so that one export does not replace another."""
        tails = {"": "", MARC21_TABLE: "-marc21", _OWN: "-converted"}
        stems = {kind: self._stem + tail for kind, tail in tails.items()}
        if (path := self.file.path).stem in stems.values():
            self.file.edit.setText(str(path.with_stem(stems[self.records.currentData()])))
        self._offer_charsets()

    def _follow_format(self) -> None:
        path, name = self.file.path, self.format.currentData()
        if path.name and path.suffix.lower() not in FORMATS[name].extensions:
            self.file.edit.setText(str(path.with_suffix(FORMATS[name].extensions[0])))
        self._offer_charsets()

    def _follow_file(self) -> None:
        path, named = self.file.path, format_of(self.file.path)
        # Some formats share an ending.
        if named and path.suffix.lower() not in FORMATS[self.format.currentData()].extensions:
            self.format.setCurrentIndex(self.format.findData(named.name))
        self._show_state()

    def _offer_charsets(self) -> None:
        chosen, before = FORMATS[self.format.currentData()], self.charset.currentData()
        choices = charsets_for(chosen)
        if len(choices) == len(CHOICES):
            choices.append((_OWN, self.tr("A CMAP table of my own")))
        if chosen.name == "iso2709" and not self.records.currentData():
            choices.insert(0, ("", self.tr("As the project makes them (usually UTF-8)")))
        self.charset.clear()
        for name, title in choices:
            self.charset.addItem(title, name)
        self.charset.setCurrentIndex(max(self.charset.findData(before), 0))
        self.charset.setEnabled(len(choices) > 1)
        self._show_state()

    def _show_state(self) -> None:
        path = self.file.path
        exists, is_complete = path.is_file(), bool(path.name)
        notices = [self.tr("This file exists, and will be replaced.")] if exists else []
        for box, own in ((self.records, self.table_file), (self.charset, self.charset_file)):
            self._form.setRowVisible(own, box.currentData() == _OWN)
            if box.currentData() == _OWN and not own.path.is_file():
                is_complete = False
                notices = [self.tr("Choose the file that holds your table.")]
        self._notice.setText(" ".join(notices))
        button = self.buttons.button(Button.Ok)
        button.setText(self.tr("Replace") if exists else self.tr("Export"))
        button.setEnabled(is_complete)


def _chosen(box: QComboBox, own: PathField) -> str:
    return str(own.path.absolute() if box.currentData() == _OWN else box.currentData())
