"""What the window remembers between starts. It lives beside the list of projects."""

from PySide6.QtCore import QSettings

from app.ui.theme import Appearance
from app.workspace import layout


def store() -> QSettings:
    return QSettings(str(layout.home() / "window.ini"), QSettings.Format.IniFormat)


def text(key: str, default: str = "") -> str:
    return str(store().value(key, default))


def appearance() -> Appearance:
    return next((known for known in Appearance if known == text("appearance")), Appearance.SYSTEM)


def save(key: str, value: object) -> None:
    store().setValue(key, value)
