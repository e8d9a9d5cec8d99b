"""A read-only table whose values wrap, and whose lines can be pointed at and lit."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil

from PySide6.QtCore import QAbstractTableModel, QEvent, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFocusEvent,
    QFont,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QResizeEvent,
    QTextDocument,
)
from PySide6.QtWidgets import QApplication, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from app.ui import theme
from app.ui.cards.model import ROOT, AnyIndex, Role

_PADDING = 3
# Only so many lines are measured at once, since a card may have thousands.
_LOOK_AHEAD = 100
_LONGEST_SHOWN = 10_000
_CELLS_KEPT = 600


def light_colour() -> QColor:
    return QColor("#5c4a12" if theme.is_dark() else "#ffe9a3")


@dataclass(frozen=True, slots=True)
class Line:
    cells: tuple[str, ...]
    # A heading's last cell goes on across the columns that it leaves empty.
    is_heading: bool = False
    # Its value is read position by position.
    is_coded: bool = False

    def shown(self, column: int) -> str:
        text = self.cells[column] if column < len(self.cells) else ""
        return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…"


class _Lines(QAbstractTableModel):
    def __init__(self, titles: Sequence[str], parent: QTableView) -> None:
        super().__init__(parent)
        self.titles = titles
        self.lines: Sequence[Line] = ()

    def rowCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> object:
        if role != Role.DisplayRole or not index.isValid():
            return None
        return self.lines[index.row()].shown(index.column())

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> object:
        is_title = orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole
        return self.titles[section] if is_title else None


class _Cells(QStyledItemDelegate):
    """Qt's own cells cut a long word short; these break it."""

    def __init__(self, table: "LineTable") -> None:
        super().__init__(table)
        self._table = table
        self._documents: dict[tuple[str, str, int], QTextDocument] = {}

    def document(self, row: int, column: int) -> QTextDocument:
        table, line = self._table, self._table.lines[row]
        end = len(table.titles) if column == len(line.cells) - 1 else column + 1
        width = sum(map(table.columnWidth, range(column, end)))
        return self._laid_out(line.shown(column), table.font_of(line, column), width)

    def _laid_out(self, text: str, font: QFont, width: int) -> QTextDocument:
        """Kept, since a cell is measured and then painted, and labels recur on every card."""
        key = text, font.key(), width
        if key not in self._documents:
            if len(self._documents) >= _CELLS_KEPT:
                del self._documents[next(iter(self._documents))]
            document = self._documents[key] = QTextDocument()
            document.setDocumentMargin(_PADDING)
            document.setDefaultFont(font)
            document.setTextWidth(width - _PADDING)
            document.setPlainText(text)
        return self._documents[key]

    def sizeHint(self, option: QStyleOptionViewItem, index: AnyIndex) -> QSize:
        return QSize(0, ceil(self.document(index.row(), index.column()).size().height()))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        table, row, area = self._table, index.row(), option.rect
        line, palette = table.lines[row], table.palette()
        painter.save()
        painter.setClipRect(area)
        if row in table.lit:
            painter.fillRect(area, light_colour())
            if index.column() == 0:
                painter.fillRect(area.x(), area.y(), _PADDING, area.height(), palette.text())
        elif line.is_heading:
            painter.fillRect(area, palette.window())
        if table.hasFocus() and row == table.currentIndex().row():
            painter.setPen(theme.Tone.ACCENT.colour)
            painter.drawLine(area.topLeft(), area.topRight())
            painter.drawLine(area.bottomLeft(), area.bottomRight())
        is_label = not line.is_heading and index.column() < len(line.cells) - 1
        brush = palette.placeholderText() if is_label and row not in table.lit else palette.text()
        colours = QPalette(palette)
        colours.setBrush(QPalette.ColorRole.Text, brush)
        context = QAbstractTextDocumentLayout.PaintContext()
        context.palette = colours
        painter.translate(area.x() + _PADDING, area.y())
        document = self.document(row, index.column())
        document.documentLayout().draw(painter, context)
        painter.restore()


class LineTable(QTableView):
    # The line under the mouse or at the keyboard's cursor, or -1.
    line_pointed = Signal(int)

    def __init__(self, *titles: str) -> None:
        super().__init__(showGrid=False)
        self.lit: frozenset[int] = frozenset()
        # Says why there are no lines.
        self.notice = ""
        self.titles = titles
        self._lines = _Lines(titles, self)
        self._pointed = -1
        self.setModel(self._lines)
        self._cells = _Cells(self)
        self.setItemDelegate(self._cells)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTabKeyNavigation(False)
        self.setMouseTracking(True)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.horizontalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self._fitting = QTimer(self, singleShot=True, interval=0)
        self._fitting.timeout.connect(self._fit)
        self.verticalScrollBar().valueChanged.connect(self._fit_more)
        self.selectionModel().currentRowChanged.connect(self._point_at_cursor)

    @property
    def lines(self) -> Sequence[Line]:
        return self._lines.lines

    @property
    def text(self) -> str:
        return "\n".join("\t".join(line.cells) for line in self.lines)

    def show_lines(self, lines: Sequence[Line], notice: str = "") -> None:
        self._lines.beginResetModel()
        self._lines.lines, self.notice, self.lit, self._pointed = lines, notice, frozenset(), -1
        self._lines.endResetModel()
        self.clearSpans()
        self.scrollToTop()
        self._fit()

    def light_lines(self, rows: Iterable[int], *, reveal: bool = True) -> None:
        self.lit = frozenset(rows)
        if self.lit and reveal:
            self.scrollTo(self._lines.index(min(self.lit), 0))
        self.viewport().update()

    def font_of(self, line: Line, column: int) -> QFont:
        if line.is_coded and column == len(line.cells) - 1:
            return theme.fixed_font()
        return theme.heading_font() if line.is_heading else self.font()

    def label_widths(self) -> Sequence[int]:
        """Of every column but the last."""
        names = {line.cells[0] for line in self.lines[:_LOOK_AHEAD]}
        words = {word for name in names for word in name.split()}
        measure = self.fontMetrics().horizontalAdvance
        name, word = (max(map(measure, each), default=0) + 5 * _PADDING for each in (names, words))
        # A name of several words wraps, and leaves the room to the values.
        return [min(name, max(word, self.width() // 3), self.width() * 11 // 20)]

    def _fit(self) -> None:
        for column, width in enumerate(self.label_widths()):
            self.setColumnWidth(column, width)
        top, columns = max(self.rowAt(0), 0), len(self.titles)
        for row in range(max(top - _LOOK_AHEAD // 4, 0), min(top + _LOOK_AHEAD, len(self.lines))):
            last = len(self.lines[row].cells) - 1
            if last < columns - 1 and self.columnSpan(row, last) == 1:
                self.setSpan(row, last, 1, columns - last)
            cells = (self._cells.document(row, column) for column in range(last + 1))
            self.setRowHeight(row, ceil(max(cell.size().height() for cell in cells)))

    def _fit_more(self) -> None:
        if len(self.lines) > _LOOK_AHEAD:
            self._fitting.start()

    def _point_at(self, row: int) -> None:
        if row != self._pointed:
            self._pointed = row
            self.line_pointed.emit(row)

    def _point_at_cursor(self) -> None:
        self._point_at(self.currentIndex().row() if self.hasFocus() else -1)
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fitting.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.lines:
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(
                    self.viewport().rect().adjusted(16, 8, -16, -8), flags, self.notice
                )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self._point_at(self.rowAt(int(event.position().y())))

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self._point_at_cursor()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._point_at_cursor()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._point_at(-1)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def value_at(self, row: int) -> str:
        return self.lines[row].cells[-1]

    def copy(self) -> None:
        if self.currentIndex().isValid():
            QApplication.clipboard().setText(self.value_at(self.currentIndex().row()))
