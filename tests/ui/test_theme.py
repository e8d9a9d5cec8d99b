from itertools import pairwise

from app.ui import theme
from app.ui.theme import Appearance


def test_an_icon_follows_a_change_of_appearance(qapp):
    icon, lightness = theme.icon("square"), {}
    for appearance in (Appearance.DARK, Appearance.LIGHT):
        theme.apply(appearance)
        lightness[appearance] = icon.pixmap(32).toImage().pixelColor(16, 16).lightness()
    assert lightness[Appearance.LIGHT] < 100 < 200 < lightness[Appearance.DARK]


def test_fields_that_are_met_in_turn_get_colours_far_apart(qapp):
    hues = [theme.tint(f"Neighbour{number}").hslHue() for number in range(20)]
    assert min(min((a - b) % 360, (b - a) % 360) for a, b in pairwise(hues)) > 60
    assert theme.tint("neighbour3").hslHue() == hues[3]
