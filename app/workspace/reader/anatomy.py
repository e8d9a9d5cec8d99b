"""A raw ISO 2709 record, explained: what its label and directory claim, and what its bytes are.

Nothing is mended here. The reader of records does that, and this shows why it had to.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import accumulate, pairwise

from app.engine.marc.iso2709 import FIELD_END, RECORD_END
from app.engine.trace import Range
from app.workspace.reader import label

_LABEL_LENGTH = 24
_TAG_LENGTH = 3
_BYTES_A_LINE = 48
# CDS/ISIS exports in lines of this length, and ends fields and records with this sign.
_WRAPPED = re.compile(rb"(?:[^\r\n]{80}\r?\n)+[^\r\n]{0,80}[\r\n]*")
_ISIS_END = b"#"
_SIGNS = {0x1D: "■", 0x1E: "¶", 0x1F: "‡", 0x20: "·"}
_SHOWN = [
    _SIGNS.get(byte) or (chr(byte) if 0x20 < byte < 0x7F else f"«{byte:02X}»")
    for byte in range(256)
]


class Section(Enum):
    LABEL = auto()
    DIRECTORY = auto()
    REST = auto()


@dataclass(frozen=True, slots=True)
class Part:
    section: Section
    name: str
    value: str
    meaning: str
    # Its own bytes; for a directory entry, then those of its field.
    ranges: tuple[Range, ...]
    # How the bytes disagree with it.
    fault: str = ""
    # Of a directory entry.
    tag: str = ""


@dataclass(frozen=True, slots=True)
class Anatomy:
    parts: Sequence[Part]
    # The bytes made visible, in lines that begin with the number of their first byte.
    text: str
    # Where each byte begins and ends in `text`.
    starts: Sequence[int]
    ends: Sequence[int]

    @property
    def faults(self) -> list[str]:
        return [part.fault for part in self.parts if part.fault]

    def in_text(self, part: Part) -> list[Range]:
        return [(self.starts[a], self.ends[b - 1]) for a, b in part.ranges if a < b]

    def part_at(self, offset: int) -> int | None:
        """The number of the part that a character of `text` belongs to."""
        byte = bisect_right(self.starts, offset) - 1
        if byte < 0 or offset >= self.ends[byte]:
            return None
        holding = (n for n, p in enumerate(self.parts) if any(a <= byte < b for a, b in p.ranges))
        return next(holding, None)


def visible(data: bytes) -> str:
    return "".join([_SHOWN[byte] for byte in data])


def explain(data: bytes, flavour: str) -> Anatomy:
    if _WRAPPED.fullmatch(data):
        parts = _unwrapped(data, flavour)
    else:
        parts = list(_Dissection(data, flavour).parts())
    cuts = {a for part in parts if part.section is not Section.LABEL for a, _ in part.ranges}
    return Anatomy(parts, *_laid_out(data, cuts))


def _unwrapped(data: bytes, flavour: str) -> list[Part]:
    """The label and the directory do not count the line ends."""
    kept = [at for at, byte in enumerate(data) if byte not in b"\r\n"]

    def real(start: int, end: int) -> Range:
        return (kept[start], kept[end - 1] + 1) if start < end else (len(data), len(data))

    parts = _Dissection(bytes(data[at] for at in kept), flavour).parts()
    fault = "The record is cut into lines of 80 bytes. Its lengths do not count the line ends."
    ends = tuple(found.span() for found in re.finditer(rb"[\r\n]+", data))
    return [
        *(replace(part, ranges=tuple(real(*one) for one in part.ranges)) for part in parts),
        Part(Section.REST, "Line ends", "", "", ends, fault),
    ]


def _laid_out(data: bytes, cuts: set[int]) -> tuple[str, list[int], list[int]]:
    lines: list[str] = []
    starts: list[int] = []
    ends: list[int] = []
    at = 0
    for first, last in pairwise(sorted({0, len(data), *cuts})):
        for start in range(first, last, _BYTES_A_LINE):
            margin = f"{start:5}  "
            signs = [_SHOWN[byte] for byte in data[start : min(start + _BYTES_A_LINE, last)]]
            edges = list(accumulate(map(len, signs), initial=at + len(margin)))
            starts += edges[:-1]
            ends += edges[1:]
            lines.append(margin + "".join(signs))
            at = edges[-1] + 1
    return "\n".join(lines), starts, ends


def _number(digits: bytes) -> int | None:
    return int(digits) if digits.isdigit() else None


class _Dissection:
    def __init__(self, data: bytes, flavour: str) -> None:
        self._data, self._flavour = data, flavour
        is_isis = FIELD_END not in data and data.endswith(2 * _ISIS_END)
        self._field_end = _ISIS_END if is_isis else FIELD_END
        self._is_ended = is_isis or data.endswith(RECORD_END)
        self._body_end = len(data) - self._is_ended
        found = data.find(self._field_end, _LABEL_LENGTH if is_isis else 0)
        self._has_directory_end = found >= 0
        self._directory_end = found if found >= 0 else self._body_end
        self._base = self._directory_end + self._has_directory_end
        self._label_end, self._sizes = self._measure()

    def _measure(self) -> tuple[int, tuple[int, ...]]:
        """The label's length and the sizes in an entry, such that the directory comes out even."""
        usual, stated = (4, 5, 0), self._data[20:23]
        trials: list[tuple[int, tuple[int, ...]]] = [(_LABEL_LENGTH, usual)]
        if re.fullmatch(rb"[1-9][1-9][0-9]", stated):
            trials.append((_LABEL_LENGTH, tuple(map(int, stated.decode()))))
        nearest = sorted(range(13, 36), key=lambda length: abs(length - _LABEL_LENGTH))
        for start, sizes in (*trials, *((length, usual) for length in nearest)):
            entries = re.compile(rb"(?:[ -~]{3}[0-9]{%d}[ -~]{%d})+" % (sum(sizes[:2]), sizes[2]))
            if entries.fullmatch(self._data, start, self._directory_end):
                return start, sizes
        return min(_LABEL_LENGTH, self._directory_end), usual

    def _part(self, section: Section, name: str, span: Range, meaning: str, fault: str) -> Part:
        value = visible(self._data[slice(*span)][:_BYTES_A_LINE])
        return Part(section, name, value, meaning, (span,), fault)

    def parts(self) -> Iterator[Part]:
        yield from self._label()
        yield from self._directory()
        fault = "" if self._is_ended else "The record has no terminator at its end."
        span = self._body_end, len(self._data)
        yield self._part(Section.REST, "End of the record", span, "", fault)

    def _label(self) -> Iterator[Part]:
        length = self._label_end
        facts = {
            label.RECORD_LENGTH.start: (len(self._data), "the record has {:,} bytes"),
            label.BASE_ADDRESS.start: (self._base, "the fields begin at byte {:,}"),
            **{at: (size, "the directory has {}") for at, size in enumerate(self._sizes, 20)},
        }
        for position in label.positions(self._flavour):
            if position.start >= length:
                break
            span = position.start, min(position.start + position.length, length)
            value, fault = self._data[slice(*span)], ""
            if position.start in facts and _number(value) != facts[position.start][0]:
                truth, wording = facts[position.start]
                fault = f'The label says "{visible(value)}", but {wording.format(truth)}.'
            meaning = position.meaning(value.decode("latin-1"))
            yield self._part(Section.LABEL, position.name, span, meaning, fault)
        if length != _LABEL_LENGTH:
            fault = f"The label has {length} bytes, and should have {_LABEL_LENGTH}."
            yield self._part(Section.LABEL, "The whole label", (0, length), "", fault)

    def _fields(self) -> list[Range]:
        """As the terminators part them."""
        marks = re.compile(re.escape(self._field_end)).finditer(
            self._data, self._base, self._body_end
        )
        edges = {self._base, *(mark.end() for mark in marks), max(self._body_end, self._base)}
        return list(pairwise(sorted(edges)))

    def _directory(self) -> Iterator[Part]:
        size = _TAG_LENGTH + sum(self._sizes)
        places = range(self._label_end, self._directory_end - size + 1, size)
        fields = self._fields()
        known, by_start = set(fields), dict(fields)
        claims = [self._claim(at) for at in places]
        unclaimed = known.difference(claims)
        for number, (at, claim) in enumerate(zip(places, claims, strict=True)):
            if claim and (claim in known or self._is_isis_field(claim)):
                field: Range | None = claim
            elif len(fields) == len(places) and fields[number] in unclaimed:
                field = fields[number]
            elif claim and claim[0] in by_start:
                field = claim[0], by_start[claim[0]]
            else:
                field = None
            if field and field not in known:
                unclaimed -= {one for one in unclaimed if field[0] <= one[0] < field[1]}
            unclaimed -= {field}
            yield self._entry((at, at + size), claim, field)
        if (rest := self._label_end + size * len(places)) < self._directory_end:
            fault = f"These bytes are too few for a directory entry, which has {size}."
            yield self._part(Section.DIRECTORY, "Left over", (rest, self._directory_end), "", fault)
        fault = "" if self._has_directory_end else "The directory has no terminator."
        span = self._directory_end, self._base
        yield self._part(Section.DIRECTORY, "End of the directory", span, "", fault)
        for span in sorted(unclaimed):
            fault = "No directory entry points to these bytes."
            yield self._part(Section.REST, "Bytes without a tag", span, "", fault)

    def _is_isis_field(self, claim: Range) -> bool:
        """Its terminator may also stand in the text."""
        start, end = claim
        edges = self._data[start - 1 : start] + self._data[end - 1 : end]
        return self._field_end == _ISIS_END and start < end and edges == 2 * _ISIS_END

    def _claim(self, at: int) -> Range | None:
        middle = at + _TAG_LENGTH + self._sizes[0]
        length = _number(self._data[at + _TAG_LENGTH : middle])
        start = _number(self._data[middle : middle + self._sizes[1]])
        if length is None or start is None:
            return None
        return self._base + start, self._base + start + length

    def _entry(self, span: Range, claim: Range | None, field: Range | None) -> Part:
        def told(place: Range) -> str:
            return f"length {place[1] - place[0]:,}, start {place[0] - self._base:,}"

        if field is None:
            fault = "No field lies where this entry points."
        elif field != claim:
            fault = f"By its terminators the field has {told(field)}."
        elif not self._data.endswith(self._field_end, *field):
            fault = "The field has no terminator."
        else:
            fault = ""
        meaning = "its length and start are not numbers"
        if claim:
            meaning = f"{told(claim)} (byte {self._base:,} + {claim[0] - self._base:,})"
        tag = visible(self._data[span[0] : span[0] + _TAG_LENGTH])
        part = self._part(Section.DIRECTORY, f"Field {tag}", span, meaning, fault)
        return replace(part, ranges=(span, field) if field else (span,), tag=tag)
