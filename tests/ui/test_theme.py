from app.ui import theme
from app.ui.theme import Appearance


def test_an_icon_follows_a_change_of_appearance(qapp):
    icon, lightness = theme.icon("square"), {}
    for appearance in (Appearance.DARK, Appearance.LIGHT):
        theme.apply(appearance)
        lightness[appearance] = icon.pixmap(32).toImage().pixelColor(16, 16).lightness()
    assert lightness[Appearance.LIGHT] < 100 < 200 < lightness[Appearance.DARK]
