"""Small parts that the pages and dialogs share. None of them reads a user's text as markup."""

import html
from collections.abc import Callable, Iterable

from PySide6.QtCore import QCoreApplication, QObject, Qt
from PySide6.QtGui import QAction, QIcon, QKeySequence, QPalette
from PySide6.QtWidgets import (
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QMessageBox,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from app.engine.diagnostics import Diagnostic
from app.ui import theme

_ERRORS_SHOWN = 4


def label(text: str = "", *, quiet: bool = False, wrap: bool = False) -> QLabel:
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(wrap)
    if quiet:
        made.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return made


def heading(text: str = "", scale: float = 1.0) -> QLabel:
    made = label(text)
    made.setFont(theme.heading_font(scale))
    return made


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup, so plain text must be given as markup."""
    return f"<p style='white-space:pre-wrap'>{html.escape(text)}</p>" if text else ""


def caption(text: str) -> str:
    """For menus, tabs and buttons, which read "&" as marking a shortcut."""
    return text.replace("&", "&&")


def action(
    parent: QObject,
    text: str,
    run: Callable[[], object],
    shortcut: str | QKeySequence.StandardKey = "",
    icon: str = "",
) -> QAction:
    made = QAction(text, parent)
    made.setShortcuts(
        [QKeySequence(shortcut)]
        if isinstance(shortcut, str)
        else QKeySequence.keyBindings(shortcut)
    )
    if icon:
        made.setIcon(theme.icon(icon))
    made.triggered.connect(lambda: run())
    return made


def button_for(command: QAction) -> QPushButton:
    button = QPushButton(command.icon(), command.text().replace("&", ""))
    button.setEnabled(command.isEnabled())
    button.clicked.connect(command.trigger)
    command.enabledChanged.connect(button.setEnabled)
    return button


def button_box(buttons: QDialogButtonBox.StandardButton) -> QDialogButtonBox:
    """Without the dated icons that Fusion puts on its buttons."""
    box = QDialogButtonBox(buttons)
    for button in box.buttons():
        button.setIcon(QIcon())
    return box


def titled(title: str, content: QWidget) -> QWidget:
    """A pane with a caption, which is also the content's accessible name."""
    content.setAccessibleName(title)
    pane = QWidget()
    column = QVBoxLayout(pane)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(4)
    column.addWidget(heading(title))
    column.addWidget(content, 1)
    return pane


def show_errors(parent: QWidget, title: str, diagnostics: Iterable[Diagnostic]) -> QMessageBox:
    lines = [str(diagnostic) for diagnostic in diagnostics]
    box = QMessageBox(
        QMessageBox.Icon.Warning, QCoreApplication.applicationName(), "", parent=parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText("\n\n".join([title, *lines[:_ERRORS_SHOWN]]))
    if len(lines) > _ERRORS_SHOWN:
        box.setDetailedText("\n".join(lines))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box


class EmptyView(QWidget):
    """Stands where there is nothing to show yet, and says what to do next."""

    def __init__(self, icon: str, title: str, advice: str, *commands: QAction) -> None:
        super().__init__()
        picture = QLabel()
        picture.setPixmap(theme.icon(icon, theme.Tone.QUIET).pixmap(64, 64))
        buttons = QHBoxLayout()
        buttons.addStretch()
        for command in commands:
            buttons.addWidget(button_for(command))
        buttons.addStretch()
        column = QVBoxLayout(self)
        column.setSpacing(12)
        column.addStretch(1)
        for part in (picture, heading(title, 1.4), label(advice, quiet=True, wrap=True)):
            part.setAlignment(Qt.AlignmentFlag.AlignCenter)
            column.addWidget(part)
        column.addLayout(buttons)
        column.addStretch(2)
