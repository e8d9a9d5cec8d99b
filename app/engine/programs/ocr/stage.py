"""Puts what was read on an image into its card."""

from dataclasses import dataclass

from msgspec.structs import replace

from app.engine import line_layout
from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.ocr.reader import Reader
from app.engine.ocr.reading import Reading
from app.engine.scan import Line, Scan
from app.engine.stages import CardStage
from app.engine.trace import Trace

__all__ = ["Ocr", "Reader", "Reading"]

_REPLACED = (Code.UNREAD_IMAGE, Code.UNSURE_READING)
# Less than this is a speck, a stamp or a pencilled mark, which is always read unsurely.
_FEWEST_LETTERS = 4


@dataclass(frozen=True)
class Ocr(CardStage):
    """The slow part is `reader.read`, which the build runs apart and keeps. `apply` is quick."""

    reader: Reader
    # A line with less confidence than this, from 0 to 1, sends its card to review.
    review_below: float
    # The control file's name, and the line that sets `review_below`.
    file: str = ""
    line: int = 0

    def process(self, card: Card, trace: Trace | None = None) -> None:
        self.apply(card, None)

    def apply(self, card: Card, reading: Reading | None) -> None:
        """Without a reading, only judge the lines that the card has."""
        if reading is not None:
            card.text, lines = line_layout.lay_out(reading.lines, reading.aspect)
            first, *others = card.scans or (Scan(),)
            card.scans = (replace(first, turn=reading.turn, lines=lines), *others)
            card.problems = [found for found in card.problems if found.code not in _REPLACED]
        unsure = [line for scan in card.scans for line in scan.lines or () if self._doubts(line)]
        if unsure and all(found.code != Code.UNSURE_READING for found in card.problems):
            card.problems.append(self._doubt(unsure))

    def _doubts(self, line: Line) -> bool:
        return (
            line.confidence is not None
            and line.confidence < self.review_below
            and sum(map(str.isalnum, line.text)) >= _FEWEST_LETTERS
        )

    def _doubt(self, unsure: list[Line]) -> Problem:
        worst = min(unsure, key=lambda line: line.confidence or 0)
        message = f'The OCR is only {int(100 * (worst.confidence or 0))}% sure of "{worst.text}".'
        if len(unsure) > 1:
            message += f" It is unsure of {len(unsure)} lines in all."
        cause = "The OCR is unsure of a line."
        return Problem(Code.UNSURE_READING, message, Weight.DOUBT, cause, self.file, self.line)
