"""How the builds of CDS/ISIS lay out a record in the master file."""

import struct
from dataclasses import dataclass
from typing import BinaryIO, NamedTuple

BLOCK = 512
# The control record comes before it.
FIRST_RECORD = 64
# The largest builds of CISIS allow one megabyte.
_LONGEST = 1 << 22


class Leader(NamedTuple):
    mfn: int
    length: int
    # Where the text begins, after the directory.
    base: int
    is_deleted: bool


@dataclass(frozen=True)
class Layout:
    name: str
    # "<" or ">", as `struct` has it.
    order: str
    # MFN, length, base, number of fields and status. The pointer to the last version is skipped.
    head: struct.Struct
    # Tag, position and length.
    entry: struct.Struct

    def leader(self, data: bytes, at: int = 0) -> Leader | None:
        """None unless a record can begin with these bytes."""
        if len(data) - at < self.head.size:
            return None
        mfn, length, base, count, status = self.head.unpack_from(data, at)
        if mfn < 1 or status > 1 or base != self.head.size + count * self.entry.size:
            return None
        # A record that somebody is editing has its length negated.
        length = abs(length)
        return Leader(mfn, length, base, status == 1) if base <= length <= _LONGEST else None

    def leader_at(self, file: BinaryIO, offset: int) -> Leader | None:
        file.seek(offset)
        return self.leader(file.read(self.head.size))

    def fields(self, file: BinaryIO, offset: int, leader: Leader) -> list[tuple[int, bytes]] | None:
        """None if the record is cut short, or its directory does not fit it."""
        file.seek(offset + self.head.size)
        size, room = leader.base - self.head.size, leader.length - leader.base
        directory = file.read(size)
        if len(directory) < size:
            return None
        entries = list(self.entry.iter_unpack(directory))
        end = max((start + length for _, start, length in entries), default=0)
        # Fields never overlap, which also keeps a damaged directory from multiplying the text.
        if end > room or sum(length for _, _, length in entries) > end:
            return None
        text = file.read(end)
        if len(text) < end:
            return None
        return [(tag, text[start : start + length]) for tag, start, length in entries]


LAYOUTS = tuple(
    Layout(name + remark, order, struct.Struct(order + head), struct.Struct(order + entry))
    for order, remark in (("<", ""), (">", ", big-endian"))
    for name, head, entry in (
        ("packed", "ih6xHHH", "HHH"),
        ("unpacked", "ih8xHHH", "HHH"),
        ("FFI packed", "ii6xIHH", "HII"),
        ("FFI unpacked", "ii8xIHH", "H2xII"),
    )
)
