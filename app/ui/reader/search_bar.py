"""What narrows the list of records."""

import re

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QWidget

from app.ui import widgets
from app.workspace.reader.index import Mark, Query

_FIELD = re.compile(r"(.*?)\s*(?:\$(.?))?")


class SearchBar(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.words = QLineEdit(placeholderText=self.tr("Search"), clearButtonEnabled=True)
        self.words.setAccessibleName(self.tr("Search"))
        self.field = QLineEdit(placeholderText=self.tr("In any tag"), clearButtonEnabled=True)
        self.field.setAccessibleName(self.tr("Tag to search in"))
        self.field.setToolTip(widgets.tooltip(self.tr("A tag such as 200, or a subfield: 200$a")))
        self.field.setFixedWidth(16 * self.fontMetrics().averageCharWidth())
        self.marks = QComboBox()
        self.marks.setAccessibleName(self.tr("Which records"))
        self.marks.addItem(self.tr("All records"), +Mark.NONE)
        self.marks.addItem(self.tr("With any remark"), +Mark.INVALID)
        self.marks.addItem(self.tr("Warnings or worse"), +Mark.WARNING)
        self.marks.addItem(self.tr("Unreadable"), +Mark.UNREADABLE)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.words, 1)
        row.addWidget(self.field)
        row.addWidget(self.marks)
        self.setFocusProxy(self.words)
        self._pause = QTimer(self, singleShot=True, interval=200)
        self._pause.timeout.connect(self.changed)
        for signal in (self.words.textChanged, self.field.textChanged, self.marks.activated):
            signal.connect(self._wait)

    def _wait(self) -> None:
        self._pause.start()

    @property
    def query(self) -> Query:
        found = _FIELD.fullmatch(self.field.text().strip())
        tag, code = found.groups() if found else ("", None)
        return Query(
            self.words.text().strip(), tag, code if tag else None, self.marks.currentData()
        )

    def show_field(self, tag: str = "", code: str | None = None) -> None:
        """All records with this field, or else all records."""
        self.words.clear()
        self.field.setText(tag if code is None else f"{tag}${code}")
        self.marks.setCurrentIndex(0)
        self._pause.stop()
        self.changed.emit()
