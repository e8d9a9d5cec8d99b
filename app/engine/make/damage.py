"""Telling a stage's file that a failing disk has spoiled from one that the user has edited."""

from pathlib import Path

from app.engine import cardfile
from app.engine.codes import Code
from app.engine.diagnostics import file_errors

_UNWRITTEN = bytes(8)
_END_OF_FIELD, _END_OF_RECORD = b"\x1e", b"\x1d"


def is_spoiled(path: Path, cards: int, sizes: list[int]) -> bool:
    """Whether a file that is no longer as it was made is cut short, or has blocks of zeros.

    It was made from so many `cards`, in pieces of these `sizes` where those are known.
    """
    with file_errors(Code.OPEN_INPUT, "read", path):
        data = path.read_bytes()
    if _UNWRITTEN in data or cardfile.HEADER.startswith(data):
        return True
    body = data.rstrip(b" \t\r\n")
    if data.startswith(cardfile.HEADER):
        return not _is_whole_card(body.rpartition(b"\n")[2]) or body.count(b"\n") < cards
    if len(data) >= sum(sizes):
        return False
    reached = 0
    for size in sizes:
        if (reached := reached + size) == len(data):
            return True
    if body[:5].isdigit() and _END_OF_FIELD in body:
        return not body.endswith(_END_OF_RECORD)
    ends_record = body.endswith(b"\n$")
    return not ends_record and (b"\n$\n" in data or not data.endswith(b"\n"))


def _is_whole_card(line: bytes) -> bool:
    return line.startswith(b"{") and line.endswith(b"}")
