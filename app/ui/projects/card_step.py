"""The wizard's step that takes the cards, and shows how they will be read."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QCoreApplication, Qt, QTimer
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QVBoxLayout,
    QWizardPage,
)

from app.engine.diagnostics import Diagnostic
from app.engine.marc.formats import READABLE
from app.engine.sources import pictures as picture_files
from app.engine.wording import count
from app.ui import widgets
from app.ui.cards.image_view import ImageView
from app.ui.lane import Lane
from app.ui.projects import forms
from app.workspace.first_look import Look
from app.workspace.viewer import pictures
from app.workspace.viewer.pictures import Picture

# More characters than anyone could type on both sides of a card.
_SUSPICIOUS_LENGTH = 5000


def card_filters() -> str:
    """For a file dialog. All files come first, since text files have endings of every sort."""
    endings = " ".join(f"*{ending}" for ending in picture_files.KIND.endings)
    filters = QCoreApplication.translate(
        "CardStep",
        "All files (*);;Text (*.txt);;Images and PDF ({0});;"
        "ALTO, hOCR and PAGE XML, with images (*.xml *.pxml *.alto *.hocr *.html {0});;"
        "Files of records ({1});;CDS/ISIS databases and exports (*.mst *.iso)",
    )
    records = {f"*{ending}" for known in READABLE.values() for ending in known.extensions}
    return filters.format(endings, " ".join(sorted(records)))


def dropped(event: QDropEvent) -> list[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]


def accept_as_copy(event: QDropEvent) -> None:
    """Accepted as a move, a drop would let a file manager delete the originals."""
    event.setDropAction(Qt.DropAction.CopyAction)
    event.accept()


class CardStep(QWizardPage):
    def __init__(self, lane: Lane, boundary: str) -> None:
        super().__init__()
        self.setTitle(self.tr("Your cards"))
        self.setSubTitle(
            self.tr("Choose text files, scans or folders, or drop them here. This can wait.")
        )
        self.setAcceptDrops(True)
        self.paths: list[Path] = []
        self.look: Look | None = None
        self._lane = lane
        self._pause = QTimer(self, singleShot=True, interval=200)
        self._pause.timeout.connect(self._ask)
        self.files = QListWidget()
        self.files.setUniformItemSizes(True)
        self.files.setAccessibleName(self.tr("Files and folders of cards"))
        self.files.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.files.setMaximumHeight(96)
        self.boundary = QLineEdit(boundary, placeholderText=self.tr("only a form feed ends a card"))
        self.encoding = forms.EncodingBox()
        self.verdict = widgets.label(wrap=True)
        self.remark = forms.Remark()
        self.first_card = forms.text_preview(self.tr("The first card"))
        self.accented = forms.text_preview(self.tr("Lines with accented letters"))
        self._accented_pane = widgets.titled(self.accented.accessibleName(), self.accented)
        self.picture = ImageView()
        self._picture_pane = widgets.titled(self.tr("One of the images"), self.picture)
        self._text_pane = widgets.titled(self.first_card.accessibleName(), self.first_card)
        self._lay_out()
        self.boundary.textChanged.connect(self._read_again)
        self.encoding.currentIndexChanged.connect(self._read_again)
        self._read_again()

    def _lay_out(self) -> None:
        remove = widgets.action(self, self.tr("Remove"), self._remove, icon="minus")
        remove.setEnabled(False)
        self.files.itemSelectionChanged.connect(
            lambda: remove.setEnabled(bool(self.files.selectedItems()))
        )
        buttons = QVBoxLayout()
        for command in (
            widgets.action(self, self.tr("Add Files…"), self._browse, icon="file-plus-outline"),
            widgets.action(
                self, self.tr("Add Folder…"), self._browse_folder, icon="folder-plus-outline"
            ),
            remove,
        ):
            buttons.addWidget(widgets.button_for(command))
        top = QHBoxLayout()
        top.addWidget(self.files, 1)
        top.addLayout(buttons)
        form = QFormLayout()
        form.addRow(self.tr("A card ends at a &line with only:"), self.boundary)
        form.addRow(self.tr("&Encoding, if not Unicode:"), self.encoding)
        previews = QHBoxLayout()
        previews.addWidget(self._picture_pane, 2)
        previews.addWidget(self._text_pane, 3)
        previews.addWidget(self._accented_pane, 2)
        column = QVBoxLayout(self)
        column.setSpacing(8)
        column.addLayout(top)
        column.addLayout(form)
        column.addWidget(self.verdict)
        column.addWidget(self.remark)
        column.addLayout(previews, 1)

    def add(self, paths: Sequence[Path]) -> None:
        self._set_paths(list(dict.fromkeys([*self.paths, *paths])))

    def _set_paths(self, paths: list[Path]) -> None:
        self.paths = paths
        self.files.clear()
        self.files.addItems([str(path) for path in paths])
        self._read_again()

    def _remove(self) -> None:
        rows = {index.row() for index in self.files.selectedIndexes()}
        self._set_paths([path for row, path in enumerate(self.paths) if row not in rows])

    def _browse(self) -> None:
        names, _ = QFileDialog.getOpenFileNames(self, self.tr("Add Cards"), filter=card_filters())
        self.add([Path(name) for name in names])

    def _browse_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, self.tr("Add a Folder of Cards")):
            self.add([Path(folder)])

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        accept_as_copy(event)
        self.add(dropped(event))

    def isComplete(self) -> bool:
        return not self.paths or self.look is not None

    def _read_again(self) -> None:
        self.look = None
        self._lane.forget()
        self._pause.start()
        self.remark.hide()
        self.verdict.setText(self.tr("Reading…") if self.paths else self.tr("No cards chosen yet."))
        if not self.paths:
            self.first_card.clear()
            self._accented_pane.hide()
            self._show_picture(None)
        self.completeChanged.emit()

    def _ask(self) -> None:
        if self.paths:
            boundary = self.boundary.text().strip()
            work = partial(pictures.illustrated_look, self.paths, boundary, self.encoding.encoding)
            self._lane.ask(work, self._show, self._show_failure)

    def _show_picture(self, picture: Picture | None) -> None:
        self.picture.show_picture(picture)
        self._picture_pane.setVisible(picture is not None)
        self._text_pane.setVisible(picture is None or bool(self.first_card.toPlainText()))

    def _show(self, found: tuple[Look, Picture | None]) -> None:
        look, picture = found
        self.look = look
        self.encoding.offer_for_records(look.are_records)
        pages = ", ".join(map(forms.encoding_title, look.code_pages))
        if look.unread_images and not look.sample:
            read = ""
        elif look.are_records and not pages:
            # Their reader finds the character set, and the first look is not told which.
            read = self.tr("They hold records. Check the accents in the text below.")
        elif not pages:
            read = self.tr("The text is Unicode.")
        elif self.encoding.encoding:
            read = self.tr("Read as {0}.").format(pages)
        else:
            read = self.tr("The encoding is guessed to be {0}.").format(pages)
        size = self.tr("{0} in {1}.").format(count(look.cards, "card"), count(look.files, "file"))
        unread = self.tr("OCR will read {0}.").format(count(look.unread_images, "image"))
        parts = [size, read, unread if look.unread_images else ""]
        self.verdict.setText(" ".join(filter(None, parts)))
        doubts = [forms.wording(look.warnings)]
        if look.longest > _SUSPICIOUS_LENGTH:
            doubts.append(self.tr("A card is very long. Check which line ends a card."))
        self._warn("\n".join(filter(None, doubts)))
        self.first_card.setPlainText(look.first_card)
        self._show_picture(picture)
        self.accented.setPlainText(look.accented)
        self._accented_pane.setVisible(bool(look.accented))
        self.completeChanged.emit()

    def _show_failure(self, diagnostics: Sequence[Diagnostic]) -> None:
        self.verdict.setText(self.tr("These files cannot be added."))
        self.first_card.clear()
        self._show_picture(None)
        self._warn(forms.wording(diagnostics))

    def _warn(self, text: str) -> None:
        self.remark.say(fault=text)
        self.remark.setVisible(bool(text))
