"""The log: what the jobs have done and said, with the time."""

from collections import deque
from datetime import datetime

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFrame, QPlainTextEdit

from app.ui import theme

MOST_LINES = 5000
_LONGEST_LINE = 1000
_LINES_AT_ONCE, _MILLISECONDS_BETWEEN = 100, 25


class Log(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__(readOnly=True, maximumBlockCount=MOST_LINES)
        self.setAccessibleName(self.tr("Log"))
        self.setPlaceholderText(self.tr("Press Execute, and each stage will report here."))
        self.setFont(theme.fixed_font())
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        flags = Qt.TextInteractionFlag
        self.setTextInteractionFlags(flags.TextSelectableByMouse | flags.TextSelectableByKeyboard)
        self.setTabChangesFocus(True)
        self._waiting: deque[str] = deque(maxlen=MOST_LINES)
        self._timer = QTimer(self, interval=_MILLISECONDS_BETWEEN)
        self._timer.timeout.connect(self._show_some)

    def write(self, text: str) -> None:
        time = f"{datetime.now():%H:%M:%S}"
        lines = text.removesuffix("\n").rsplit("\n", MOST_LINES)[-MOST_LINES:]
        self._waiting.extend(
            f"{time}  {line[:_LONGEST_LINE]}{'…' * (len(line) > _LONGEST_LINE)}" for line in lines
        )
        if not self._timer.isActive():
            self._timer.start()

    def _show_some(self) -> None:
        size = min(len(self._waiting), _LINES_AT_ONCE)
        if size:
            self.appendPlainText("\n".join(self._waiting.popleft() for _ in range(size)))
        else:
            self._timer.stop()

    def copy_all(self) -> None:
        shown = self.document().toRawText().replace("\u2029", "\n")
        QApplication.clipboard().setText("\n".join(filter(None, [shown, *self._waiting])))

    def wipe(self) -> None:
        self._waiting.clear()
        self.clear()
