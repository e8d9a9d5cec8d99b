"""The part of a large file that is being read."""

import re
from typing import BinaryIO

# Far beyond any real record. It keeps a file of another kind from filling the memory.
MOST_BYTES = 16_000_000
# More than twice the longest record of ISO 2709.
_AHEAD = 1 << 18


class Window:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._origin = file.tell()
        self.data = b""
        # In `data`. What is before it may be forgotten.
        self.at = 0

    @property
    def offset(self) -> int:
        """Where `at` is in the file."""
        return self._origin + self.at

    def widen(self) -> bool:
        """False at the file's end, and where no record could be so long."""
        held = len(self.data) - self.at
        block = self._file.read(max(held, 2 * _AHEAD)) if held < MOST_BYTES else b""
        if block:
            self._origin, self.data, self.at = self.offset, self.data[self.at :] + block, 0
        return bool(block)

    def skip(self, gap: re.Pattern[bytes]) -> bool:
        """Passes over what lies between records. False if nothing follows."""
        while True:
            if found := gap.match(self.data, self.at):
                self.at = found.end()
            if len(self.data) - self.at >= _AHEAD or not self.widen():
                return self.at < len(self.data)
