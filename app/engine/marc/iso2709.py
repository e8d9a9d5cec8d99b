"""ISO 2709, the exchange format that library systems load."""

import re
from collections.abc import Sequence
from functools import lru_cache
from struct import Struct

from app.engine.marc.record import (
    ControlField,
    DataField,
    Field,
    Record,
    RecordError,
    TooLongError,
    is_control_tag,
)

LONGEST_FIELD = 9_999
LONGEST_RECORD = 99_999
RECORD_END = b"\x1d"
FIELD_END = b"\x1e"
SUBFIELD_MARK = b"\x1f"

_LABEL_LENGTH = 24
_ENTRY_LENGTH = 12
# An entry's length and offset are written and read as one number, which is quicker.
_OFFSETS = 100_000
_PLAIN = frozenset(map(chr, range(0x20, 0x7F)))
_DIRECTORY = re.compile(rb"(?:[ -~]{3}[0-9]{9})*\x1e")
_ENTRY = re.compile(r"(...)(.{9})")


def assemble(label: bytes, fields: Sequence[tuple[bytes, bytes]]) -> bytes:
    """A record from its label and each field's tag and content, which has no terminator.

    The positions of the label that describe the record's structure are filled in here.
    """
    directory: list[bytes] = []
    contents: list[bytes] = []
    offset = 0
    for tag, content in fields:
        length = len(content) + 1
        if length > LONGEST_FIELD:
            raise TooLongError(
                f"Field {tag.decode()} has {length:,} bytes, "
                f"and ISO 2709 allows {LONGEST_FIELD:,}.",
                len(contents),
            )
        directory.append(b"%b%09d" % (tag, length * _OFFSETS + offset))
        contents.append(content)
        offset += length
    base = _LABEL_LENGTH + _ENTRY_LENGTH * len(fields) + 1
    total = base + offset + 1
    if total > LONGEST_RECORD:
        tag, content = max(fields, key=lambda field: len(field[1]))
        raise TooLongError(
            f"The record has {total:,} bytes, and ISO 2709 allows {LONGEST_RECORD:,}. "
            f"Its longest field is {tag.decode()}, with {len(content) + 1:,}."
        )
    head = b"%05d%b22%05d%b450%b" % (total, label[5:10], base, label[17:20], label[23:24])
    return FIELD_END.join([head + b"".join(directory), *contents, RECORD_END])


def encode(record: Record) -> bytes:
    """The record in UTF-8. Raises RecordError for what the format cannot hold."""
    if not _is_plain(record.leader, _LABEL_LENGTH):
        raise RecordError("The record label must be 24 plain characters.")
    return assemble(record.leader.encode(), [_encode_field(field) for field in record.fields])


def _encode_field(field: Field) -> tuple[bytes, bytes]:
    tag = field.tag
    if not _is_plain(tag, 3):
        raise RecordError(f"The tag {tag!r} must be three plain characters.")
    if isinstance(field, ControlField):
        if not is_control_tag(tag):
            raise RecordError(f"Field {tag} must have indicators and subfields.")
        content, marks = field.data, 0
    else:
        content, marks = _joined(field), len(field.subfields)
    if "\x1d" in content or "\x1e" in content or content.count("\x1f") != marks:
        raise RecordError(f"Field {tag} holds a character that ISO 2709 uses as a separator.")
    try:
        return tag.encode(), content.encode()
    except UnicodeEncodeError:
        raise RecordError(f"Field {tag} holds a character that UTF-8 cannot write.") from None


def _joined(field: DataField) -> str:
    if is_control_tag(field.tag):
        raise RecordError(f"Field {field.tag} cannot have indicators or subfields.")
    if not _is_plain(field.indicators, 2):
        raise RecordError(f"Field {field.tag} must have two plain characters as indicators.")
    parts = [field.indicators]
    for code, text in field.subfields:
        if code not in _PLAIN:
            raise RecordError(f"Field {field.tag} has the impossible subfield code {code!r}.")
        parts.append(code + text)
    return "\x1f".join(parts)


def _is_plain(text: str, length: int) -> bool:
    return len(text) == length and text.isascii() and text.isprintable()


def decode(data: bytes) -> Record:
    """One well-formed record, in UTF-8 or else Latin-1. Raises RecordError for any other."""
    if data[:5] != b"%05d" % len(data) or not data.endswith(RECORD_END):
        raise RecordError("The record is not as long as its label says.")
    base = int(data[12:17]) if data[12:17].isdigit() else 0
    if not _DIRECTORY.fullmatch(data, _LABEL_LENGTH, base):
        raise RecordError("The record's directory of fields is damaged.")
    try:
        fields = _decode_fields(data, base, "utf-8")
    except UnicodeDecodeError:
        fields = _decode_fields(data, base, "latin-1")
    return Record(data[:_LABEL_LENGTH].decode("latin-1"), fields)


def _decode_fields(data: bytes, base: int, encoding: str) -> list[Field]:
    fields: list[Field] = []
    for tag, place in _ENTRY.findall(data[_LABEL_LENGTH : base - 1].decode()):
        length, offset = divmod(int(place), _OFFSETS)
        start = base + offset
        end = start + length - 1
        if data.find(FIELD_END, start) != end:
            raise RecordError(f"Field {tag} does not end where the directory says.")
        fields.append(decode_field(tag, data[start:end].decode(encoding)))
    return fields


def decode_field(tag: str, content: str) -> Field:
    if is_control_tag(tag):
        return ControlField(tag, content)
    parts = content.split("\x1f")
    if len(parts[0]) != 2 or "" in parts:
        raise RecordError(f"Field {tag} is not two indicators followed by subfields.")
    # Python 3.11 makes a function for each comprehension, which costs more than this loop.
    subfields = []
    for part in parts[1:]:
        subfields.append((part[0], part[1:]))
    return DataField(tag, parts[0], subfields)


def disassemble(data: bytes) -> tuple[list[str], bytes] | None:
    """The tags of a record, and its fields' contents with FIELD_END between them.

    None unless it is one record whose fields follow each other as `assemble` lays them out.
    """
    head, _, body = data.partition(FIELD_END)
    contents = body.split(FIELD_END)
    if contents.pop() != RECORD_END or not head.isascii():
        return None
    base = len(head) + 1
    if (
        data[:5] + data[12:17] != b"%05d%05d" % (len(data), base)
        or base != _LABEL_LENGTH + _ENTRY_LENGTH * len(contents) + 1
        or not _DIRECTORY.fullmatch(data, _LABEL_LENGTH, base)
    ):
        return None
    entries = _entries(len(contents)).unpack_from(data, _LABEL_LENGTH)
    offset = 0
    for place, length in zip(map(int, entries[1::2]), map(len, contents), strict=True):
        length += 1
        if place != length * _OFFSETS + offset:
            return None
        offset += length
    return list(map(bytes.decode, entries[::2])), body[:-2]


@lru_cache(maxsize=64)
def _entries(count: int) -> Struct:
    return Struct("3s9s" * count)
