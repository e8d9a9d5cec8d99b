"""Colours, fonts and icons, for light and dark."""

from enum import Enum, StrEnum
from functools import cache

import qtawesome
from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QGuiApplication,
    QIcon,
    QIconEngine,
    QPainter,
    QPalette,
    QPixmap,
)
from PySide6.QtWidgets import QApplication

Role = QPalette.ColorRole


class Appearance(StrEnum):
    SYSTEM = "system"
    LIGHT = "light"
    DARK = "dark"


class Tone(Enum):
    """A colour with a meaning, as (on light, on dark). Each is readable as text."""

    GOOD = ("#1a7f37", "#56d364")
    DOUBT = ("#9a6700", "#e3b341")
    BAD = ("#cf222e", "#ff7b72")
    QUIET = ("#636c76", "#9aa4af")
    ACCENT = ("#0b62d6", "#6cb0ff")

    @property
    def colour(self) -> QColor:
        return QColor(self.value[is_dark()])


_PALETTE = {
    Role.Window: ("#f4f5f7", "#24272c"),
    Role.WindowText: ("#1f2328", "#e6e9ed"),
    Role.Base: ("#ffffff", "#1a1c20"),
    Role.AlternateBase: ("#f7f8fa", "#1f2226"),
    Role.Text: ("#1f2328", "#e6e9ed"),
    Role.PlaceholderText: Tone.QUIET.value,
    Role.Button: ("#f4f5f7", "#33373e"),
    Role.ButtonText: ("#1f2328", "#e6e9ed"),
    Role.ToolTipBase: ("#ffffff", "#33373e"),
    Role.ToolTipText: ("#1f2328", "#e6e9ed"),
    Role.Highlight: ("#0b62d6", "#2b67b8"),
    Role.HighlightedText: ("#ffffff", "#ffffff"),
    Role.Accent: Tone.ACCENT.value,
    Role.Link: Tone.ACCENT.value,
    Role.Light: ("#ffffff", "#454a53"),
    Role.Midlight: ("#e7e9ed", "#3a3f47"),
    Role.Mid: ("#d0d5dc", "#454a53"),
    Role.Dark: ("#a9b0b9", "#15171a"),
}


# Evenly spaced hues would give three greens that the eye cannot tell apart. These all differ, and
# each lies far from the next.
_HUES = (212, 28, 125, 315, 56, 258, 178, 356)
_tinted: dict[str, int] = {}


def apply(appearance: Appearance) -> None:
    hints = QGuiApplication.styleHints()
    schemes = {Appearance.LIGHT: Qt.ColorScheme.Light, Appearance.DARK: Qt.ColorScheme.Dark}
    hints.setColorScheme(schemes.get(appearance, Qt.ColorScheme.Unknown))
    # Not every desktop heeds the hint, so the palette is set as well.
    dark = schemes.get(appearance, hints.colorScheme()) == Qt.ColorScheme.Dark
    palette = QPalette(QColor(_PALETTE[Role.Button][dark]), QColor(_PALETTE[Role.Window][dark]))
    for role, colours in _PALETTE.items():
        palette.setColor(role, QColor(colours[dark]))
    for role in (Role.WindowText, Role.Text, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(("#9aa1a9", "#6e757e")[dark]))
    QApplication.setPalette(palette)


def tint(name: str) -> QColor:
    """A pale background that stays with one name, such as a field's, while the program runs.

    Colours are dealt in the order in which names are met, so that neighbours on a card differ.
    """
    lap, at = divmod(_tinted.setdefault(name.casefold(), len(_tinted)), len(_HUES))
    deeper = 22 * (lap % 2)
    if is_dark():
        return QColor.fromHsl(_HUES[at], 110, 56 + deeper)
    return QColor.fromHsl(_HUES[at], 200, 226 - deeper)


def is_dark() -> bool:
    return QGuiApplication.palette().color(Role.Window).lightness() < 128


def icon(name: str, tone: Tone | None = None) -> QIcon:
    """A Material Design icon, which follows the palette."""
    return QIcon(_FollowingIcon(name, tone))


class _FollowingIcon(QIconEngine):
    """qtawesome fixes an icon's colour when it is made, so this asks for one at each painting."""

    def __init__(self, name: str, tone: Tone | None) -> None:
        super().__init__()
        self._name, self._tone = name, tone

    def _now(self, mode: QIcon.Mode) -> QIcon:
        palette = QGuiApplication.palette()
        if mode == QIcon.Mode.Disabled:
            colour = palette.color(QPalette.ColorGroup.Disabled, Role.Text)
        elif mode == QIcon.Mode.Selected:
            colour = palette.color(Role.HighlightedText)
        else:
            colour = self._tone.colour if self._tone else palette.color(Role.Text)
        return _drawn(self._name, colour.name())

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        self._now(mode).paint(painter, rect)

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        return self._now(mode).pixmap(size, 1.0)

    def clone(self) -> QIconEngine:
        return _FollowingIcon(self._name, self._tone)


@cache
def _drawn(name: str, colour: str) -> QIcon:
    return QIcon(qtawesome.icon(f"mdi6.{name}", color=colour))


def fixed_font() -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setFamilies(["Cascadia Mono", "Consolas", "Menlo", "DejaVu Sans Mono", font.family()])
    font.setStyleHint(QFont.StyleHint.Monospace)
    font.setPointSizeF(QGuiApplication.font().pointSizeF())
    return font


def heading_font(scale: float = 1.0) -> QFont:
    font = QGuiApplication.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setWeight(QFont.Weight.DemiBold)
    return font
