"""Setting one field, and a card's history."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QCoreApplication, QDateTime, QLocale, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QListWidget,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from app.engine.diagnostics import FacitError
from app.ui import offsets, widgets
from app.ui.card_text import CardText
from app.workspace.review.history import Action, Entry
from app.workspace.review.state import UNTOUCHED, Review, Verdict

Button = QDialogButtonBox.StandardButton


class _ValueBox(QPlainTextEdit):
    """Enter is left to the dialog. Shift+Enter starts a line."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            event.ignore()
        else:
            super().keyPressEvent(event)


class FieldDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        names: Sequence[str],
        keep: Callable[[str, str, bool], object],
    ) -> None:
        """`keep` gets the name, the value and whether to replace. If it raises, this stays open."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._keep = keep
        self._present: dict[str, list[str]] = {}
        self.name = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.name.addItems(names)
        self.name.setEditText("")
        self.value = _ValueBox(tabChangesFocus=True)
        self.replacing = QCheckBox(self.tr("&Replace what this field holds now"))
        self.replacing.setEnabled(False)
        self.remark = widgets.label(quiet=True, wrap=True)
        buttons = widgets.button_box(Button.Ok | Button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(self.tr("&Field:"), self.name)
        form.addRow(self.tr("&Value:"), self.value)
        form.addRow("", self.replacing)
        form.addRow("", self.remark)
        form.addRow(buttons)
        self.name.editTextChanged.connect(self._show_present)
        self.resize(520, 250)

    def to_edit(self, name: str, value: str) -> None:
        self.name.setEditText(name)
        self.value.setPlainText(value)
        self.value.selectAll()
        self.value.setFocus()
        self.replacing.hide()
        self.open()

    def to_add(self, value: str, fields: Sequence[tuple[str, str]]) -> None:
        for name, present in fields:
            self._present.setdefault(name.casefold(), []).append(present)
        self.value.setPlainText(value)
        self.open()

    def _show_present(self, name: str) -> None:
        values = self._present.get(name.strip().casefold(), [])
        self.replacing.setEnabled(bool(values))
        self.replacing.setChecked(False)
        held = " | ".join(values)[:200]
        self.remark.setText(self.tr("It holds: {0}").format(held) if values else "")

    def accept(self) -> None:
        value = offsets.text_of(self.value.document())
        try:
            self._keep(self.name.currentText(), value, self.replacing.isChecked())
        except FacitError as error:
            self.remark.setText(error.diagnostics[0].text)
        else:
            super().accept()


class HistoryDialog(QDialog):
    # With a `Review`.
    restored = Signal(object)

    def __init__(self, parent: QWidget, card_id: str, read: str, entries: Sequence[Entry]) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("History of {0}").format(card_id))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._read = read
        self._states = [*(entry.review for entry in reversed(entries)), UNTOUCHED]
        self.steps, self.state = QListWidget(), CardText()
        self.steps.addItems([*map(self._title, reversed(entries)), self.tr("As it was read")])
        buttons = widgets.button_box(Button.Close)
        self.restore = buttons.addButton(
            self.tr("&Restore This State"), QDialogButtonBox.ButtonRole.AcceptRole
        )
        self.restore.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        row = QHBoxLayout()
        row.addWidget(widgets.titled(self.tr("Steps, the newest first"), self.steps), 2)
        row.addWidget(widgets.titled(self.tr("The card after this step"), self.state), 3)
        column = QVBoxLayout(self)
        column.addLayout(row)
        column.addWidget(buttons)
        self.steps.currentRowChanged.connect(self._show)
        self.steps.setCurrentRow(0)
        self.resize(860, 440)

    def _title(self, entry: Entry) -> str:
        when = QDateTime.fromSecsSinceEpoch(int(entry.made.timestamp()))
        what = {
            Action.TEXT: self.tr("Text corrected"),
            Action.FIELDS: self.tr("Fields corrected"),
            Action.APPROVE: self.tr("Approved"),
            Action.EXCLUDE: self.tr("Excluded"),
            Action.UNDO: self.tr("Undone"),
            Action.REDO: self.tr("Redone"),
            Action.RESTORE: self.tr("Earlier state restored"),
        }[entry.action]
        return f"{QLocale().toString(when, QLocale.FormatType.ShortFormat)}  ·  {what}"

    def _show(self, row: int) -> None:
        review = self._states[row]
        kept = {field.name.casefold() for field in review.fields}
        fields = [f"{field.name}: {field.value}" for field in review.fields]
        fields += [self.tr("{0}: removed").format(n) for n in review.overridden if n not in kept]
        text = (review.source or self._read) if review.text is None else review.text
        parts = [text, "\n".join(fields), standing(review)]
        self.state.show_text("\n\n".join(filter(None, parts)))
        self.restore.setEnabled(review != self._states[0])

    def accept(self) -> None:
        self.restored.emit(self._states[self.steps.currentRow()])
        super().accept()


def standing(review: Review) -> str:
    if review.verdict is Verdict.APPROVED:
        return QCoreApplication.translate("Review", "Approved")
    if review.verdict is Verdict.EXCLUDED:
        return QCoreApplication.translate("Review", "Excluded")
    return QCoreApplication.translate("Review", "Corrected") if review.has_corrections else ""
