"""A bar chart that is also a list, so that it can be read and worked by keyboard."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPalette
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from app.ui import widgets
from app.ui.theme import Tone
from app.workspace.overview.standing import share

_NAME, _CARDS, _SHARE, _BAR = range(4)
_Index = QModelIndex | QPersistentModelIndex


@dataclass(frozen=True)
class Bar:
    # What the bar stands for. The choice follows it when the chart is drawn again.
    key: str
    name: str
    cards: int
    tone: Tone = Tone.ACCENT
    icon: QIcon = field(default_factory=QIcon)
    detail: str = ""


class BarChart(QTreeWidget):
    def __init__(self, subject: str) -> None:
        super().__init__()
        self.bars: Sequence[Bar] = []
        self._total = 1
        self.setHeaderLabels([subject, self.tr("Cards"), self.tr("Share"), ""])
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.setItemDelegate(_Painter(self))
        self.header().setStretchLastSection(False)
        self.header().setSectionsMovable(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.header().setSectionResizeMode(_NAME, QHeaderView.ResizeMode.Stretch)
        _align_numbers(self.headerItem())

    @property
    def chosen(self) -> list[Bar]:
        """From the top down."""
        rows = sorted(index.row() for index in self.selectionModel().selectedRows())
        return [self.bars[row] for row in rows]

    def show_bars(self, bars: Sequence[Bar], total: int) -> None:
        """A full bar stands for `total` cards."""
        keys = {bar.key for bar in self.chosen[:1]}
        self.clear()
        self.bars, self._total = bars, max(total, 1)
        items = [self._item(bar, total) for bar in bars]
        self.addTopLevelItems(items)
        digit = self.fontMetrics().horizontalAdvance("0")
        for column, digits in ((_CARDS, max(len(f"{total:,}"), 5) + 3), (_SHARE, 8), (_BAR, 16)):
            self.setColumnWidth(column, digit * digits)
        for bar, item in zip(bars, items, strict=True):
            if bar.key in keys:
                self.setCurrentItem(item)

    def filling(self, bar: Bar) -> float:
        """How much of its track the bar fills, from 0 to 1."""
        return min(bar.cards / self._total, 1)

    def _item(self, bar: Bar, total: int) -> QTreeWidgetItem:
        name = " ".join(bar.name.split())
        item = QTreeWidgetItem([name, f"{bar.cards:,}", share(bar.cards, total)])
        if not bar.icon.isNull():
            item.setIcon(_NAME, bar.icon)
        item.setToolTip(_NAME, widgets.tooltip(f"{bar.name}\n{bar.detail}".strip()))
        _align_numbers(item)
        return item


def _align_numbers(item: QTreeWidgetItem) -> None:
    for column in (_CARDS, _SHARE):
        item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)


class _Painter(QStyledItemDelegate):
    def __init__(self, chart: BarChart) -> None:
        super().__init__(chart)
        self._chart = chart

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        return QSize(super().sizeHint(option, index).width(), option.fontMetrics.height() + 10)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        super().paint(painter, option, index)
        if index.column() != _BAR:
            return
        bar = self._chart.bars[index.row()]
        is_chosen = QStyle.StateFlag.State_Selected in option.state
        colour = (
            option.palette.color(QPalette.ColorRole.HighlightedText)
            if is_chosen
            else bar.tone.colour
        )
        margin = option.rect.height() / 2 - 5
        track = QRectF(option.rect).adjusted(10, margin, -10, -margin)
        # One card in a million must still be seen.
        length = max(track.width() * self._chart.filling(bar), 2) if bar.cards else 0
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawRoundedRect(QRectF(track.x(), track.y(), length, track.height()), 2, 2)
        painter.setOpacity(0.14)
        painter.drawRoundedRect(track, 2, 2)
        painter.restore()
