"""All that the lab shows of one card."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QPushButton,
    QSplitter,
    QTabWidget,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from app.ui import widgets
from app.ui.lab.marked_text import MarkedText
from app.ui.lab.remarks import Remarks
from app.ui.lab.rule_tree import RuleTree, one_line
from app.ui.lab.wording import Wording
from app.workspace.lab.report import Detail, Difference, Report, Trial


class ChosenCard(QSplitter):
    place_wanted = Signal(str, int, int)
    trial_changed = Signal()

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._words = Wording(self)
        self._rules: tuple[str, ...] = ()
        self._differences: tuple[Difference, ...] = ()
        self.texts = [MarkedText(), MarkedText()]
        self.remarks = Remarks()
        self.tree = RuleTree()
        self.changes = QTreeWidget()
        self.changes.setRootIsDecorated(False)
        self.changes.setUniformRowHeights(True)
        self.changes.setAccessibleName(self.tr("What the edit changes on this card"))
        self.changes.setHeaderLabels([self.tr("Name"), self.tr("Saved"), self.tr("Now")])
        self.changes.setColumnWidth(1, 20 * self.fontMetrics().horizontalAdvance("0"))
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setAccessibleName(self.tr("Details of the card"))
        self.tabs.addTab(self.tree, "")
        self.tabs.addTab(self.changes, "")
        self.tabs.tabBar().setDrawBase(False)
        self.rule = QComboBox(maxVisibleItems=20)
        self.rule.setAccessibleName(self.tr("Rule to try"))
        self.rule.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.trying = QPushButton(self.tr("Try on Selection"))
        self.trying.setCheckable(True)
        self.trying.setToolTip(self.tr("Match only this rule against the text that you select."))
        self._lay_out()

        self.tree.lit.connect(self.texts[0].light)
        self.tree.place_wanted.connect(self.place_wanted)
        self.remarks.place_wanted.connect(self.place_wanted)
        self.trying.toggled.connect(self.trial_changed)
        self.rule.activated.connect(self._try_rule)
        self.texts[0].view.selectionChanged.connect(self._follow_selection)

    def _lay_out(self) -> None:
        self._trial_row = QWidget()
        row = QHBoxLayout(self._trial_row)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(widgets.label(self.tr("Rule:")))
        row.addWidget(self.rule, 1)
        row.addWidget(self.trying)
        upper = QWidget()
        column = QVBoxLayout(upper)
        column.setContentsMargins(0, 0, 0, 0)
        for text in self.texts:
            column.addWidget(text, 1)
        column.addWidget(self.remarks)
        column.addWidget(self._trial_row)
        self.setHandleWidth(8)
        self.addWidget(upper)
        self.addWidget(self.tabs)
        self.setSizes([5800, 4200])

    @property
    def trial(self) -> Trial | None:
        """Without a selection, the rule is tried on the whole text."""
        if not self.trying.isChecked():
            return None
        view = self.texts[0].view
        start, end = view.selection
        return Trial(
            self.rule.currentText(), *((start, end) if start < end else (0, len(view.text)))
        )

    def show_detail(self, report: Report, detail: Detail) -> None:
        for at, text in enumerate(self.texts):
            text.setVisible(at < len(detail.panes))
            if at < len(detail.panes):
                text.show_pane(detail.panes[at], report.chosen)
        self.remarks.show_remarks(detail.remarks)
        title, headings = self._words.tree(report.measure)
        self.tabs.setTabText(0, title)
        self.tree.setAccessibleName(title)
        self.tree.setHeaderLabels(headings)
        self.tree.show_nodes(detail.nodes)
        self.tree.light()
        self._show_differences(report.differences)
        self._trial_row.setVisible(bool(detail.rules))
        if detail.rules != self._rules:
            self._rules, name = detail.rules, self.rule.currentText()
            self.rule.clear()
            self.rule.addItems(detail.rules)
            if name in detail.rules:
                self.rule.setCurrentText(name)
            else:
                self.trying.setChecked(False)

    def _show_differences(self, differences: tuple[Difference, ...]) -> None:
        self.tabs.setTabText(1, self.tr("Changes ({0})").format(len(differences)))
        if differences == self._differences:
            return
        self._differences = differences
        self.changes.clear()
        for difference in differences:
            texts = [self.tr("(none)") if each is None else each for each in difference]
            item = QTreeWidgetItem(self.changes, [one_line(text) for text in texts])
            for column, text in enumerate(texts):
                item.setToolTip(column, widgets.tooltip(text))

    def _try_rule(self) -> None:
        self.trying.setChecked(True)
        self.trial_changed.emit()

    def _follow_selection(self) -> None:
        if self.trying.isChecked():
            self.trial_changed.emit()
