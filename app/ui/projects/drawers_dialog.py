"""Drawers: what was added to the project, and how its text is read."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QMessageBox,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from app.engine.diagnostics import FacitError
from app.ui import widgets
from app.ui.lane import Lane
from app.ui.projects import forms
from app.ui.session import Session
from app.workspace import drawers, first_look
from app.workspace.drawers import DrawerInfo
from app.workspace.index import Facet


class DrawersDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Drawers"))
        self.resize(780, 560)
        self._session, self._lane = session, Lane(self)
        self._drawers: list[DrawerInfo] = []
        self.list = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setAccessibleName(self.tr("Drawers"))
        tr = self.tr
        self.list.setHeaderLabels([tr("Drawer"), tr("Files"), tr("Cards"), tr("Encoding")])
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.list.header().setMinimumSectionSize(100)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.encoding = forms.EncodingBox()
        self.set_button = QPushButton(tr("&Set Encoding"), autoDefault=False)
        self.remove_button = QPushButton(tr("&Remove Drawer…"), autoDefault=False)
        self.preview = forms.text_preview(tr("Text in this encoding"))
        self.remark = forms.Remark()
        self._lay_out()
        self.list.currentItemChanged.connect(self._show_drawer)
        self.encoding.currentIndexChanged.connect(self._show_text)
        self.set_button.clicked.connect(self._set_encoding)
        self.remove_button.clicked.connect(self._confirm_removal)
        self.finished.connect(self.shut_down)
        self._fill(0)

    def _lay_out(self) -> None:
        label = QLabel(self.tr("&Encoding, if not Unicode:"))
        label.setBuddy(self.encoding)
        row = QHBoxLayout()
        for part in (label, self.encoding, self.set_button):
            row.addWidget(part)
        row.addStretch()
        row.addWidget(self.remove_button)
        close = widgets.button_box(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.setSpacing(10)
        column.addWidget(self.list, 1)
        column.addLayout(row)
        column.addWidget(widgets.titled(self.preview.accessibleName(), self.preview), 1)
        column.addWidget(self.remark)
        column.addWidget(close)

    def shut_down(self) -> None:
        self._lane.close()

    @property
    def _row(self) -> int:
        return self.list.currentIndex().row()

    def _fill(self, row: int) -> None:
        self.list.clear()
        self._drawers = drawers.listing(self._session.project)
        cards = self._session.index.counts(Facet.DRAWER)
        items = []
        for drawer in self._drawers:
            number = f"{cards[drawer.name]:,}" if drawer.name in cards else self.tr("not yet read")
            items.append(QTreeWidgetItem([drawer.name, f"{drawer.files:,}", number]))
            items[-1].setText(3, self._encoding_of(drawer))
        self.list.addTopLevelItems(items)
        for part in (self.encoding, self.set_button, self.remove_button):
            part.setEnabled(bool(items))
        if items:
            self.list.setCurrentItem(items[min(row, len(items) - 1)])
        else:
            self._lane.forget()
            self.preview.clear()
            self.remark.say(self.tr("There are no drawers. Choose Project > Add Cards."))

    def _encoding_of(self, drawer: DrawerInfo) -> str:
        if drawer.encoding:
            return forms.encoding_title(drawer.encoding)
        if drawer.guess:
            return self.tr("{0}, guessed").format(forms.encoding_title(drawer.guess))
        return self.tr("Unicode")

    def _show_drawer(self) -> None:
        if self._row >= 0:
            self.encoding.choose(self._drawers[self._row].encoding)
            self._show_text()

    def _show_text(self) -> None:
        drawer, encoding = self._drawers[self._row], self.encoding.encoding
        self.set_button.setEnabled(encoding != drawer.encoding)
        self.preview.clear()
        self._lane.ask(
            partial(first_look.glance, self._session.project, drawer.name, encoding),
            self._show_glance,
            lambda found: self.remark.say(fault=forms.wording(found)),
        )

    def _show_glance(self, found: tuple[str, bool]) -> None:
        excerpt, are_records = found
        self.encoding.offer_for_records(are_records)
        self.preview.setPlainText(excerpt)

    def _set_encoding(self) -> None:
        name = self._drawers[self._row].name
        try:
            drawers.set_encoding(self._session.project, name, self.encoding.encoding)
        except FacitError as error:
            self.remark.say(fault=forms.wording(error.diagnostics))
        else:
            self._changed(self.tr("The next Execute reads this drawer again."))

    def _confirm_removal(self) -> None:
        name = self._drawers[self._row].name
        question = self.tr(
            'Remove the drawer "{0}"?\n\nIts cards leave the project at the next Execute, and '
            "their IDs are not given again. Its files are moved to the project's folder kept."
        )
        box = QMessageBox(QMessageBox.Icon.Question, self.tr("Remove Drawer"), "", parent=self)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(question.format(name))
        remove = box.addButton(self.tr("Remove"), QMessageBox.ButtonRole.DestructiveRole)
        box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
        remove.clicked.connect(lambda: self._remove(name))
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()

    def _remove(self, name: str) -> None:
        try:
            kept = drawers.remove(self._session.project, name)
        except FacitError as error:
            self.remark.say(fault=forms.wording(error.diagnostics))
        else:
            self._changed(self.tr("Its files are kept in {0}. Execute again.").format(kept))

    def _changed(self, told: str) -> None:
        self._fill(self._row)
        self.remark.say(told)
        self._session.drawers_changed.emit()
