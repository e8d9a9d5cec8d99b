"""The search box and the filters above the list of cards."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QWidget

from app.ui import theme
from app.ui.cards import statuses
from app.workspace.index import Facet, Query
from app.workspace.outcome import Status

# In milliseconds after a key.
_PAUSE = 120
_MOST_CHOICES = 500
_WIDEST_LIST = 700


class FilterBar(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._query = Query()
        self._counts: Mapping[Facet, Mapping[str, int]] = {}
        self.search = QLineEdit(clearButtonEnabled=True)
        self.search.setPlaceholderText(self.tr("Search the cards' text"))
        self.search.setAccessibleName(self.search.placeholderText())
        self.search.addAction(theme.icon("magnify"), QLineEdit.ActionPosition.LeadingPosition)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self.changed)
        self.search.textChanged.connect(lambda: self._pause.start())
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.search, 2)
        # By the attribute of `Query` that each sets: what it counts, its name, its first choice.
        self._kinds = {
            "status": (Facet.STATUS, self.tr("Status"), self.tr("Any status")),
            "cause": (Facet.CAUSE, self.tr("Problem"), self.tr("Any problem")),
            "grammar": (Facet.GRAMMAR, self.tr("Grammar"), self.tr("Any grammar")),
            "drawer": (Facet.DRAWER, self.tr("Drawer"), self.tr("Any drawer")),
            "with_field": (Facet.FIELD, self.tr("Has the field"), self.tr("Has field…")),
            "without_field": (Facet.FIELD, self.tr("Lacks the field"), self.tr("Lacks field…")),
        }
        self.boxes = {name: self._box(name) for name in self._kinds}
        for box in self.boxes.values():
            row.addWidget(box, 1)
        self._fill()

    def _box(self, name: str) -> QComboBox:
        box = QComboBox(maxVisibleItems=20, minimumContentsLength=5)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setAccessibleName(self._kinds[name][1])
        box.view().setTextElideMode(Qt.TextElideMode.ElideRight)
        box.activated.connect(lambda: self._choose(name))
        return box

    @property
    def query(self) -> Query:
        return replace(self._query, words=self.search.text())

    def show_query(self, query: Query) -> None:
        """Does not emit `changed`."""
        self._query = query
        self.search.setText(query.words)
        self._pause.stop()
        self._fill()

    def show_counts(self, counts: Mapping[Facet, Mapping[str, int]]) -> None:
        if counts != self._counts:
            self._counts = counts
            self._fill()

    def _choose(self, name: str) -> None:
        choice: dict[str, Any] = {name: self.boxes[name].currentData()}
        self._query = replace(self._query, **choice)
        self._stress(self.boxes[name])
        self.changed.emit()

    def _stress(self, box: QComboBox) -> None:
        box.setFont(theme.heading_font() if box.currentIndex() > 0 else self.font())
        box.view().setFont(self.font())

    def _fill(self) -> None:
        for name, box in self.boxes.items():
            chosen = getattr(self._query, name)
            box.clear()
            box.addItem(self._kinds[name][2], "")
            for value, cards in self._choices(name, chosen).items():
                # The index counts the cards that have a field, and not those with one value of it.
                is_narrowed = name == "with_field" and value == (self._query.field_value or [""])[0]
                count = "" if is_narrowed else f" ({cards:,})"
                box.addItem(self._title(name, value) + count, value)
            box.setCurrentIndex(box.findData(chosen))
            widest = box.view().sizeHintForColumn(0) + 40
            box.view().setMinimumWidth(min(widest, _WIDEST_LIST))
            self._stress(box)

    def _choices(self, name: str, chosen: str) -> dict[str, int]:
        facet = self._kinds[name][0]
        counts = self._counts.get(facet, {})
        values = list(counts)[:_MOST_CHOICES]
        if facet is Facet.STATUS:
            values = [status.value for status in Status]
        elif facet is not Facet.CAUSE:
            values.sort(key=str.casefold)
        # A filter that no card fits any longer stays in sight, since it still narrows the list.
        choices = {value: counts.get(value, 0) for value in (*values, chosen) if value}
        if name == "without_field":
            total = sum(self._counts.get(Facet.STATUS, {}).values())
            return {value: total - cards for value, cards in choices.items()}
        return choices

    def _title(self, name: str, value: str) -> str:
        if name == "status":
            return statuses.title(Status(value))
        if name == "with_field" and (pair := self._query.field_value) and pair[0] == value:
            return self.tr("{0} is “{1}”").format(*pair)
        forms = {"with_field": self.tr("Has {0}"), "without_field": self.tr("Lacks {0}")}
        return forms.get(name, "{0}").format(value)
