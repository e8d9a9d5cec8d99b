"""Aleph sequential: one field a line, each after its record's system number."""

import re
from collections.abc import Iterable, Iterator
from itertools import count
from typing import BinaryIO

from app.engine.marc import charsets, coding, fitting, lines, repair
from app.engine.marc.record import (
    ControlField,
    DataField,
    Field,
    Read,
    Record,
    Warn,
    is_control_tag,
)
from app.engine.marc.window import MOST_BYTES

# Aleph's own name for the system number, where it shows one among the fields.
_SYSTEM_NUMBER = "SYS"
_START = re.compile(rb"([0-9]{9}(?= )|[0-9]{10,}(?= [0-9A-Z]{3})) (.{0,3})")
_LINE = re.compile(r"([0-9]{9,}) ([0-9A-Za-z]{3})(.?.?) ?(.*)", re.DOTALL)
_SCRIPT = re.compile(r"[A-Z](?: |$)")
_MARK = re.compile(r"\$\$(?!\$)")
_TAG = "(?!LDR)[0-9A-Za-z]{3}"
_RULES = fitting.Rules("Aleph", "00[0-9A-Za-z]|FMT|SYS", _TAG, "[ -~]", "[!-#%-~]")


def read(file: BinaryIO, encoding: str = "") -> Iterator[Read]:
    decoder = coding.TextDecoder(file, encoding)
    for number, (start, end, data) in enumerate(_records(file), 1):
        warnings: list[str] = []
        record = _record(decoder.decode(data, warnings), number, warnings)
        yield Read(number, record, warnings, start, end - start)


def _records(file: BinaryIO) -> Iterator[tuple[int, int, bytes]]:
    held: list[bytes] = []
    tags: set[bytes] = set()
    first, last, current = 0, 0, b""
    for start, end, line in lines.numbered(file):
        if not line.strip():
            continue
        found = _START.match(line)
        number, tag = found.groups() if found else (current, b"")
        is_new = number != current or (tag == b"LDR" and tag in tags)
        if held and (is_new or last - first > MOST_BYTES):
            yield first, last, b"\n".join(held)
            held, tags = [], set()
        if not held:
            first = start
        held.append(line)
        tags.add(tag)
        last, current = end, number
    if held:
        yield first, last, b"\n".join(held)


def _record(text: str, place: int, warnings: list[str]) -> Record | None:
    entries: list[list[str]] = []
    for line in text.split("\n"):
        if found := _LINE.fullmatch(line):
            entries.append(list(found.groups()))
        elif entries:
            tag = entries[-1][1]
            warnings.append(f"The line {repair.quoted(line)} has no tag, and was joined to {tag}.")
            entries[-1][3] += line
        else:
            warnings.append(f"The line {repair.quoted(line)} is no field, and was left out.")
    if not entries:
        return None
    label: str | None = None
    fields: list[Field] = []
    for _, tag, indicators, rest in entries:
        content = rest[2:] if _SCRIPT.match(rest) else rest
        if tag == "LDR":
            label = content.replace("^", " ")
        else:
            fields.append(_field(tag, indicators.ljust(2), content, warnings))
    record = Record(repair.label(label, warnings), fields)
    if entries[0][0] != _system_number(record, place):
        fields.append(ControlField(_SYSTEM_NUMBER, entries[0][0]))
    return record


def _field(tag: str, indicators: str, content: str, warnings: list[str]) -> Field:
    if (is_control_tag(tag) or tag in ("FMT", _SYSTEM_NUMBER)) and not content.startswith("$$"):
        return ControlField(tag, content.replace("^", " "))
    lead, *parts = _MARK.split(content)
    field = repair.data_field(tag, [indicators, *parts], warnings)
    if lead:
        warnings.append(f"Field {tag} has text that is in no subfield. It was taken as $a.")
        field.subfields.insert(0, ("a", lead))
    return field


def _system_number(record: Record, place: int) -> str:
    for tag in (_SYSTEM_NUMBER, "001"):
        for field in record.fields:
            if field.tag == tag and _is_number(field):
                assert isinstance(field, ControlField)
                return field.data
    return f"{place:09}"


def _is_number(field: Field) -> bool:
    if not isinstance(field, ControlField):
        return False
    return bool(re.fullmatch("[0-9]{9}" if field.tag == "001" else "[0-9]{9,}", field.data))


def write(records: Iterable[Record], out: BinaryIO, warn: Warn, *, encoding: str = "") -> int:
    places = count(1)

    def encode(record: Record, warnings: list[str]) -> bytes:
        record = fitting.fit(charsets.declare(record, encoding), _RULES, warnings)
        number = _system_number(record, next(places))
        fields = [ControlField("LDR", record.leader), *record.fields]
        if fields[1:] and fields[1].tag == "FMT":
            fields[:2] = fields[1], fields[0]
        text = "".join(
            f"{number} {_line(field, warnings)}\n"
            for field in fields
            if field != ControlField(_SYSTEM_NUMBER, number)
        )
        return charsets.encode_text(text, encoding, warnings)

    coding.check_narrow(encoding)
    return coding.write_each(records, out, warn, encode)


def _line(field: Field, warnings: list[str]) -> str:
    if isinstance(field, DataField):
        parts = (f"$${code}{_plain(field.tag, text, warnings)}" for code, text in field.subfields)
        return f"{field.tag}{field.indicators} L {''.join(parts)}"
    if "^" in field.data:
        warnings.append(f"Field {field.tag} holds a ^, which Aleph will take for a blank.")
    return f"{field.tag}   L {_plain(field.tag, field.data, warnings).replace(' ', '^')}"


def _plain(tag: str, text: str, warnings: list[str]) -> str:
    plain = re.sub(r"(?<=\$)(?=\$)|\r\n?|\n", " ", text)
    if plain != text:
        warnings.append(f"Field {tag} holds $$ or a line end, so a blank was put there for Aleph.")
    return plain
