"""Export: which cards, in which format, and where to."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QWidget,
)

from app.engine import batches
from app.engine.marc.formats import FORMATS, format_of
from app.ui import widgets
from app.ui.cards.page import CardsPage
from app.ui.dialogs.path_field import PathField
from app.workspace.export import Selection
from app.workspace.index import Query
from app.workspace.outcome import Status

Button = QDialogButtonBox.StandardButton
# More are chosen by the list's filters, which need no ID for each card.
_MOST_SELECTED = 20_000


class ExportDialog(QDialog):
    def __init__(self, cards: CardsPage, parent: QWidget) -> None:
        super().__init__(parent)
        self._page, project = cards, cards.session.project
        self.cards = self._card_choices()
        self.setWindowTitle(self.tr("Export Records"))
        self.setMinimumWidth(560)
        self.format = QComboBox()
        for known in FORMATS.values():
            self.format.addItem(f"{known.title} ({known.extensions[0]})", known.name)
        self.file = PathField(
            project.folder.parent / f"{project.folder.name}.mrc",
            self.tr("File"),
            lambda path: QFileDialog.getSaveFileName(self, dir=str(path))[0],
        )
        self._notice = widgets.label(quiet=True, wrap=True)
        self.buttons = widgets.button_box(Button.Ok | Button.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(self.tr("&Cards:"), self.cards)
        form.addRow(self.tr("F&ormat:"), self.format)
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
        self._follow_file()

    def _card_choices(self) -> QComboBox:
        page, box = self._page, QComboBox()
        self._selections: list[Callable[[], Selection]] = []

        def offer(title: str, selection: Callable[[], Selection]) -> None:
            box.addItem(title)
            self._selections.append(selection)

        offer(self.tr("All"), Selection)
        offer(self.tr("Only those that are OK"), lambda: Selection(Query(status=Status.OK.value)))
        if page.query != page.query.widened():
            title = self.tr("Those that the list's filters show ({0:,})")
            offer(title.format(page.model.rowCount()), lambda: Selection(page.query))
        if 0 < len(numbers := page.selected_numbers) <= _MOST_SELECTED:
            title = self.tr("Those that are selected in the list ({0:,})")
            offer(title.format(len(numbers)), partial(self._selected, numbers))
        return box

    def _selected(self, numbers: Sequence[int]) -> Selection:
        """By ID, since a build gives cards new numbers."""
        pages = map(self._page.session.index.rows, batches.chunked(numbers, 500))
        return Selection(ids=[row.id for rows in pages for row in rows.values()])

    @property
    def choice(self) -> tuple[Path, str, Selection]:
        selection = self._selections[self.cards.currentIndex()]()
        return self.file.path, str(self.format.currentData()), selection

    def _follow_format(self) -> None:
        path, name = self.file.path, self.format.currentData()
        if path.name and path.suffix.lower() not in FORMATS[name].extensions:
            self.file.edit.setText(str(path.with_suffix(FORMATS[name].extensions[0])))

    def _follow_file(self) -> None:
        path = self.file.path
        if named := format_of(path):
            self.format.setCurrentIndex(self.format.findData(named.name))
        exists = path.is_file()
        self._notice.setText(self.tr("This file exists, and will be replaced.") if exists else "")
        button = self.buttons.button(Button.Ok)
        button.setText(self.tr("Replace") if exists else self.tr("Export"))
        button.setEnabled(bool(path.name))
