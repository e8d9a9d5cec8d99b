"""The image of a card, and the lines of text that were read on it."""

from msgspec import Struct


class Line(Struct, frozen=True, array_like=True):
    """A line of text, or a piece of one that stands apart.

    Its edges are fractions of the upright image's width and height, from the top left.
    """

    text: str
    left: float
    top: float
    right: float
    bottom: float
    # From 0 to 1; None where the reader gave none.
    confidence: float | None = None


class Scan(Struct, frozen=True, omit_defaults=True):
    # From the project's folder, with "/". It is "" for lines that came without their image.
    path: str = ""
    # Of a TIFF or PDF file, from 0.
    page: int = 0
    # Of the file's content.
    digest: str = ""
    # The degrees, clockwise, by which the image must be turned to stand upright.
    turn: float = 0
    # In the order in which they stand in the card's text. None until the image has been read.
    lines: tuple[Line, ...] | None = None
