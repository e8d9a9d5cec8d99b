"""The lines of a file of records, with their places."""

import codecs
import re
from collections.abc import Iterator
from typing import BinaryIO

from app.engine.marc.window import MOST_BYTES

# In UTF-8: the byte-order mark of a file that was appended, and other characters of no width.
_OPENING = re.compile(rb"(?:\xef\xbb\xbf|\xe2\x80[\x8b\x8e\x8f]|\xe2\x81\xa0)+")


def numbered(file: BinaryIO) -> Iterator[tuple[int, int, bytes]]:
    """Each line's start, its end, and its bytes without the line end."""
    start = file.tell()
    head = file.read(65_536)
    file.seek(start)
    if head.startswith(codecs.BOM_UTF8):
        start = file.seek(start + len(codecs.BOM_UTF8))
    mark = b"\r" if b"\r" in head[:-1] and b"\n" not in head else b"\n"
    rest = b""
    while block := file.read(65_536):
        *lines, rest = (rest + block).split(mark)
        for line in lines:
            yield start, start + len(line) + 1, _visible(line).rstrip(b"\r")
            start += len(line) + 1
        if len(rest) > MOST_BYTES:
            yield start, start + len(rest), rest
            start, rest = start + len(rest), b""
    if rest.strip(b"\x1a"):
        yield start, start + len(rest), _visible(rest).rstrip(b"\r\x1a")


def _visible(line: bytes) -> bytes:
    return line[found.end() :] if (found := _OPENING.match(line)) else line
