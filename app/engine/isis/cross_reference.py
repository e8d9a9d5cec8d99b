"""The cross-reference file (.xrf), which says where each record's current version is."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import NamedTuple

from app.engine.codes import Code
from app.engine.diagnostics import file_errors
from app.engine.isis.layout import BLOCK

# A block holds its own number, and then this many pointers.
_POINTERS = 127
# Below the number of a block come two flags for the indexes, and nine bits of offset.
_BLOCK_BITS = 11


class Pointer(NamedTuple):
    offset: int
    is_deleted: bool

    @property
    def is_erased(self) -> bool:
        """Deleted physically: the master file no longer has the record."""
        return self.is_deleted and not self.offset


@dataclass(frozen=True)
class CrossReference:
    path: Path
    order: str
    # Large databases align their records, and drop this many low bits from each pointer.
    shift: int

    def pointers(self, first: int = 1) -> Iterator[tuple[int, Pointer]]:
        """Each MFN that is in use, from `first` on."""
        with file_errors(Code.READ_INPUT, "read", self.path), self.path.open("rb") as file:
            for block in count((first - 1) // _POINTERS):
                file.seek(block * BLOCK + 4)
                data = file.read(BLOCK - 4)
                if not data:
                    return
                values = struct.unpack_from(f"{self.order}{len(data) // 4}i", data)
                for mfn, value in enumerate(values, block * _POINTERS + 1):
                    if value and mfn >= first:
                        yield mfn, self._pointer(value)

    def _pointer(self, value: int) -> Pointer:
        block, rest = divmod(abs(value) << self.shift, 1 << _BLOCK_BITS)
        return Pointer(max(block - 1, 0) * BLOCK + rest % BLOCK, value < 0)
