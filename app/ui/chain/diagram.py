"""The chain, drawn as a line of stations from the drawers to the records."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QPoint, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from app.ui import theme, widgets
from app.ui.theme import Tone

AnyIndex = QModelIndex | QPersistentModelIndex

_RAIL, _INDENT, _ICON, _PADDING = 28, 30, 22, 8


@dataclass(frozen=True)
class Station:
    icon: str
    tone: Tone
    title: str
    state: str = ""
    # The program and its control file.
    subtitle: str = ""
    counts: str = ""
    reason: str = ""
    # From 0 to 1, while it runs.
    progress: float | None = None
    # The dependency's ID; "" for the drawers and the records, which cannot be chosen.
    stage: str = ""
    depth: int = 0
    # The row of the station that it reads from.
    reads: int | None = None

    @property
    def lines(self) -> list[tuple[str, str]]:
        """The text at the left and at the right of each line."""
        lines = [(self.title, self.state), (self.subtitle, self.counts), (self.reason, "")]
        return [line for line in lines if any(line)]


class Diagram(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.stations: Sequence[Station] = ()
        self.setAccessibleName(self.tr("Stages"))
        self.setItemDelegate(_Painter(self))
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    @property
    def chosen(self) -> str:
        row = self.currentRow()
        return self.stations[row].stage if 0 <= row < len(self.stations) else ""

    def draw(self, stations: Sequence[Station], chosen: str) -> None:
        self.blockSignals(True)
        self.stations = stations
        while self.count() > len(stations):
            self.takeItem(self.count() - 1)
        while self.count() < len(stations):
            self.addItem(QListWidgetItem())
        for row, station in enumerate(stations):
            item, words = self.item(row), [text for line in station.lines for text in line if text]
            item.setText("\n".join(words))
            item.setToolTip(widgets.tooltip(item.text()))
            item.setSizeHint(QSize(0, len(station.lines) * self.line_height + 2 * _PADDING))
            usable = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
            item.setFlags(usable if station.stage else Qt.ItemFlag.NoItemFlags)
        rows = {station.stage: row for row, station in enumerate(stations) if station.stage}
        self.setCurrentRow(rows.get(chosen, min(rows.values(), default=-1)))
        self.blockSignals(False)
        self.viewport().update()

    @property
    def line_height(self) -> int:
        return self.fontMetrics().height() + 3

    def node(self, row: int) -> QPoint:
        top = self.visualItemRect(self.item(row)).top()
        left = _RAIL + _INDENT * self.stations[row].depth
        return QPoint(left, top + _PADDING + self.line_height // 2)


class _Painter(QStyledItemDelegate):
    def __init__(self, diagram: Diagram) -> None:
        super().__init__(diagram)
        self._diagram = diagram

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        station, node = self._diagram.stations[index.row()], self._diagram.node(index.row())
        painter.save()
        painter.setClipRect(option.rect)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if option.state & QStyle.StateFlag.State_Selected:
            tint = Tone.ACCENT.colour
            painter.setPen(QPen(tint, 2 if option.state & QStyle.StateFlag.State_HasFocus else 1))
            tint.setAlpha(28)
            painter.setBrush(tint)
            painter.drawRoundedRect(option.rect.adjusted(5, 2, -5, -2), 6, 6)
        self._paint_rails(painter)
        corner = node - QPoint(_ICON // 2, _ICON // 2)
        theme.icon(station.icon, station.tone).paint(painter, QRect(corner, QSize(_ICON, _ICON)))
        area = option.rect.adjusted(node.x() + _ICON, _PADDING, -2 * _PADDING, 0)
        self._paint_words(painter, station, area)
        if station.progress is not None:
            bar = QRect(area.left(), area.bottom() - _PADDING + 1, area.width(), 3)
            painter.fillRect(bar, self._diagram.palette().mid())
            bar.setWidth(round(bar.width() * station.progress))
            painter.fillRect(bar, Tone.ACCENT.colour)
        painter.restore()

    def _paint_rails(self, painter: QPainter) -> None:
        """All of them, since a rail may pass by other stations. The clip keeps this row's share."""
        diagram, gap, rails = self._diagram, _ICON // 2 + 3, QPainterPath()
        for row, station in enumerate(diagram.stations):
            if station.reads is not None:
                start, end = diagram.node(station.reads), diagram.node(row)
                rails.moveTo(start.x(), start.y() + gap)
                if start.x() == end.x():
                    rails.lineTo(end.x(), end.y() - gap)
                else:
                    rails.lineTo(start.x(), end.y() - gap)
                    rails.quadTo(start.x(), end.y(), end.x() - gap, end.y())
        painter.strokePath(rails, QPen(diagram.palette().mid(), 2))

    def _paint_words(self, painter: QPainter, station: Station, area: QRect) -> None:
        diagram = self._diagram
        line = QRect(area.left(), area.top(), area.width(), diagram.line_height)
        plain, quiet = diagram.palette().text().color(), Tone.QUIET.colour

        def write(text: str, side: Qt.AlignmentFlag, font: QFont, pen: QColor, room: int) -> int:
            metrics = QFontMetrics(font)
            shown = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room)
            painter.setFont(font)
            painter.setPen(pen)
            painter.drawText(line, side | Qt.AlignmentFlag.AlignVCenter, shown)
            return metrics.horizontalAdvance(shown)

        for at, (left, right) in enumerate(station.lines):
            font = theme.heading_font() if at == 0 else diagram.font()
            tone = station.tone.colour
            pens = ((plain, tone), (quiet, quiet), (tone, tone))[at]
            used = write(right, Qt.AlignmentFlag.AlignRight, font, pens[1], line.width() * 2 // 3)
            write(left, Qt.AlignmentFlag.AlignLeft, font, pens[0], line.width() - used - _PADDING)
            line.translate(0, line.height())
