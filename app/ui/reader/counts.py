"""How often each field and subfield occurs in the whole file."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from app.engine.marc.definitions import Definitions
from app.ui import widgets
from app.ui.cards.model import Role
from app.ui.cards.panes import readable
from app.workspace.reader.index import Count

_NAME, _RECORDS, _OCCURRENCES = 1, 2, 3
# A damaged file can have any number of tags.
_MOST_SHOWN = 4000


class CountsView(QWidget):
    # With a `Count`.
    opened = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._counts: Sequence[Count] = ()
        self.tree = QTreeWidget()
        self.tree.setUniformRowHeights(True)
        self.tree.setAlternatingRowColors(True)
        self.tree.setExpandsOnDoubleClick(False)
        self.tree.setAccessibleName(self.tr("Field counts"))
        titles = self.tr("Tag"), self.tr("Name"), self.tr("Records"), self.tr("Occurrences")
        self.tree.setHeaderLabels(titles)
        _align(self.tree.headerItem())
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(_NAME, QHeaderView.ResizeMode.Stretch)
        self.advice = widgets.label(quiet=True, wrap=True)
        column = QVBoxLayout(self)
        column.addWidget(self.advice)
        column.addWidget(self.tree, 1)
        self.tree.itemActivated.connect(self._open)

    def show_notice(self, notice: str) -> None:
        self.tree.clear()
        self.advice.setText(notice)

    def show_counts(self, counts: Sequence[Count], definitions: Definitions) -> None:
        advice = self.tr("Double-click a field or subfield, or press Enter, to list its records.")
        if len(counts) > _MOST_SHOWN:
            advice += " " + self.tr("Only the first {0:,} are shown.").format(_MOST_SHOWN)
        self.show_notice(advice)
        self._counts = counts
        fields: list[QTreeWidgetItem] = []
        for at, count in enumerate(counts[:_MOST_SHOWN]):
            field = definitions.get(count.tag)
            known = field.subfields.get(count.code) if field and count.code is not None else field
            key = count.tag if count.code is None else f"${count.code}"
            name = known.name if known else ""
            item = QTreeWidgetItem(
                [readable(key), name, f"{count.records:,}", f"{count.occurrences:,}"]
            )
            item.setData(0, Role.UserRole, at)
            _align(item)
            (fields.append if count.code is None else fields[-1].addChild)(item)
        self.tree.addTopLevelItems(fields)

    def _open(self, item: QTreeWidgetItem) -> None:
        self.opened.emit(self._counts[item.data(0, Role.UserRole)])


def _align(item: QTreeWidgetItem) -> None:
    for column in (_RECORDS, _OCCURRENCES):
        item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
