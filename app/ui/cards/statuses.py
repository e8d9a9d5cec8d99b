"""How each status is shown: by a word and a shape, as well as by a colour."""

from functools import cache

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtGui import QIcon, QPainter

from app.ui import theme
from app.ui.theme import Tone
from app.workspace.outcome import Status

_LOOKS = {
    Status.OK: ("check-circle", Tone.GOOD),
    Status.REVIEW: ("alert", Tone.DOUBT),
    Status.FAILED: ("close-octagon", Tone.BAD),
    Status.BLANK: ("circle-outline", Tone.QUIET),
}


def title(status: Status) -> str:
    return {
        Status.OK: QCoreApplication.translate("Status", "OK"),
        Status.REVIEW: QCoreApplication.translate("Status", "Review"),
        Status.FAILED: QCoreApplication.translate("Status", "Failed"),
        Status.BLANK: QCoreApplication.translate("Status", "Blank"),
    }[status]


def tone(status: Status) -> Tone:
    return _LOOKS[status][1]


def icon(status: Status) -> QIcon:
    return _icon(status, theme.is_dark())


@cache
def _icon(status: Status, dark: bool) -> QIcon:
    coloured, made = theme.icon(*_LOOKS[status]), QIcon()
    for size in (16, 20, 32, 48):
        picture = coloured.pixmap(size, size)
        made.addPixmap(picture)
        # On a selected row the shape is white, as the row's text is.
        with QPainter(picture) as painter:
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
            painter.fillRect(picture.rect(), Qt.GlobalColor.white)
        made.addPixmap(picture, QIcon.Mode.Selected)
    return made
