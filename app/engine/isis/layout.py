"""How the builds of CDS/ISIS lay out a record in the master file."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import BinaryIO, NamedTuple

BLOCK = 512
# The control record comes before it.
FIRST_RECORD = 64
# The largest builds of CISIS allow one megabyte.
_LONGEST = 1 << 22
_ENOUGH_RECORDS = 20
# The longer search is for a file whose beginning is destroyed.
_SEARCHED = (1 << 12, 1 << 17)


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


def search(file: BinaryIO, layout: Layout, start: int, end: int) -> Iterator[tuple[int, Leader]]:
    """Each sound record that begins between two offsets, whatever lies between the records."""
    at = start
    while at < end:
        file.seek(at)
        data = file.read(BLOCK + layout.head.size)
        if not data:
            return
        for step in range(0, min(BLOCK, end - at), 2) if any(data) else ():
            leader = layout.leader(data, step)
            if leader and layout.fields(file, at + step, leader) is not None:
                yield at + step, leader
                at += step + leader.length + leader.length % 2
                break
        else:
            at += BLOCK


def detect(file: BinaryIO) -> Layout | None:
    """The layout that finds most fields. One record can fit two, by chance, but not as well."""

    def fields_found(layout: Layout, end: int) -> int:
        found = islice(search(file, layout, FIRST_RECORD, end), _ENOUGH_RECORDS)
        return sum((leader.base - layout.head.size) // layout.entry.size for _, leader in found)

    for end in _SEARCHED:
        scores = {layout: fields_found(layout, end) for layout in LAYOUTS}
        if any(scores.values()):
            return max(scores, key=scores.__getitem__)
    return None


def is_master(head: bytes) -> bool:
    """Whether a file that begins so has a control record, and a first record after it."""
    return head[:4] == bytes(4) and any(each.leader(head, FIRST_RECORD) for each in LAYOUTS)
