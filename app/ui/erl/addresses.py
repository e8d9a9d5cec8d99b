"""Shortening the addresses that have more parts than the profile has fields for."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHBoxLayout, QListWidget, QPlainTextEdit, QVBoxLayout, QWidget

from app.engine.erl.conversion import Address, parts_of
from app.ui import theme, widgets

_MOST_QUOTED = 200


class AddressPane(QWidget):
    def __init__(self) -> None:
        super().__init__()
        # They outlast a conversion, so that one that failed costs no typing.
        self.edits: dict[Address, str] = {}
        self._addresses: Sequence[Address] = ()
        self.list = QListWidget()
        self.list.setUniformItemSizes(True)
        self.text = QPlainTextEdit(tabChangesFocus=True)
        self._title = widgets.label(quiet=True, wrap=True)
        self.verdict = widgets.label(wrap=True)
        right = QVBoxLayout()
        right.addWidget(widgets.titled(self.tr("Address, one field a line"), self.text), 1)
        right.addWidget(self.verdict)
        right.addWidget(self._title)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(widgets.titled(self.tr("Addresses with too many fields"), self.list), 2)
        row.addLayout(right, 3)
        self.list.currentRowChanged.connect(self._show)
        self.text.textChanged.connect(self._take)

    def offer(self, addresses: Sequence[Address]) -> None:
        self._addresses = ()
        self.list.clear()
        self._addresses = addresses
        caption = self.tr("Record {0}: {1}")
        self.list.addItems([caption.format(each.number, each.parts[0]) for each in addresses])
        self.list.setCurrentRow(0)

    def _show(self, row: int) -> None:
        if 0 <= row < len(self._addresses):
            address = self._addresses[row]
            self._title.setText(address.title[:_MOST_QUOTED])
            self.text.setPlainText(self.edits.get(address, address.text))

    def _take(self) -> None:
        if not self._addresses:
            return
        address, text = self._addresses[self.list.currentRow()], self.text.toPlainText()
        parts = parts_of(text)
        if parts == address.parts:
            self.edits.pop(address, None)
        else:
            self.edits[address] = text
        if len(parts) > address.fields:
            verdict = self.tr("It has {0} lines. Only the first {1} will be written.")
        elif any(len(part) > address.width for part in parts):
            verdict = self.tr("A line is too long, and will be cut after {2} characters.")
        else:
            verdict = ""
        self.verdict.setText(
            verdict.format(len(parts), address.fields, address.width) or self.tr("It fits.")
        )
        self.list.currentItem().setIcon(theme.icon("alert-outline" if verdict else "check"))
