"""The master file (.mst): its records as bytes, by the cross-reference file or else by search."""

import sqlite3
import struct
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import BinaryIO

from app.engine import paths
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors
from app.engine.isis import layout
from app.engine.isis.cross_reference import CrossReference, Pointer
from app.engine.isis.layout import BLOCK, FIRST_RECORD
from app.engine.wording import count

# Longer runs of missing numbers are told as one, since a damaged file may claim millions.
_LONGEST_RUN = 1000


@dataclass(frozen=True, slots=True)
class Stored:
    """What the master file holds for one MFN."""

    mfn: int
    # None if the record is lost, or erased.
    fields: list[tuple[int, bytes]] | None
    is_deleted: bool = False
    warnings: list[str] = field(default_factory=list)
    offset: int = 0
    length: int = 0


class _Finds:
    """The last version of each MFN that a search of the master file finds. It is kept on disk."""

    def __init__(self, master: "Master") -> None:
        self._master = master

    @cached_property
    def _table(self) -> sqlite3.Connection:
        table = sqlite3.connect("", check_same_thread=False)
        table.execute("CREATE TABLE finds (mfn INTEGER PRIMARY KEY, at INTEGER)")
        table.executemany("REPLACE INTO finds VALUES (?, ?)", self._master.search(FIRST_RECORD))
        return table

    def offset(self, mfn: int) -> int | None:
        row = self._table.execute("SELECT at FROM finds WHERE mfn = ?", (mfn,)).fetchone()
        return int(row[0]) if row else None

    def first_among(self, first: int, last: int) -> int:
        """0 if the master file has none of these numbers."""
        if first > last:
            return 0
        query = "SELECT min(mfn) FROM finds WHERE mfn BETWEEN ? AND ?"
        return int(self._table.execute(query, (first, last)).fetchone()[0] or 0)

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return self._table.execute("SELECT mfn, at FROM finds ORDER BY mfn")

    def close(self) -> None:
        if "_table" in vars(self):
            self._table.close()


class Master:
    def __init__(self, path: Path, cross_reference: Path | None) -> None:
        self.path, self.name = path, paths.readable(path.name)
        with self._opened() as file:
            control, self.size = file.read(16), path.stat().st_size
            found = layout.detect(file)
        self.layout = found or layout.LAYOUTS[0]
        order = self.layout.order
        zero, after, block, position, kind = struct.unpack(f"{order}iiiHH", control.ljust(16))
        end = (block - 1) * BLOCK + position - 1
        self._has_control = len(control) == 16 and not zero and after > 0 and end >= 0
        if not found and not (self._has_control and (after == 1 or end <= min(self.size, BLOCK))):
            message = f"There is no record of CDS/ISIS in its {count(self.size, 'byte')}."
            hint = "It is no master file, or its beginning is destroyed. Look for a backup."
            raise FacitError.of(Code.READ_INPUT, message, path, hint)
        self._last_mfn = after - 1 if self._has_control else 0
        # What lies beyond this is left from before the database was last reorganised.
        self._end = end if self._has_control else self.size
        self.shift = kind >> 8
        self._pointers = cross_reference and CrossReference(cross_reference, order, self.shift)

    @contextmanager
    def _opened(self) -> Iterator[BinaryIO]:
        with file_errors(Code.READ_INPUT, "read", self.path), self.path.open("rb") as file:
            yield file

    def search(self, start: int) -> Iterator[tuple[int, int]]:
        """The MFN and offset of each version of a record."""
        with self._opened() as file:
            for offset, leader in layout.search(file, self.layout, start, self._end):
                yield leader.mfn, offset

    @property
    def _is_cut_short(self) -> bool:
        return self.size < self._end

    @cached_property
    def faults(self) -> list[str]:
        """What is wrong with the files as a whole."""
        found = []
        if not self._has_control:
            found.append(f'The control record of "{self.name}", at byte 0, is damaged.')
        if self._is_cut_short:
            found.append(
                f'"{self.name}" is cut short: it ends at byte {self.size:,} of {self._end:,}.'
            )
        if self._mismatch:
            found.append(
                f'{self._mismatch} So "{self.name}" was searched, and the last version of each '
                "record was taken."
            )
        return found

    @cached_property
    def _mismatch(self) -> str:
        """Why the cross-reference file is of no use, or ""."""
        if not self._pointers:
            name = paths.readable(self.path.stem)
            return f'The cross-reference file "{name}.xrf" is missing.'
        name = f'"{paths.readable(self._pointers.path.name)}"'
        right = wrong = first_wrong = last = 0
        reached = FIRST_RECORD
        with self._opened() as file, closing(_Finds(self)) as finds:
            for mfn, pointer in self._pointers.pointers():
                if unlisted := finds.first_among(last + 1, mfn - 1):
                    return f"{name} has no entry for MFN {unlisted}."
                last = mfn
                if pointer.is_erased or (self._is_cut_short and pointer.offset >= self.size):
                    continue
                leader = self.layout.leader_at(file, min(pointer.offset, self.size))
                if leader and leader.mfn == mfn:
                    right += 1
                    reached = max(reached, pointer.offset + leader.length)
                else:
                    wrong, first_wrong = wrong + 1, first_wrong or mfn
            if wrong > right and any(finds):
                return f'{name} does not match "{self.name}", beginning at MFN {first_wrong}.'
            if unlisted := finds.first_among(last + 1, self._last_mfn):
                return f"{name} ends too soon: it has no entry for MFN {unlisted}."
        # ISIS adds each new version at the end, so the last one there is always a current one.
        for mfn, offset in self.search(reached + reached % 2):
            listed = self._pointer(mfn)
            if not listed or (not listed.is_deleted and listed.offset < offset):
                return f"{name} is out of date: it does not know MFN {mfn} at byte {offset:,}."
        return ""

    def _pointer(self, mfn: int) -> Pointer | None:
        listed = next(self._pointers.pointers(mfn), None) if self._pointers and mfn > 0 else None
        return listed[1] if listed and listed[0] == mfn else None

    def __iter__(self) -> Iterator[Stored]:
        """In the order of their numbers, deleted and lost records too."""
        with self._opened() as file, closing(_Finds(self)) as finds:
            last = 0
            for stored in self._listed(file, finds):
                yield from self._missing(last + 1, stored.mfn - 1)
                yield stored
                last = stored.mfn
            yield from self._missing(last + 1, self._last_mfn)

    def _listed(self, file: BinaryIO, finds: _Finds) -> Iterator[Stored]:
        if self._pointers and not self._mismatch:
            return (self._follow(file, finds, *each) for each in self._pointers.pointers())
        return filter(None, (self._at(file, mfn, offset) for mfn, offset in finds))

    def get(self, mfn: int) -> Stored | None:
        with self._opened() as file, closing(_Finds(self)) as finds:
            if self._mismatch:
                offset = finds.offset(mfn)
                return self._at(file, mfn, offset) if offset else None
            pointer = self._pointer(mfn)
            return self._follow(file, finds, mfn, pointer) if pointer else None

    def _at(
        self, file: BinaryIO, mfn: int, offset: int, *, is_deleted: bool = False
    ) -> Stored | None:
        leader = self.layout.leader_at(file, min(offset, self.size))
        if not leader or leader.mfn != mfn:
            return None
        fields = self.layout.fields(file, offset, leader)
        if fields is None:
            return None
        return Stored(mfn, fields, is_deleted or leader.is_deleted, [], offset, leader.length)

    def _follow(self, file: BinaryIO, finds: _Finds, mfn: int, pointer: Pointer) -> Stored:
        if stored := self._at(file, mfn, pointer.offset, is_deleted=pointer.is_deleted):
            return stored
        if pointer.is_deleted:
            return Stored(mfn, None, is_deleted=True)
        leader = self.layout.leader_at(file, min(pointer.offset, self.size))
        length = leader.length if leader and leader.mfn == mfn else 0
        is_beyond = pointer.offset + (length or self.layout.head.size) > self.size
        cause = f"the file ends at byte {self.size:,}" if is_beyond else "no sound record is there"
        fault = f'MFN {mfn} should be at byte {pointer.offset:,} of "{self.name}", but {cause}.'
        offset = finds.offset(mfn)
        if offset and (stored := self._at(file, mfn, offset)) and not stored.is_deleted:
            stored.warnings.append(
                f"{fault} The version at byte {offset:,} was taken, which may be an older one."
            )
            return stored
        return Stored(mfn, None, False, [fault], min(pointer.offset, self.size), length)

    def _missing(self, first: int, last: int) -> Iterator[Stored]:
        """Numbers that were given out, and of which neither file knows."""
        numbers = range(first, last + 1)
        runs = [(first, last)] if len(numbers) > _LONGEST_RUN else [(n, n) for n in numbers]
        for low, high in runs:
            which = f"MFN {low} is" if low == high else f"MFN {low} to {high} are"
            cause = "The file is cut short" if self._is_cut_short else "It may be damaged there"
            fault = f'{which} not in "{self.name}". {cause}, or ISIS erased what was deleted.'
            yield Stored(low, None, False, [fault])
