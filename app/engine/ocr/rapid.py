"""Reads a card with the networks of rapidocr: sets it upright, then spells each line."""

from collections.abc import Sequence
from statistics import median

import cv2
import numpy as np
from PIL.Image import Image

from app.engine.ocr import picture, strips
from app.engine.ocr.networks import Pixels
from app.engine.ocr.reading import Reading
from app.engine.ocr.spelling import Spelling, spell, vote
from app.engine.ocr.strips import Strip
from app.engine.scan import Line

# Less skew than this, in degrees, moves no line into another's row.
_SKEW = 1.5
# Upside down, lines are read with a confidence of about 0.6.
_UPRIGHT = 0.9
# A letter of print is about 0.4 of its strip's height wide. Handwriting's long strokes make the
# strip so tall that its letters shrink to 0.25, and then the speller drops every other one.
_CROWDED, _ROOMY = 0.32, 0.5
# The share of the strip's height, and the slant, for each further reading of a crowded line.
_CROWDED_VIEWS = ((0.8, 0.0), (1.0, 0.0), (0.7, 0.25), (0.9, 0.25), (0.65, 0.0))
# Any other line is read again, by stretch and share of height, if one letter is less sure than this.
_DOUBTFUL = 0.6
_DOUBTFUL_VIEWS = ((1.0, 0.85), (1.25, 0.92))
_NOISE = 0.4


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
        # A stamp or a note along the card's edge.
        sides = [
            Strip(strip.x, strip.y, strip.height, strip.length, strip.angle + a) for a in (90, -90)
        ]
        return max(
            [first, *(spell(side.cut(pixels)) for side in sides)], key=lambda s: _weight([s])
        )
    letter = strip.length / strip.height / max(len(first.text), 1)
    if (letter < _CROWDED and first.weakest < 0.95) or (
        first.confidence < 0.85 and len(first.text) > 3
    ):
        widening = _ROOMY / min(max(letter, 0.22), _CROWDED) if first.confidence > 0.85 else 2
        return vote(
            [
                spell(strip.cut(pixels, widening * margin, margin, slant))
                for margin, slant in _CROWDED_VIEWS
            ]
        )
    if first.weakest < _DOUBTFUL:
        return vote([first, *(spell(strip.cut(pixels, *view)) for view in _DOUBTFUL_VIEWS)])
    return first


def _is_dirt(text: str) -> bool:
    """The punch hole is read as a bullet, and a rule as a row of dashes."""
    return not text.strip(" ●•■○◎_—-=·")


def _line(strip: Strip, spelling: Spelling, width: int, height: int) -> Line:
    left, top, right, bottom = (
        round(min(max(edge / side, 0), 1), 4)
        for edge, side in zip(strip.edges, (width, height) * 2, strict=True)
    )
    return Line(spelling.text, left, top, right, bottom, round(spelling.confidence, 3))
