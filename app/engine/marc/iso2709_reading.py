"""Reading ISO 2709 as it is found: with wrong lengths, stray bytes and missing terminators."""

import re
from collections.abc import Iterator
from typing import BinaryIO

from app.engine.marc import coding, repair
from app.engine.marc.record import (
    ControlField,
    DataField,
    Field,
    Read,
    Record,
    RecordError,
)

_BLOCK = 1 << 20
_GAP = re.compile(rb"(?:[\r\n\t \0\x1a\x1d\x1e]|\xef\xbb\xbf)*+")
_LABEL = re.compile(rb"(?=[0-9]{5}[^\x1d\x1e]{7}([0-9]{5})[^\x1d\x1e]{7}[ -~]{3}[0-9]{9})")
_DIRECTORY = re.compile(rb"(?:[ -~]{3}[0-9]{9})*")

RawField = tuple[str, bytes]


def read(file: BinaryIO, encoding: str = "") -> Iterator[Read]:
    decoder = coding.Decoder(encoding)
    for number, (offset, data, warnings) in enumerate(frames(file), 1):
        record: Record | None = None
        try:
            label, raw = split(data, warnings)
            texts = decoder.decode(label, raw, warnings)
            record = Record(label, _fields(raw, texts, warnings))
        except RecordError as error:
            warnings = [str(error)]
        yield Read(number, record, warnings, offset, len(data))


def frames(file: BinaryIO) -> Iterator[tuple[int, bytes, list[str]]]:
    """Each record's offset and bytes, and what was odd about its surroundings."""
    origin, data, at, has_more = file.tell(), b"", 0, True
    while True:
        if has_more and len(data) - at < _BLOCK // 2:
            block = file.read(_BLOCK)
            origin, data, at, has_more = origin + at, data[at:] + block, 0, bool(block)
            continue
        gap = _GAP.match(data, at)
        if gap and gap.end() > at:
            at = gap.end()
            continue
        if at >= len(data):
            return
        end = data.find(b"\x1d", at) + 1
        if data[at : at + 5] != b"%05d" % (end - at):
            end = _end(data, at, end or len(data))
        has_line_end = data[end : end + 1] in (b"\r", b"\n") and end + 2 < len(data)
        warnings = ["A line end follows it, which ISO 2709 does not have."] if has_line_end else []
        yield origin + at, data[at:end], warnings
        at = end


def _end(data: bytes, at: int, end: int) -> int:
    """Of a record whose label disagrees with the first terminator."""
    stated = at + int(data[at : at + 5]) if data[at : at + 5].isdigit() else 0
    if stated > end and data[stated - 2 : stated] == b"\x1e\x1d" and data[end - 2] != 0x1E:
        end = stated
    for found in _LABEL.finditer(data, at + 1, end):
        if _is_label(data, found) and not _begins_record(data, at, found.start()):
            return found.start()
    return end


def _is_label(data: bytes, found: re.Match[bytes]) -> bool:
    last = found.start() + int(found[1]) - 1
    return last % 12 == found.start() % 12 and data.find(b"\x1e", found.start(), last + 1) == last


def _begins_record(data: bytes, at: int, inner: int) -> bool:
    """A directory is all digits, so a part of one can look like a label."""
    return data[inner : inner + 24].isdigit() and data.find(b"\x1e", at, inner) < 0


def split(data: bytes, warnings: list[str]) -> tuple[str, list[RawField]]:
    """One record's label, and each field's tag and bytes."""
    base = data.find(b"\x1e") + 1
    start = _directory_start(data, base)
    label = repair.label(data[:start].decode("latin-1"), warnings)
    if not data.endswith(b"\x1d"):
        warnings.append("It has no record terminator, and may have been cut short.")
        data = data.rstrip(b"\r\n\x1a")
    elif data[:5] != b"%05d" % len(data):
        warnings.append(f"Its label gives the length {label[:5]}, but it has {len(data)} bytes.")
    if label[12:17] != f"{base:05}":
        warnings.append(f"Its label gives the base address {label[12:17]}, but that is {base}.")
    directory = data[start : base - 1].decode("latin-1")
    contents = data[base:].removesuffix(b"\x1d").removesuffix(b"\x1e").split(b"\x1e")
    entries = [directory[at : at + 12] for at in range(0, len(directory), 12)]
    if len(entries) == len(contents):
        offset = 0
        for entry, content in zip(entries, contents, strict=True):
            length = len(content) + 1
            if entry[3:] != str(1_000_000_000 + length * 100_000 + offset)[1:]:
                break
            offset += length
        else:
            return label, [(e[:3], content) for e, content in zip(entries, contents, strict=True)]
    return label, _matched(entries, contents if entries or any(contents) else [], warnings)


def _directory_start(data: bytes, base: int) -> int:
    if base >= 25 and base % 12 == 1 and (data[27:36].isdigit() or data[:5].isdigit()):
        return 24
    for start in sorted(range(12, 36), key=lambda start: abs(start - 24)):
        if start < base - 1 and _DIRECTORY.fullmatch(data, start, base - 1):
            return start
    if base > 36 and data[27:36].isdigit():
        return 24
    text = repair.quoted(data[:80].decode("latin-1"))
    raise RecordError(f"These {len(data):,} bytes have no directory of fields: {text}.")


def _matched(entries: list[str], contents: list[bytes], warnings: list[str]) -> list[RawField]:
    """Pairs entries and fields where they are in different orders, or the numbers are wrong."""
    places: dict[str, int] = {}
    offset = 0
    for index, content in enumerate(contents):
        places[f"{len(content) + 1:04}{offset:05}"] = index
        offset += len(content) + 1
    found = [places.get(entry[3:]) for entry in entries]
    if None in found:
        warnings.append("Its directory is wrong, so the fields were found by their terminators.")
        if len(entries) == len(contents):
            order = list(range(len(entries)))
            if all(entry[7:].isdigit() for entry in entries) and _is_consecutive(entries):
                order.sort(key=lambda index: entries[index][7:])
            for place, index in enumerate(order):
                found[index] = place
        else:
            _fill(found, entries, contents)
    fields = []
    for entry, place in zip(entries, found, strict=True):
        if place is None:
            warnings.append(f"Field {entry[:3]} is in the directory, but its text is missing.")
        else:
            fields.append((entry[:3].ljust(3), contents[place]))
    for place in sorted(set(range(len(contents))).difference(found)):
        if contents[place].strip():
            warnings.append("It has text that is not in the directory, which was kept as 999.")
            lead = b"" if contents[place][2:3] == b"\x1f" else b"  \x1fa"
            fields.append(("999", lead + contents[place]))
    return fields


def _is_consecutive(entries: list[str]) -> bool:
    """Whether the offsets agree with the lengths, in whatever unit both were counted."""
    offset = 0
    for entry in sorted(entries, key=lambda entry: entry[7:]):
        if entry[7:] != f"{offset:05}" or not entry[3:7].isdecimal():
            return False
        offset += int(entry[3:7])
    return True


def _fill(found: list[int | None], entries: list[str], contents: list[bytes]) -> None:
    """Gives each unmatched entry the next free field of its length, or else the next of all."""
    used, place = set(found), 0
    for index, entry in enumerate(entries):
        if (known := found[index]) is None:
            near = [at for at in range(place, min(place + 3, len(contents))) if at not in used]
            fitting = [at for at in near if f"{len(contents[at]) + 1:04}" == entry[3:7]]
            known = found[index] = next(iter(fitting or near), None)
            used.add(known)
        if known is not None:
            place = known + 1


def _fields(raw: list[RawField], texts: list[str], warnings: list[str]) -> list[Field]:
    fields: list[Field] = []
    for (tag, _), text in zip(raw, texts, strict=True):
        parts = text.split("\x1f")
        if len(parts) == 1 and (tag.startswith("00") or not tag.isdigit()):
            fields.append(ControlField(tag, text))
        elif len(parts[0]) == 2 and "" not in parts:
            fields.append(DataField(tag, parts[0], [(part[0], part[1:]) for part in parts[1:]]))
        else:
            fields.append(repair.data_field(tag, parts, warnings))
    return fields
