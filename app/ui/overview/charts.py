"""The charts: cards by status, fields filled, and problems by cause."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout

from app.engine.card import Weight
from app.engine.diagnostics import FacitError
from app.ui import theme, widgets
from app.ui.cards import statuses
from app.ui.overview.bars import Bar, BarChart
from app.ui.overview.tab import Tab, button, row
from app.ui.session import Session
from app.ui.theme import Tone
from app.workspace.index import Query
from app.workspace.outcome import Status
from app.workspace.overview.standing import Cause, Standing, rule_file

_MOST_BARS = 500
_STATUS_OF = {Weight.DOUBT: Status.REVIEW, Weight.FAILURE: Status.FAILED}


class ChartsTab(Tab):
    def __init__(self, session: Session, save_report: QAction) -> None:
        super().__init__(session)
        self._causes: dict[str, Cause] = {}
        self.statuses = BarChart(self.tr("Status"))
        self.fields = BarChart(self.tr("Field"))
        self.causes = BarChart(self.tr("Cause"))
        self.notes = QCheckBox(self.tr("Show notes instead"))
        self.notes.setToolTip(self.tr("Notes, such as repairs, do not count against a card."))
        self.detail = widgets.label(quiet=True, wrap=True)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.detail.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.with_field = button(self.tr("Cards With It"), self._open_with)
        self.without_field = button(self.tr("Cards Without It"), self._open_without)
        self.cards = button(self.tr("Show Cards"), self._open_cause)
        self.rule = button(self.tr("Open Rule"), self._open_rule)
        self.review = button(self.tr("Review"), self._review)
        left, right = QVBoxLayout(), QVBoxLayout()
        left.addWidget(widgets.titled(self.tr("Cards by status"), self.statuses))
        left.addSpacing(6)
        left.addWidget(widgets.titled(self.tr("Fields filled"), self.fields), 1)
        left.addLayout(row([self.with_field, self.without_field]))
        right.addWidget(widgets.titled(self.tr("Problems by cause"), self.causes), 1)
        right.addWidget(self.detail)
        commands = [self.cards, self.rule, self.review, self.notes]
        right.addLayout(row(commands, [widgets.button_for(save_report)]))
        whole = QHBoxLayout(self)
        whole.setSpacing(16)
        for column, stretch in ((left, 1), (right, 2)):
            column.setSpacing(6)
            whole.addLayout(column, stretch)
        self.statuses.setMinimumWidth(50 * self.fontMetrics().horizontalAdvance("0"))
        self.statuses.activated.connect(self._open_status)
        self.fields.activated.connect(self._open_with)
        self.causes.activated.connect(self._open_cause)
        self.fields.itemSelectionChanged.connect(self._show_choice)
        self.causes.itemSelectionChanged.connect(self._show_choice)
        self.notes.toggled.connect(self.outdate)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            # The statuses' icons are drawn for light or for dark.
            self.outdate()

    def refresh(self) -> None:
        try:
            standing = Standing.of(self.session.index)
        except FacitError as error:
            self.detail.setText(str(error))
            return
        total = standing.total
        by_status = [
            Bar(each.value, statuses.title(each), cards, statuses.tone(each), statuses.icon(each))
            for each, cards in standing.statuses.items()
        ]
        self.statuses.show_bars(by_status, total)
        rows = len(by_status) * self.statuses.sizeHintForRow(0)
        self.statuses.setFixedHeight(rows + self.statuses.header().sizeHint().height() + 6)
        self.fields.show_bars([Bar(name, name, n) for name, n in standing.fields.items()], total)
        causes = standing.notes if self.notes.isChecked() else standing.problems
        self._causes = {cause.origin.cause: cause for cause in causes}
        bars = [self._bar(cause) for cause in causes[:_MOST_BARS]]
        self.causes.show_bars(bars, total)
        self._show_choice()

    def _bar(self, cause: Cause) -> Bar:
        origin = cause.origin
        weights = {Weight.DOUBT: self.tr("Doubt"), Weight.FAILURE: self.tr("Failure")}
        facts = [weights.get(origin.weight, self.tr("Note")), origin.code, cause.rule]
        status = _STATUS_OF.get(origin.weight)
        tone = statuses.tone(status) if status else Tone.QUIET
        icon = statuses.icon(status) if status else theme.icon("information-outline", tone)
        detail = " · ".join(filter(None, facts))
        return Bar(origin.cause, origin.cause, cause.cards, tone, icon, detail)

    def _show_choice(self) -> None:
        for command in (self.with_field, self.without_field):
            command.setEnabled(bool(self.fields.chosen))
        bar = next(iter(self.causes.chosen), None)
        cause = self._causes.get(bar.key) if bar else None
        self.cards.setEnabled(bool(cause))
        self.review.setEnabled(bool(cause))
        self.rule.setEnabled(bool(cause and cause.rule))
        if bar:
            text = f"{bar.name}\n{bar.detail}"
        elif len(self._causes) > _MOST_BARS:
            text = self.tr("These are the {0:,} largest of {1:,} causes.")
            text = text.format(_MOST_BARS, len(self._causes))
        elif self._causes:
            text = self.tr("Choose a cause to open its cards or its rule. Mend the largest first.")
        elif self.notes.isChecked():
            text = self.tr("No card has a note.")
        else:
            text = self.tr("No card has a problem. The records are ready to be exported.")
        self.detail.setText(text)

    def _open_status(self) -> None:
        for bar in self.statuses.chosen:
            self.session.cards_wanted.emit(Query(status=bar.key))

    def _open_with(self) -> None:
        for bar in self.fields.chosen:
            self.session.cards_wanted.emit(Query(with_field=bar.key))

    def _open_without(self) -> None:
        for bar in self.fields.chosen:
            self.session.cards_wanted.emit(Query(without_field=bar.key))

    def _open_cause(self) -> None:
        for bar in self.causes.chosen:
            self.session.cards_wanted.emit(Query(cause=bar.key))

    def _review(self) -> None:
        for bar in self.causes.chosen:
            self.session.review_wanted.emit(Query(cause=bar.key), "")

    def _open_rule(self) -> None:
        for bar in self.causes.chosen:
            cause = self._causes[bar.key]
            if path := rule_file(self.session.project, cause):
                self.session.file_wanted.emit(str(path), max(cause.origin.line, 1), 1)
            else:
                told = self.tr("There is no file named {0} among the project's files.")
                self.session.told.emit(told.format(cause.origin.file))
