"""Where each part of a rewritten value came from, for the viewer's links."""

from itertools import groupby
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from app.engine.trace import Edit, Trace


class Piece(NamedTuple):
    """The next `length` characters of a new value stand for this stretch of the old one."""

    start: int
    end: int
    length: int


def differences(old: str, new: str) -> list[Piece]:
    pieces = []
    for _, run in groupby(Levenshtein.opcodes(old, new), lambda step: step.tag == "equal"):
        steps = list(run)
        first, last = steps[0], steps[-1]
        pieces.append(Piece(first.src_start, last.src_end, last.dest_end - first.dest_start))
    return pieces


def report(trace: Trace, field: int, pieces: list[Piece]) -> None:
    # Edits cannot move text, and groups can. So the field is first derived anew from its own
    # pieces in their new order; the edits then resize each piece and drop the joints.
    trace.derived(field, field, [(piece.start, piece.end) for piece in pieces])
    edits: list[Edit] = []
    at = 0
    for piece in pieces:
        end = at + max(0, piece.end - piece.start)
        edits += (Edit(at, end, piece.length), Edit(end, end + 1, 0))
        at = end + 1
    trace.edited(field, edits[:-1])
