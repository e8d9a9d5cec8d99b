"""What a proposal would change: each word, the cards around it, and the rule."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QFontMetrics, QPainter
from PySide6.QtWidgets import (
    QHeaderView,
    QPlainTextEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from app.ui import theme, widgets
from app.ui.theme import Tone
from app.workspace.overview.proposal import Change, Proposal

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
# The text before the word that is to be marked, and that word.
_BEFORE, _WORD = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1
_Index = QModelIndex | QPersistentModelIndex


class _Marker(QStyledItemDelegate):
    """Frames the word in question, so that the eye finds it in a passage."""

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        return super().sizeHint(option, index) + QSize(12, 8)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        super().paint(painter, option, index)
        if word := index.data(_WORD):
            width = QFontMetrics(theme.fixed_font()).horizontalAdvance
            left = option.rect.x() + width(index.data(_BEFORE)) + 1
            frame = QRect(left, option.rect.y() + 2, width(word) + 3, option.rect.height() - 5)
            painter.save()
            painter.setClipRect(option.rect)
            painter.setPen((Tone.BAD if index.column() == 1 else Tone.GOOD).colour)
            painter.drawRect(frame)
            painter.restore()


class Table(QTreeWidget):
    """Columns of text, and then of numbers."""

    def __init__(self, titles: Sequence[str], numbers: int = 0) -> None:
        super().__init__()
        self.setHeaderLabels(titles)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.setAlternatingRowColors(True)
        self.setItemDelegate(_Marker(self))
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for column in range(len(titles) - numbers, len(titles)):
            self.header().setSectionResizeMode(column, QHeaderView.ResizeMode.ResizeToContents)
            self.headerItem().setTextAlignment(column, _RIGHT)

    def line(self, texts: Sequence[str], numbers: Sequence[int]) -> QTreeWidgetItem:
        item = QTreeWidgetItem([*texts, *(f"{number:,}" for number in numbers)])
        for column in range(len(texts)):
            # In other fonts l and I, or rn and m, look the same to the user too.
            item.setFont(column, theme.fixed_font())
        for column in range(len(texts), item.columnCount()):
            item.setTextAlignment(column, _RIGHT)
        return item


class Preview(QWidget):
    ticks_changed = Signal()
    card_wanted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._proposal: Proposal | None = None
        titles = [self.tr("Word"), self.tr("Becomes"), self.tr("Times"), self.tr("Read rightly")]
        self.words = Table(titles, 2)
        self.passages = Table([self.tr("Card"), self.tr("Before"), self.tr("After")])
        self.passages.header().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        self.rule = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.rule.setFont(theme.fixed_font())
        self.rule.setFixedHeight(4 * self.rule.fontMetrics().lineSpacing() + 14)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(10)
        title = self.tr("Words that would change (untick those that are right)")
        self.column.addWidget(widgets.titled(title, self.words), 1)
        self.column.addWidget(widgets.titled(self.tr("On your cards"), self.passages), 1)
        self.column.addWidget(widgets.titled(self.tr("The rule"), self.rule))
        self.words.itemChanged.connect(self._show_rule)
        self.words.itemSelectionChanged.connect(self._show_passages)
        self.passages.itemActivated.connect(lambda item: self.card_wanted.emit(item.text(0)))

    @property
    def spared(self) -> frozenset[str]:
        items = map(self.words.topLevelItem, range(self.words.topLevelItemCount()))
        unticked = Qt.CheckState.Unchecked
        return frozenset(item.text(0) for item in items if item and item.checkState(0) == unticked)

    def show_proposal(self, proposal: Proposal | None) -> None:
        self.words.clear()
        self._proposal = proposal
        items = []
        for change in self._changes:
            item = self.words.line([change.wrong, change.right], [change.times, change.right_times])
            item.setCheckState(0, Qt.CheckState.Checked)
            items.append(item)
        self.words.addTopLevelItems(items)
        self._show_passages()
        self._show_rule()

    @property
    def _changes(self) -> Sequence[Change]:
        return self._proposal.changes if self._proposal else ()

    def _show_passages(self) -> None:
        """Those of the chosen word, or else one of each."""
        rows = self.words.selectionModel().selectedRows()
        changes = [self._changes[index.row()] for index in rows] or self._changes
        self.passages.clear()
        for change in changes:
            for passage in change.passages[: 1 if len(changes) > 1 else None]:
                texts = [passage.before + w + passage.after for w in (change.wrong, change.right)]
                item = self.passages.line([passage.card_id, *texts], [])
                for column, word in enumerate((change.wrong, change.right), 1):
                    item.setToolTip(column, widgets.tooltip(item.text(column)))
                    item.setData(column, _BEFORE, passage.before)
                    item.setData(column, _WORD, word)
                self.passages.addTopLevelItem(item)

    def _show_rule(self) -> None:
        lines = self._proposal.rules(self.spared) if self._proposal else []
        self.rule.setPlainText("\n".join(lines))
        self.ticks_changed.emit()
