"""The grammars' score on the approved cards, and its table of fields."""

from dataclasses import astuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHeaderView,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from app.workspace.review.score import Score


class ScoreLine(QWidget):
    def __init__(self) -> None:
        super().__init__()
        tr = self.tr
        self.summary = QToolButton(autoRaise=True)
        self.summary.setCheckable(True)
        self.summary.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.summary.setToolTip(
            tr("What the grammars give on the corrected text, without the fields set by hand")
        )
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setAccessibleName(tr("Score for each field"))
        self.table.setHeaderLabels(
            [tr("Field"), tr("Right"), tr("Wrong"), tr("Missing"), tr("Extra"), tr("F1")]
        )
        self.table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.setMaximumHeight(9 * self.fontMetrics().height())
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.summary)
        column.addWidget(self.table)
        self.summary.toggled.connect(self._unfold)
        self._unfold(False)
        self.hide()

    def _unfold(self, is_open: bool) -> None:
        self.summary.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self.table.setVisible(is_open)

    def show_score(self, score: Score | None) -> None:
        """The weakest fields come first."""
        self.setVisible(score is not None)
        self.table.clear()
        if score is None:
            return
        text = self.tr("Approved cards ({0:,}): F1 {1:.3f}")
        self.summary.setText(text.format(score.cards, score.total.f1))
        for name, tally in sorted(score.fields.items(), key=lambda each: each[1].f1):
            QTreeWidgetItem(self.table, [name, *map(str, astuple(tally)), f"{tally.f1:.3f}"])
