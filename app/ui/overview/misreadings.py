"""Proposed series of OCR errors: previewing one, and accepting or dismissing it."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QSplitter, QStackedWidget, QTreeWidgetItem, QVBoxLayout

from app.engine.diagnostics import Diagnostic, FacitError
from app.ui import widgets
from app.ui.overview.preview import Preview, Table
from app.ui.overview.tab import Tab, button, row
from app.ui.session import Session
from app.workspace.overview import mending, misreadings, proposal
from app.workspace.overview.proposal import Proposal


class MisreadingsTab(Tab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._lane = session.new_lane()
        self.proposals: Sequence[Proposal] = []
        self._is_writing = False
        self.list = Table([self.tr("Read"), self.tr("For"), self.tr("Words"), self.tr("Times")], 2)
        self.preview = Preview()
        self.accept = button(self.tr("Accept as Rule"), self._accept)
        self.dismiss = button(self.tr("Not an Error"), self._dismiss)
        self.message = widgets.label(quiet=True, wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._busy = widgets.label(quiet=True)
        self.preview.column.addLayout(row([self.accept, self.dismiss], [self._busy]))
        self._panes = QSplitter(childrenCollapsible=False, handleWidth=14)
        self._panes.addWidget(widgets.titled(self.tr("Proposals, largest first"), self.list))
        self._panes.addWidget(self.preview)
        self._panes.setStretchFactor(1, 1)
        self._panes.setSizes([380, 800])
        self._views = QStackedWidget()
        self._views.addWidget(self.message)
        self._views.addWidget(self._panes)
        QVBoxLayout(self).addWidget(self._views)
        self.list.itemSelectionChanged.connect(self._show_choice)
        self.preview.ticks_changed.connect(self._enable)
        self.preview.card_wanted.connect(session.card_wanted)
        session.files_changed.connect(self.outdate)
        session.chain_changed.connect(self.outdate)

    @property
    def chosen(self) -> Proposal | None:
        return next((self.proposals[index.row()] for index in self.list.selectedIndexes()), None)

    def refresh(self) -> None:
        # A newer request could end the lane's process in the middle of a change.
        if self._is_writing:
            return
        if not self.proposals:
            self._say(self.tr("Reading the cards' text…"))
        self._lane.ask(partial(misreadings.propose, self.session.project), self._show, self._fail)
        self._enable()

    def _say(self, text: str) -> None:
        self.message.setText(text)
        self._views.setCurrentWidget(self.message)

    def _fail(self, diagnostics: Sequence[Diagnostic]) -> None:
        self._show([])
        first = self.tr("Nothing can be proposed until this is mended:")
        self._say("\n\n".join([first, *map(str, diagnostics[:3])]))

    def _show(self, proposals: Sequence[Proposal]) -> None:
        if proposals != self.proposals:
            place = max(self.list.currentIndex().row(), 0)
            self.list.clear()
            self.proposals = proposals
            self.list.addTopLevelItems([self._item(each) for each in proposals])
            self.list.setCurrentIndex(self.list.model().index(min(place, len(proposals) - 1), 0))
        self._enable()
        if proposals:
            self._views.setCurrentWidget(self._panes)
        else:
            self._say(self.tr("No series of OCR errors was found. Look again with more cards."))

    def _item(self, each: Proposal) -> QTreeWidgetItem:
        right = self.tr("{0} in years").format(each.right) if each.are_years else each.right
        return self.list.line([each.wrong, right], [len(each.changes), each.times])

    def _show_choice(self) -> None:
        self.preview.show_proposal(self.chosen)

    def _enable(self) -> None:
        chosen = None if self._lane.is_busy else self.chosen
        self._busy.setText(self.tr("Looking again…") if self._lane.is_busy else "")
        self.dismiss.setEnabled(bool(chosen))
        self.accept.setEnabled(bool(chosen and chosen.rules(self.preview.spared)))

    def _accept(self) -> None:
        if not (chosen := self.chosen):
            return
        work = partial(proposal.accept, self.session.project, chosen, self.preview.spared)
        told = self.tr("The rule was added to {0}. Execute to apply it to the cards.")
        try:
            has_stage = bool(mending.stage_of(self.session.project.project_file()))
        except FacitError as error:
            self._refuse(error.diagnostics)
            return
        if has_stage:
            self._write(work, told)
            return
        question = self.tr("The chain has no SSUB stage to mend the cards' text. Add one?")
        box = QMessageBox(QMessageBox.Icon.Question, self.tr("Accept as Rule"), question)
        box.setParent(self, box.windowFlags())
        box.addButton(self.tr("Add Stage"), QMessageBox.ButtonRole.AcceptRole)
        box.addButton(QMessageBox.StandardButton.Cancel)
        box.accepted.connect(partial(self._write, work, told, changes_chain=True))
        box.finished.connect(box.deleteLater)
        box.open()

    def _dismiss(self) -> None:
        if chosen := self.chosen:
            words = [change.wrong for change in chosen.changes]
            work = partial(proposal.dismiss, self.session.project, words)
            self._write(work, self.tr("It is noted in {0}, and will not be proposed again."))

    def _write(self, work: Callable[[], Path], told: str, *, changes_chain: bool = False) -> None:
        if self.session.unsaved and not self._save_unsaved():
            return

        def end() -> None:
            self._is_writing = False
            if changes_chain:
                self.session.chain_changed.emit()
            self.session.files_changed.emit()

        def done(path: Path) -> None:
            end()
            self.session.told.emit(told.format(path.name))

        def failed(diagnostics: Sequence[Diagnostic]) -> None:
            end()
            self._refuse(diagnostics)

        self._is_writing = True
        # The button is about to be disabled, and the keyboard should go on with the next proposal.
        self.list.setFocus()
        self._lane.ask(work, done, failed)
        self._enable()

    def _save_unsaved(self) -> bool:
        # Saving tells of changed files, which must not start a search ahead of the change.
        self._is_writing = True
        is_saved = self.session.save_all()
        self._is_writing = False
        return is_saved

    def _refuse(self, diagnostics: Sequence[Diagnostic]) -> None:
        self.session.failed.emit(self.tr("Saving the decision"), diagnostics)
