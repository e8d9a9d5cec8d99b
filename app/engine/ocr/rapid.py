"""Reads a card with the networks of rapidocr: sets it upright, then spells each line."""

from collections.abc import Sequence
from statistics import median

import cv2
import numpy as np
from PIL.Image import Image

from app.engine.ocr import picture, strips
from app.engine.ocr.networks import Pixels
from app.engine.ocr.reading import Reading
from app.engine.ocr.spelling import Spelling, spell, vote, with_latin_marks
from app.engine.ocr.strips import Strip
from app.engine.scan import Line

# Less skew than this, in degrees, moves no line into another's row.
_SKEW = 1.5
# Upside down, lines are read with a confidence of about 0.6.
_UPRIGHT = 0.9
# A letter of print is about 0.4 of its strip's height wide. Handwriting's long strokes make the
# strip so tall that its letters shrink to 0.25, and then the speller drops every other one.
_CROWDED, _ROOMY = 0.32, 0.45
# A line is read again if it is crowded and one letter is not sure, or if all of it is garbled.
# Print with one doubtful letter comes out no better for further readings.
_SURE, _GARBLED = 0.95, 0.85
# The further readings, by share of the strip's height and by slant.
_HANDWRITING_VIEWS = ((1.0, 0.0), (0.7, 0.25), (0.9, 0.25), (0.65, 0.0))
# What is read less surely than this, after all that, is dirt.
_NOISE = 0.3


def read(grey: Image) -> Reading:
    # There is a worker process for each core already.
    cv2.setNumThreads(1)
    pixels = np.asarray(grey)
    found = strips.find(pixels)
    turn = 0.0
    if _lies_on_its_side(found):
        turn = 90
        pixels = np.asarray(picture.turned(grey, turn))
        found = strips.find(pixels)
    known: dict[Strip, Spelling] = {}
    rest = 180 * _is_upside_down(pixels, found, known) - _skew(found)
    if rest:
        turn, known = round((turn + rest) % 360, 1), {}
        pixels = np.asarray(picture.turned(grey, turn))
        found = strips.find(pixels)
    height, width = pixels.shape
    lines = []
    for strip in found:
        spelling = _settled(pixels, strip, known.get(strip) or spell(strip.cut(pixels)))
        if spelling.confidence >= _NOISE and not _is_dirt(spelling.text):
            lines.append(_line(strip, spelling, width, height))
    return Reading(turn, width / height, tuple(lines))


def _lies_on_its_side(found: Sequence[Strip]) -> bool:
    level = sum(strip.length for strip in found if strip.length > 2 * strip.height)
    return sum(strip.height for strip in found if strip.height > 2 * strip.length) > level


def _skew(found: Sequence[Strip]) -> float:
    angles = [strip.angle for strip in found if strip.length > 4 * strip.height]
    return skew if angles and abs(skew := median(angles)) >= _SKEW else 0


def _is_upside_down(pixels: Pixels, found: Sequence[Strip], known: dict[Strip, Spelling]) -> bool:
    """Judged by the longest lines. What is read on the way is kept in `known`."""
    longest = [strip for strip in found if strip.length > 1.5 * strip.height][:3]
    for strip in longest:
        known[strip] = spell(strip.cut(pixels))
    upright = [known[strip] for strip in longest]
    if not longest or median(each.confidence for each in upright) >= _UPRIGHT:
        return False
    reverse = [spell(strip.cut(pixels)[::-1, ::-1]) for strip in longest]
    return _weight(reverse) > 1.2 * _weight(upright)


def _weight(spellings: Sequence[Spelling]) -> float:
    return sum(chance**2 for spelling in spellings for chance in spelling.chances)


def _settled(pixels: Pixels, strip: Strip, first: Spelling) -> Spelling:
    """The line's text, after further readings where the first leaves room for doubt."""
    if strip.height > 2 * strip.length:
        # A stamp or a note along the card's edge, or else a single narrow letter.
        sides = [spell(strip.on_side(degrees).cut(pixels)) for degrees in (90, -90)]
        return max([first, *sides], key=lambda side: _weight([side]))
    is_crowded = _letter_width(strip, first) < _CROWDED and first.weakest < _SURE
    if is_crowded or (first.confidence < _GARBLED and len(first.text) > 3):
        return _handwriting(pixels, strip)
    return first


def _handwriting(pixels: Pixels, strip: Strip) -> Spelling:
    # The first reading may have dropped letters, so their width is judged from a wide one.
    wide = spell(strip.cut(pixels, 1.4, 0.8))
    widening = min(max(_ROOMY / _letter_width(strip, wide), 1), 2.5)
    views = ((widening * share, share, slant) for share, slant in _HANDWRITING_VIEWS)
    return vote([wide, *(spell(strip.cut(pixels, *view)) for view in views)])


def _letter_width(strip: Strip, spelling: Spelling) -> float:
    return strip.length / strip.height / max(len(spelling.text), 1)


def _is_dirt(text: str) -> bool:
    """The punch hole is read as a bullet, and a rule as a row of dashes."""
    return not text.strip(" ●•■○◎_—-=·")


def _line(strip: Strip, spelling: Spelling, width: int, height: int) -> Line:
    left, top, right, bottom = (
        round(min(max(edge / side, 0), 1), 4)
        for edge, side in zip(strip.edges, (width, height) * 2, strict=True)
    )
    text = with_latin_marks(spelling.text)
    return Line(text, left, top, right, bottom, round(spelling.confidence, 3))
