"""Finds the strips of an image that hold a line of text each, and cuts them out."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from app.engine.ocr import networks
from app.engine.ocr.networks import Pixels

# The finder's time goes with its pixels. This many suit the size of type on a card.
_FINDER_PIXELS = 250_000
_CORE, _SURE_CORE = 0.3, 0.5
# The finder marks a line's core, which is smaller than the line by its area over its perimeter.
_GROWTH = 1.6
_MOST_STRIPS = 400
_HEIGHT, _WIDEST = 48, 4000


@dataclass(frozen=True, slots=True)
class Strip:
    """A rectangle in pixels, by its centre. It falls to the right by `angle` degrees."""

    x: float
    y: float
    length: float
    height: float
    angle: float

    @property
    def edges(self) -> tuple[float, float, float, float]:
        """Left, top, right and bottom."""
        cos, sin = abs(math.cos(math.radians(self.angle))), abs(math.sin(math.radians(self.angle)))
        across = (self.length * cos + self.height * sin) / 2
        down = (self.length * sin + self.height * cos) / 2
        return self.x - across, self.y - down, self.x + across, self.y + down

    def on_side(self, degrees: float) -> "Strip":
        """The same rectangle, to be read downwards (90) or upwards (-90)."""
        return Strip(self.x, self.y, self.height, self.length, self.angle + degrees)

    def cut(self, grey: Pixels, stretch: float = 1, margin: float = 1, slant: float = 0) -> Pixels:
        """The strip, level and at the speller's height.

        `margin` scales the height that is taken, and `stretch` the width that results. `slant`
        sets upright letters that lean to the right by that share of their height.
        """
        size = max(round(self.length), 1), max(round(self.height * margin), 1)
        matrix: Pixels = cv2.getRotationMatrix2D((self.x, self.y), self.angle, 1)
        matrix[:, 2] -= (self.x, self.y)
        matrix[0] += slant * matrix[1]
        matrix[:, 2] += ((size[0] - 1) / 2, (size[1] - 1) / 2)
        level = cv2.warpAffine(
            grey, matrix, size, flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE
        )
        width = min(max(round(stretch * _HEIGHT * size[0] / size[1]), 16), _WIDEST)
        return _resized(level, width, _HEIGHT)


def find(grey: Pixels, fineness: float = 1) -> list[Strip]:
    """The strips, longest first. `fineness` scales the size at which the finder sees the image."""
    height, width = grey.shape
    scale = fineness * math.sqrt(_FINDER_PIXELS / (width * height))
    across, down = (max(round(side * scale / 32), 1) * 32 for side in (width, height))
    chances = networks.text_chances(_resized(grey, across, down))
    cores = cv2.dilate((chances > _CORE).astype(np.uint8), np.ones((2, 2), np.uint8))
    strips = []
    for outline in cv2.findContours(cores, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        if min(cv2.minAreaRect(outline)[1]) >= 2 and _mean(chances, outline) >= _SURE_CORE:
            strips.append(_grown((outline * (width / across, height / down)).astype(np.float32)))
    return sorted(strips, key=lambda strip: -max(strip.length, strip.height))[:_MOST_STRIPS]


def _resized(grey: Pixels, width: int, height: int) -> Pixels:
    method = cv2.INTER_AREA if height < grey.shape[0] else cv2.INTER_CUBIC
    return cv2.resize(grey, (width, height), interpolation=method)


def _mean(chances: Pixels, outline: Pixels) -> float:
    left, top, width, height = cv2.boundingRect(outline)
    inside = np.zeros((height, width), np.uint8)
    cv2.fillPoly(inside, [outline - (left, top)], (1,))
    return float(chances[top : top + height, left : left + width][inside > 0].mean())


def _grown(outline: Pixels) -> Strip:
    (x, y), (length, height), angle = cv2.minAreaRect(outline)
    quarters = round(angle / 90)
    angle -= 90 * quarters
    if quarters % 2:
        length, height = height, length
    if max(length, height) < 2 * min(length, height):
        # The outline of a letter or two says nothing of their direction.
        angle = 0
    growth = _GROWTH * length * height / (length + height)
    return Strip(x, y, length + growth, height + growth, angle)
