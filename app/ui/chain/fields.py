"""The rows of a stage's form. Each shows one value, and below it a fault or else some help."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from app.engine import textfile
from app.engine.program import Switch, Takes
from app.ui import theme, widgets
from app.ui.theme import Tone


class Note(QWidget):
    """Help in a quiet colour, which gives way to a fault and its sign."""

    def __init__(self, help: str = "") -> None:
        super().__init__()
        self._help, self.fault = help, ""
        self._sign, self._words = widgets.label(), widgets.label(wrap=True)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self._sign, 0, Qt.AlignmentFlag.AlignTop)
        row.addWidget(self._words, 1)
        self.show_fault("")

    def show_fault(self, fault: str) -> None:
        self.fault = fault
        self._words.setText(fault or self._help)
        self._words.setVisible(bool(fault or self._help))
        self._sign.setVisible(bool(fault))
        self._sign.setPixmap(theme.icon("close-octagon", Tone.BAD).pixmap(16, 16))
        colours = QPalette()
        colours.setColor(QPalette.ColorRole.WindowText, (Tone.BAD if fault else Tone.QUIET).colour)
        self._words.setPalette(colours)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.show_fault(self.fault)
        super().changeEvent(event)


class _Choice(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setEditable(True)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)

    def wheelEvent(self, event: QEvent) -> None:
        # Scrolling through the form must not change the chain.
        event.ignore()


class SwitchField(QWidget):
    edited = Signal(str)
    open_wanted = Signal()
    removal_wanted = Signal()

    def __init__(self, switch: Switch) -> None:
        super().__init__()
        self.switch = switch
        self.choice = _Choice() if switch.takes in (Takes.FILE, Takes.ENCODING) else None
        self.line = (self.choice.lineEdit() if self.choice else None) or QLineEdit()
        self.note = Note(switch.help)
        # Edits the file, or creates it where there is none.
        self.open_button = QPushButton()
        self.open_button.clicked.connect(self.open_wanted)
        self.remove_button = QToolButton(autoRaise=True)
        self.remove_button.setIcon(theme.icon("close"))
        self.remove_button.setAccessibleName(self.tr("Remove {0}").format(switch.title))
        self.remove_button.setToolTip(self.tr("Remove this switch"))
        self.remove_button.clicked.connect(self.removal_wanted)
        self._encodings = {title: name for name, title in textfile.CHOICES}
        if switch.takes is Takes.ENCODING:
            self.offer(list(self._encodings))
        else:
            self._encodings = {}
        entry = self.choice or self.line
        entry.setAccessibleName(switch.title)
        entry.setAccessibleDescription(switch.help)
        self.setFocusProxy(entry)
        self.line.textChanged.connect(lambda: self.edited.emit(self.value))
        row = QHBoxLayout()
        row.addWidget(entry, 1)
        row.addWidget(self.open_button)
        row.addWidget(self.remove_button)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addWidget(widgets.heading(f"{switch.title} (-{switch.letter})"))
        column.addLayout(row)
        column.addWidget(self.note)
        self.open_button.setVisible(switch.takes is Takes.FILE)
        self.remove_button.setVisible(not switch.required)

    @property
    def value(self) -> str:
        return self._encodings.get(self.line.text(), self.line.text())

    def show_value(self, value: str) -> None:
        if value != self.value:
            titles = {name: title for title, name in self._encodings.items()}
            self._put(titles.get(value, value))

    def offer(self, choices: Sequence[str]) -> None:
        box, text = self.choice, self.line.text()
        if box and choices != [box.itemText(at) for at in range(box.count())]:
            self.blockSignals(True)
            box.clear()
            box.addItems(choices)
            self._put(text)

    def _put(self, text: str) -> None:
        self.blockSignals(True)
        if self.choice:
            self.choice.setCurrentIndex(self.choice.findText(text))
        self.line.setText(text)
        self.blockSignals(False)

    def show_file(self, *, exists: bool) -> None:
        self.open_button.setText(self.tr("Edit") if exists else self.tr("Create"))
        self.open_button.setIcon(theme.icon("pencil-outline" if exists else "file-plus-outline"))
        self.open_button.setAccessibleName(f"{self.open_button.text()} {self.switch.title}")
        self.open_button.setEnabled(bool(self.value))
