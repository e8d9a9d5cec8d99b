"""Telling the user which character set a file was read in.

Readers decide that record by record, and do not say. So a few records are read again in each set.
"""

import io
import re
from collections.abc import Sequence
from pathlib import Path

from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors
from app.engine.marc import charsets
from app.engine.marc.formats import Readable
from app.engine.marc.record import Read

_ENOUGH = 8
_XML_DECLARATION = re.compile(r"""<\?xml[^>]*encoding=["']([\w.-]+)""")


class CharsetSurvey:
    def __init__(self, path: Path, format: Readable) -> None:
        self._path, self._format = path, format
        self._fitting = [name for name, _ in charsets.CHOICES]
        self._samples = 0
        self._declared = _declared(self._bytes(0, 200))

    @property
    def title(self) -> str:
        if self._declared:
            return self._declared
        if not self._samples:
            return "ASCII"
        return charsets.named(self._fitting[0]).title if self._fitting else "mixed"

    def look_at(self, reads: Sequence[Read]) -> None:
        if self._declared or self._samples >= _ENOUGH:
            return
        origin = reads[0].offset
        data = self._bytes(origin, reads[-1].offset + reads[-1].length - origin)
        for read in reads:
            own = data[read.offset - origin : read.offset - origin + read.length]
            if read.record and self._samples < _ENOUGH and (not own.isascii() or b"\x1b" in own):
                self._samples += 1
                # Only the first that fits is needed, and most sets are slow to load.
                while self._fitting and not self._gives(read, own, self._fitting[0]):
                    del self._fitting[0]

    def _bytes(self, offset: int, length: int) -> bytes:
        with file_errors(Code.READ_INPUT, "read", self._path), self._path.open("rb") as file:
            file.seek(offset)
            return file.read(max(length, 0))

    def _gives(self, read: Read, data: bytes, encoding: str) -> bool:
        assert self._format.read
        try:
            again = next(self._format.read(io.BytesIO(data), encoding), None)
        except FacitError:
            return False
        return again is not None and again.record == read.record


def _declared(head: bytes) -> str:
    """For XML and JSON, whose set is that of the whole file, and for UTF-16."""
    if head.startswith((b"\xff\xfe", b"\xfe\xff")):
        return "UTF-16"
    text = head.removeprefix(b"\xef\xbb\xbf").decode("latin-1").lstrip()
    if found := _XML_DECLARATION.match(text):
        return found[1].upper()
    return "UTF-8" if text.startswith(("<", "{", "[")) else ""
