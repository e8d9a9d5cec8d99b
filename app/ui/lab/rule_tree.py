"""The tree of the rules that matched, or the list that a preview gives in its place."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from app.ui import theme, widgets
from app.workspace.lab.report import Node

_NUMBER = Qt.ItemDataRole.UserRole


def one_line(text: str) -> str:
    return text.replace("\n", "↵")


class RuleTree(QTreeWidget):
    # With the ranges of the chosen node's text.
    lit = Signal(object)
    place_wanted = Signal(str, int, int)

    def __init__(self) -> None:
        super().__init__()
        self._nodes: Sequence[Node] = ()
        self._is_dark = theme.is_dark()
        self.setColumnCount(2)
        self.setUniformRowHeights(True)
        self.setIndentation(12)
        self.setExpandsOnDoubleClick(False)
        self.setColumnWidth(0, 24 * self.fontMetrics().horizontalAdvance("0"))
        self.currentItemChanged.connect(self.light)
        self.itemActivated.connect(self._open)

    def show_nodes(self, nodes: Sequence[Node]) -> None:
        if (nodes, theme.is_dark()) == (self._nodes, self._is_dark):
            return
        self.clear()
        self._nodes, self._is_dark = nodes, theme.is_dark()
        tops: list[QTreeWidgetItem] = []
        around: list[QTreeWidgetItem] = []
        to_open: dict[int, QTreeWidgetItem] = {}
        for number, node in enumerate(nodes):
            item = self._item(node)
            item.setData(0, _NUMBER, number)
            del around[node.depth :]
            if around:
                around[-1].addChild(item)
            else:
                tops.append(item)
            # It opens as far as the fields. Below them are words and letters.
            to_open |= {id(each): each for each in (around if node.field else around[:1])}
            around.append(item)
        self.addTopLevelItems(tops)
        self.setRootIsDecorated(len(tops) < len(nodes))
        self.scheduleDelayedItemsLayout()
        for item in to_open.values():
            item.setExpanded(True)

    def _item(self, node: Node) -> QTreeWidgetItem:
        name = node.name
        if node.field and node.field != node.name:
            name = f"{name} → {node.field}".lstrip()
        item = QTreeWidgetItem([one_line(name), one_line(node.value)])
        item.setToolTip(0, widgets.tooltip(name))
        item.setToolTip(1, widgets.tooltip(node.value))
        if node.field:
            item.setBackground(1, theme.tint(node.field))
            item.setFont(0, theme.heading_font())
        return item

    def light(self) -> None:
        item = self.currentItem()
        self.lit.emit(self._nodes[item.data(0, _NUMBER)].ranges if item else ())

    def _open(self, item: QTreeWidgetItem) -> None:
        if place := self._nodes[item.data(0, _NUMBER)].place:
            self.place_wanted.emit(*place)
