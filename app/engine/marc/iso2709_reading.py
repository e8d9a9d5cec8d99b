"""Reading ISO 2709 as it is found: with wrong lengths, stray bytes and missing terminators."""

import re
from collections.abc import Iterator
from typing import BinaryIO

from app.engine.marc import charsets, repair
from app.engine.marc.record import (
    ControlField,
    DataField,
    Field,
    Read,
    Record,
    RecordError,
)
from app.engine.marc.window import Window

_GAP = re.compile(rb"(?:[\r\n\t \0\x1a\x1d\x1e]|\xef\xbb\xbf)*+")
_LABEL = re.compile(rb"(?=[0-9]{5}[^\x1d\x1e]{7}([0-9]{5})[^\x1d\x1e]{7}[ -~]{3}[0-9]{9})")
_DIRECTORY = re.compile(rb"(?:[ -~]{3}[0-9]{9})*")

RawField = tuple[str, bytes]


def read(file: BinaryIO, encoding: str = "") -> Iterator[Read]:
    decoder = charsets.Decoder(encoding)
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
    window = Window(file)
    while window.skip(_GAP):
        data, at = window.data, window.at
        end = data.find(b"\x1d", at) + 1
        if data[at : at + 5] != b"%05d" % (end - at):
            end = _end(data, at, end or len(data))
        has_line_end = data[end : end + 1] in (b"\r", b"\n") and end + 2 < len(data)
        warnings = ["A line end follows it, which ISO 2709 does not have."] if has_line_end else []
        yield window.offset, data[at:end], warnings
        window.at = end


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
    if data[80:81] in (b"\r", b"\n") and data[:5] != b"%05d" % len(data):
        warnings.append("It is broken into lines, which were joined.")
        data = data.replace(b"\r", b"").replace(b"\n", b"")
    base = data.find(b"\x1e") + 1
    start = _directory_start(data, base)
    label = repair.label(data[:start].decode("latin-1"), warnings)
    if not data.endswith(b"\x1d"):
        warnings.append("It has no record terminator, and may have been cut short.")
        # Some programs put another byte in its place.
        is_replaced = data[:5] == b"%05d" % len(data) and data[-2:-1] == b"\x1e"
        data = data[:-1] if is_replaced else data.rstrip(b"\r\n\x1a")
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
    pairs: list[tuple[str, bytes | None]]
    if None not in found:
        pairs = [(entry[:3], contents[places[entry[3:]]]) for entry in entries]
        pairs += [("", contents[at]) for at in sorted(set(places.values()).difference(found))]
    else:
        warnings.append("Its directory is wrong, so the fields were found by their terminators.")
        if _is_consecutive(entries):
            entries = sorted(entries, key=lambda entry: entry[7:])
        pairs = _aligned(entries, contents)
    fields = []
    for tag, text in pairs:
        if text is None:
            warnings.append(f"Field {tag} is in the directory, but its text is missing.")
        elif tag:
            fields.append((tag.ljust(3), text))
        elif text.strip():
            warnings.append("It has text that is not in the directory, which was kept as 999.")
            fields.append(("999", text if text[2:3] == b"\x1f" else b"  \x1fa" + text))
    return fields


def _is_consecutive(entries: list[str]) -> bool:
    """Whether the offsets agree with the lengths, in whatever unit both were counted."""
    offset = 0
    for entry in sorted(entries, key=lambda entry: entry[7:]):
        if entry[7:] != f"{offset:05}" or not entry[3:7].isdecimal():
            return False
        offset += int(entry[3:7])
    return True


def _aligned(entries: list[str], contents: list[bytes]) -> list[tuple[str, bytes | None]]:
    """Where the numbers of entries and fields differ, the stated lengths are the only guide."""
    pairs: list[tuple[str, bytes | None]] = []
    place = 0
    for index, entry in enumerate(entries):
        if place == len(contents):
            pairs.append((entry[:3], None))
            continue
        wanted = int(entry[3:7]) if entry[3:7].isdecimal() else 0
        content = contents[place]
        place += 1
        # Too few fields: a terminator is missing.
        if len(contents) - place < len(entries) - index - 1 and 0 < wanted < len(content):
            cut = wanted if content[wanted + 2 : wanted + 3] == b"\x1f" else wanted - 1
            place -= 1
            content, contents[place] = content[:cut], content[cut:]
        pairs.append((entry[:3], content))
        wanted -= len(content) + 1
        # Too many: a field has a terminator within it.
        while len(contents) - place >= len(entries) - index and len(contents[place]) < 2 * wanted:
            more = contents[place]
            if more[2:3] == b"\x1f":
                pairs.append((entry[:3], more))
            else:
                pairs[-1] = entry[:3], (pairs[-1][1] or b"") + b" " + more
            place, wanted = place + 1, wanted - len(more) - 1
    return pairs + [("", content) for content in contents[place:]]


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
