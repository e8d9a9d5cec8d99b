"""The commands that set a card's fields by hand."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from app.engine.diagnostics import FacitError
from app.ui import widgets
from app.ui.review.desk import Desk
from app.ui.review.dialogs import FieldDialog
from app.ui.review.sheet import Sheet
from app.workspace.review import actions
from app.workspace.review.history import Action
from app.workspace.review.state import Review
from app.workspace.review.trial import Trial


class FieldCommands(QObject):
    sheet: Sheet

    def __init__(self, desk: Desk, page: QWidget) -> None:
        super().__init__(page)
        self._desk, self._page = desk, page
        # Those that the project's cards have.
        self.names: Sequence[str] = ()

        def action(text: str, act: Callable[[Trial], object], key: str, icon: str) -> QAction:
            return widgets.action(self, text, partial(desk.when_parsed, act), key, icon)

        tr = self.tr
        self.assign = action(tr("A&ssign to Field…"), self._assign, "F4", "tag-arrow-right-outline")
        self.edit = action(tr("&Edit Field…"), self._edit, "F2", "pencil-outline")
        self.add = action(tr("A&dd Field…"), self._add, "Ins", "plus")
        self.remove = action(tr("Re&move Field"), self._remove, "Del", "minus")
        self.release = action(tr("Leave Field to the &Grammar"), self._release, "", "restore")
        self.remove.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.edit.setIconText(tr("Edit"))
        self.add.setIconText(tr("Add"))
        self.remove.setIconText(tr("Remove"))
        self.all = [self.assign, self.edit, self.add, self.remove, self.release]

    def attach(self, sheet: Sheet) -> None:
        self.sheet = sheet
        sheet.fields.addActions([self.edit, self.add, self.remove, self.release])
        sheet.fields.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        sheet.fields.activated.connect(self.edit.trigger)

    def _dialog(
        self, title: str, trial: Trial, change: Callable[[str, str, bool], Review]
    ) -> FieldDialog:
        card_id = trial.outcome.card.id

        def keep(name: str, value: str, replacing: bool) -> None:
            # An Execute that ends meanwhile may bring another card to the desk.
            if self._desk.card is None or self._desk.card.id != card_id:
                self._desk.reverted.emit(card_id)
            self._desk.record(Action.FIELDS, change(name, value, replacing))

        names = sorted({*self.names, *(line.name for line in trial.lines)}, key=str.casefold)
        return FieldDialog(self._page, title, names, keep)

    def _assign(self, trial: Trial) -> None:
        start, end = self.sheet.text.selection
        if value := " ".join(self.sheet.text.text[start:end].split()):
            self._add(trial, value, (start, end))
        else:
            self.sheet.say(self.tr("First select the words in the card's text."))

    def _add(self, trial: Trial, words: str = "", selection: tuple[int, int] | None = None) -> None:
        def change(name: str, value: str, replacing: bool) -> Review:
            review = self._desk.review
            return actions.add_field(
                trial, review, name, value, selection=selection, replacing=replacing
            )

        title = self.tr("Assign to Field") if selection else self.tr("Add Field")
        self._dialog(title, trial, change).to_add(words, trial.outcome.card.fields)

    def _chosen(self, trial: Trial) -> int | None:
        """The line at the cursor, or while typing, the field that the text's cursor is in."""
        at = self.sheet.fields.currentIndex().row()
        if self.sheet.text.hasFocus():
            at = max(trial.links.of_character(self.sheet.text.selection[0]).fields, default=at)
        if 0 <= at < len(trial.lines):
            return at
        self.sheet.say(self.tr("First choose a field in the list."))
        return None

    def _edit(self, trial: Trial) -> None:
        if (at := self._chosen(trial)) is not None:

            def change(name: str, value: str, _: bool) -> Review:
                return actions.edit_field(trial, self._desk.review, at, name, value)

            line = trial.lines[at]
            self._dialog(self.tr("Edit Field"), trial, change).to_edit(line.name, line.value)

    def _remove(self, trial: Trial) -> None:
        if (at := self._chosen(trial)) is not None:
            name = trial.lines[at].name
            self._record(partial(actions.edit_field, trial, self._desk.review, at, name, ""))

    def _release(self, trial: Trial) -> None:
        if (at := self._chosen(trial)) is not None:
            card, name = trial.outcome.card, trial.lines[at].name
            self._record(partial(actions.release_field, card, self._desk.review, name))

    def _record(self, change: Callable[[], Review]) -> None:
        try:
            self._desk.record(Action.FIELDS, change())
        except FacitError as error:
            self.sheet.say(error.diagnostics[0].text)
