"""ISO 2709 as CDS/ISIS writes it: `#` ends a field, `^` begins a subfield, lines have 80 bytes."""

import re
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from app.engine.marc import charsets, coding, iso2709_reading
from app.engine.marc.iso2709 import assemble
from app.engine.marc.record import (
    ControlField,
    DataField,
    Field,
    Read,
    Record,
    RecordError,
    Warn,
    is_control_tag,
)
from app.engine.marc.repair import quoted
from app.engine.marc.window import Window

_WIDTH = 80
_INDICATORS = re.compile(r"[0-9 #|]{2}\^.", re.DOTALL)
_SUBFIELD = re.compile(r"\^(.)", re.DOTALL)
_GAP = re.compile(rb"[\r\n\0\x1a \x1d]*")
_LINE_END = re.compile(rb"\r?\n")
_NEXT = re.compile(rb"(?:[#\x1e\x1d][\r\n]*)(?=[0-9]{5}.{7}[0-9]{5}.{3}45..[ -~]{3}[0-9]{9})")


def parse_field(tag: str, text: str) -> Field:
    """The field that has this text in ISIS. `field_text` gives exactly that text back."""
    head = text[:2] if _INDICATORS.match(text) else ""
    lead, *rest = _SUBFIELD.split(text[len(head) :])
    if not rest and (is_control_tag(tag) or not tag.isdigit()):
        return ControlField(tag, text)
    subfields = list(zip(rest[::2], rest[1::2], strict=True))
    return DataField(tag, head, [("", lead), *subfields] if lead else subfields)


def field_text(field: Field) -> str:
    """Any field as ISIS has it, with `^` before each subfield code."""
    if isinstance(field, ControlField):
        return field.data
    parts = (f"^{code}{text}" if code else text for code, text in field.subfields)
    return field.indicators + "".join(parts)


def read(file: BinaryIO, encoding: str = "") -> Iterator[Read]:
    decoder, window, number = coding.TextDecoder(file, encoding), Window(file), 0
    while window.skip(_GAP):
        number += 1
        warnings: list[str] = []
        record: Record | None = None
        data, end = _unwrapped(window.data, window.at)
        try:
            label, raw = iso2709_reading.split(_standard(data), warnings)
            text = decoder.decode(b"\x1e".join([content for _, content in raw]), warnings)
            texts = text.replace("\x1f", "^").split("\x1e")
            pairs = zip(raw, texts, strict=False)
            record = Record(label, [parse_field(tag, text) for (tag, _), text in pairs])
        except RecordError as error:
            warnings = [str(error)]
        yield Read(number, record, warnings, window.offset, end - window.at)
        window.at = end


def _unwrapped(data: bytes, start: int) -> tuple[bytes, int]:
    """The record that begins here, and where it ends. Line ends within a field are kept."""
    left = int(data[start : start + 5]) if data[start : start + 5].isdigit() else 0
    is_wrapped = _LINE_END.match(data, start + _WIDTH)
    at, pieces = start, []
    while left > 0:
        size = min(left, _WIDTH) if is_wrapped else left
        pieces.append(data[at : at + size])
        at, left = at + size, left - size
        if left and (found := _LINE_END.match(data, at)):
            at = found.end()
    record = b"".join(pieces)
    if record.endswith((b"##", b"\x1e\x1d", b"\x1e\x1e")) and _is_last_field(record):
        return record, at
    following = _NEXT.search(data, start + 1)
    end = following.end() if following else len(data)
    return data[start:end].replace(b"\r", b"").replace(b"\n", b"").rstrip(b"\x1a"), end


def _field_ends(data: bytes) -> list[int]:
    """Where the directory says that the terminators are, its own first."""
    base = int(data[12:17]) if data[12:17].isdigit() else 0
    numbers = [data[at + 3 : at + 12] for at in range(24, base - 1, 12)]
    if not base or not all(len(number) == 9 and number.isdigit() for number in numbers):
        return []
    return [base - 1, *(base + int(number[:4]) + int(number[4:]) - 1 for number in numbers)]


def _is_last_field(record: bytes) -> bool:
    return max(_field_ends(record), default=0) == len(record) - 2


def _standard(data: bytes) -> bytes:
    """With ISO's own terminators. Only the directory tells them from a `#` in the text."""
    if b"\x1e" in data:
        return data[:-1] + b"\x1d" if data.endswith(b"\x1e\x1e") else data
    ends = _field_ends(data)
    if ends and _is_last_field(data) and all(data[end] == ord("#") for end in ends):
        standard = bytearray(data[:-1] + b"\x1d")
        for end in ends:
            standard[end] = 0x1E
        return bytes(standard)
    if data.endswith(b"##"):
        data = data[:-1] + b"\x1d"
    return data[:24] + data[24:].replace(b"#", b"\x1e")


def write(records: Iterable[Record], out: BinaryIO, warn: Warn, *, encoding: str = "") -> int:
    def encode(record: Record, warnings: list[str]) -> bytes:
        if record.leader[10:12] != "00":
            record = charsets.declare(record, encoding)
        fitted = (_fitted(field, warnings) for field in record.fields)
        texts = [(field.tag, _checked(field, warnings)) for field in fitted]
        fields = [(t.encode(), charsets.encode_text(text, encoding, warnings)) for t, text in texts]
        label = record.leader.ljust(24).encode("ascii", "replace")
        data = assemble(label, fields).replace(b"\x1e", b"#")[:-1] + b"#"
        if label[10:12] == b"00":
            data = data[:10] + b"00" + data[12:]
        return b"".join(data[at : at + _WIDTH] + b"\r\n" for at in range(0, len(data), _WIDTH))

    coding.check_narrow(encoding)
    return coding.write_each(records, out, warn, encode)


def _fitted(field: Field, warnings: list[str]) -> Field:
    """A master file has tags up to 32767, and an export has room for three digits."""
    if not re.fullmatch("[0-9]{4,}", field.tag):
        return field
    warnings.append(f"ISO 2709 has no tag {quoted(field.tag)}, so the field is now 999.")
    return parse_field("999", field_text(field))


def _checked(field: Field, warnings: list[str]) -> str:
    if not re.fullmatch("[ -~]{3}", field.tag):
        raise RecordError(f"The tag {quoted(field.tag)} must be three plain characters.")
    text = field_text(field)
    if re.search("[\x1d-\x1f]", text):
        raise RecordError(f"Field {field.tag} holds a character that ISO 2709 uses as a separator.")
    if parse_field(field.tag, text) != field:
        warnings.append(
            f"ISIS will divide field {field.tag} differently: it takes every ^ to begin a "
            "subfield, and only digits and blanks as indicators."
        )
    return text
