"""What an engine makes of one image."""

from msgspec import Struct

from app.engine.scan import Line


class Reading(Struct, frozen=True):
    # The degrees, clockwise, by which the image must be turned to stand upright.
    turn: float
    # Width over height of the turned image, which has grown to hold its corners.
    aspect: float
    lines: tuple[Line, ...]
