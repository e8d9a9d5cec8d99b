"""A list of projects or templates: each row has an icon, a title and some lines below it."""

from dataclasses import dataclass

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QFontMetrics, QGuiApplication, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from app.ui import theme, widgets
from app.ui.theme import Tone

_PAD, _ICON, _GAP, _BAR = 12, 28, 4, 6
_LEFT = 2 * _PAD + _ICON
_WRAPPED = Qt.TextFlag.TextWordWrap.value

Index = QModelIndex | QPersistentModelIndex


@dataclass(frozen=True)
class Tile:
    icon: str
    title: str
    detail: str
    # At the right of the title.
    aside: str = ""
    tone: Tone = Tone.ACCENT
    # A line of figures, and the shares of a bar below it.
    figures: str = ""
    shares: tuple[tuple[Tone, float], ...] = ()


class TileList(QListWidget):
    # With the row that was clicked, or on which Enter was pressed.
    chosen = Signal(int)

    def __init__(self, name: str, *, wrap: bool) -> None:
        """Without `wrap`, each detail is cut to one line."""
        super().__init__()
        self.tiles: list[Tile] = []
        self.wrap = wrap
        self.setAccessibleName(name)
        self.setItemDelegate(_Painter(self))
        self.setMouseTracking(True)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._is_left_button = False
        self.pressed.connect(self._note_button)
        self.clicked.connect(self._click)

    def _note_button(self) -> None:
        self._is_left_button = not QGuiApplication.mouseButtons() & Qt.MouseButton.RightButton

    def _click(self, index: QModelIndex) -> None:
        if self._is_left_button:
            self.chosen.emit(index.row())

    def show_tiles(self, tiles: list[Tile]) -> None:
        """The current row stays, as far as it can."""
        while self.count() > len(tiles):
            self.takeItem(self.count() - 1)
        self.tiles = tiles
        for row, tile in enumerate(tiles):
            item = self.item(row) if row < self.count() else QListWidgetItem(self)
            item.setText(tile.title)
            words = filter(None, (tile.title, tile.aside, tile.figures, tile.detail))
            item.setData(Qt.ItemDataRole.AccessibleTextRole, ". ".join(words))
            item.setToolTip("" if self.wrap else widgets.tooltip(tile.detail))
        self.doItemsLayout()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentRow() >= 0:
            self.chosen.emit(self.currentRow())
        super().keyPressEvent(event)


class _Painter(QStyledItemDelegate):
    def __init__(self, view: TileList) -> None:
        super().__init__(view)
        self._view = view

    def _width(self) -> int:
        return max(self._view.viewport().width() - _LEFT - _PAD, 100)

    def _detail_height(self, tile: Tile) -> int:
        metrics = self._view.fontMetrics()
        if not self._view.wrap:
            return metrics.height()
        return metrics.boundingRect(QRect(0, 0, self._width(), 0), _WRAPPED, tile.detail).height()

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        tile, line = self._view.tiles[index.row()], self._view.fontMetrics().height() + _GAP
        below = (line + _GAP if tile.figures else 0) + (_BAR + _GAP if tile.shares else 0)
        return QSize(_LEFT, 2 * _PAD + line + self._detail_height(tile) + below)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        tile, metrics = self._view.tiles[index.row()], self._view.fontMetrics()
        painter.save()
        self._paint_ground(painter, option)
        x, y, width = option.rect.left() + _LEFT, option.rect.top() + _PAD, self._width()
        line = metrics.height() + _GAP
        theme.icon(tile.icon, tile.tone).paint(painter, QRect(x - _PAD - _ICON, y, _ICON, _ICON))
        painter.setPen(Tone.QUIET.colour)
        painter.drawText(QRect(x, y, width, line), Qt.AlignmentFlag.AlignRight.value, tile.aside)
        detail, height = tile.detail, self._detail_height(tile)
        if not self._view.wrap:
            detail = metrics.elidedText(detail, Qt.TextElideMode.ElideMiddle, width)
        painter.drawText(QRect(x, y + line, width, height), _WRAPPED * self._view.wrap, detail)
        painter.setPen(self._view.palette().text().color())
        below = y + line + height + _GAP
        painter.drawText(QRect(x, below, width, line), 0, tile.figures)
        start = 0.0
        for tone, share in tile.shares:
            left, start = round(start * width), start + share
            bar = QRect(x + left, below + line, round(start * width) - left, _BAR)
            painter.fillRect(bar, tone.colour)
        painter.setFont(theme.heading_font())
        room = width - metrics.horizontalAdvance(tile.aside) - _PAD
        title = QFontMetrics(painter.font()).elidedText(
            tile.title, Qt.TextElideMode.ElideRight, room
        )
        painter.drawText(QRect(x, y, room, line), 0, title)
        painter.restore()

    def _paint_ground(self, painter: QPainter, option: QStyleOptionViewItem) -> None:
        is_selected = bool(option.state & QStyle.StateFlag.State_Selected)
        has_focus = bool(option.state & QStyle.StateFlag.State_HasFocus)
        if is_selected or has_focus or option.state & QStyle.StateFlag.State_MouseOver:
            wash = Tone.ACCENT.colour
            wash.setAlpha(28 if is_selected else 14)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Tone.ACCENT.colour if is_selected or has_focus else wash)
            painter.setBrush(wash)
            painter.drawRoundedRect(option.rect.toRectF().adjusted(3.5, 3.5, -3.5, -3.5), 6, 6)
