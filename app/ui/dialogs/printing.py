"""Print with a Format: which cards, in which format and order, and into which file."""

import os
from functools import partial

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLayout,
    QWidget,
)

from app.engine import atomic
from app.engine.isis import printout
from app.ui import widgets
from app.ui.cards import pdf
from app.ui.cards.page import CardsPage
from app.ui.dialogs import settings
from app.ui.dialogs.card_choice import CardChoice
from app.ui.dialogs.path_field import PathField
from app.workspace import execution
from app.workspace.isis.displays import formats, printing

Button = QDialogButtonBox.StandardButton


class PrintDialog(QDialog):
    def __init__(self, cards: CardsPage, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Print with a Format"))
        self._session = cards.session
        project = self._session.project
        self.cards = CardChoice(cards)
        self.format, self.sort, self.shape, self.kind = (QComboBox() for _ in range(4))
        self.sort.addItem(self.tr("As in the sources"), "")
        for name in formats.listed(project):
            self.format.addItem(name, name)
            self.sort.addItem(self.tr("By the text of {0}").format(name), name)
        self.format.setCurrentIndex(max(self.format.findData(cards.viewer.display.format), 0))
        self.shape.addItem(self.tr("A running list"), False)
        card = self.tr("One record a card ({0} by {1} mm)")
        self.shape.addItem(card.format(printout.CARD_WIDTH, printout.CARD_HEIGHT), True)
        self.kind.addItem(self.tr("PDF (.pdf)"), printing.PDF)
        self.kind.addItem(self.tr("Web page (.html)"), printing.HTML)
        self.kind.addItem(self.tr("Plain text (.txt)"), printing.TEXT)
        self.file = PathField(
            project.folder.parent / f"{project.folder.name}{printing.PDF}",
            self.tr("File"),
            lambda path: QFileDialog.getSaveFileName(self, dir=str(path))[0],
        )
        self.file.setMinimumWidth(460)
        self.notice = widgets.label(quiet=True)
        self.buttons = widgets.button_box(Button.Ok | Button.Cancel)
        self._lay_out()
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.accepted.connect(self._print)
        self.kind.currentIndexChanged.connect(self._follow_kind)
        self.file.edit.textChanged.connect(self._follow_file)
        self._follow_file()

    def _lay_out(self) -> None:
        form = QFormLayout(self)
        form.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        form.addRow(self.tr("&Cards:"), self.cards)
        form.addRow(self.tr("F&ormat:"), self.format)
        form.addRow(self.tr("O&rder:"), self.sort)
        form.addRow(self.tr("&Layout:"), self.shape)
        form.addRow(self.tr("&Save as:"), self.kind)
        form.addRow(self.tr("&File:"), self.file)
        form.addRow("", self.notice)
        form.addRow("", widgets.label(self.tr("The project is executed first."), quiet=True))
        form.addRow(self.buttons)

    def _follow_kind(self) -> None:
        path, ending = self.file.path, self.kind.currentData()
        if path.name and printing.kind_of(path) != ending:
            self.file.edit.setText(str(path.with_suffix(ending)))

    def _follow_file(self) -> None:
        path = self.file.path
        if kind := printing.kind_of(path):
            self.kind.setCurrentIndex(self.kind.findData(kind))
        exists = bool(kind) and os.path.isfile(path)  # noqa: PTH113 - never raises
        if not self.format.count():
            notice = self.tr("The project has no format. Make a .pft file on the Files page.")
        elif not kind:
            notice = self.tr("The file's name must end in .pdf, .html or .txt.")
        else:
            notice = self.tr("This file exists, and will be replaced.") if exists else ""
        self.notice.setText(notice)
        button = self.buttons.button(Button.Ok)
        button.setText(self.tr("Replace") if exists else self.tr("Print"))
        button.setEnabled(bool(kind and self.format.count()))

    def _print(self) -> None:
        session, path = self._session, self.file.path.absolute()
        order = printing.Order(
            self.format.currentData(),
            path,
            self.cards.selection,
            self.sort.currentData(),
            self.shape.currentData(),
        )

        def end() -> None:
            atomic.sweep(path.parent)
            session.cards_changed.emit()

        if session.save_all():
            work = partial(
                execution.execute_before,
                partial(printing.print_records, session.project, order, pdf=pdf.write),
                session.project,
                jobs=settings.jobs(),
                scheduler=settings.scheduler(),
            )
            session.start(self.tr("Print"), work, ended=end)
