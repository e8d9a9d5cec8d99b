"""MarcEdit's .mrk: one field a line, with mnemonics for what cannot stand for itself.

Two mnemonics are ours, for fields that MARC does not foresee. `{none}` stands for absent
indicators or an absent subfield code, and `{control}` begins a control field with another tag.
"""

import re
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from app.engine.marc import charsets, coding, lines, repair
from app.engine.marc.mnemonics import escape, numbered, unescape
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
from app.engine.marc.window import MOST_BYTES

_NONE, _CONTROL, _DATA = "{none}", "{control}", "{data}"
_LINE = re.compile(r"=(\S+)(?:  ?|\t|$)(.*)", re.DOTALL)
_CHARACTER = re.compile(r"\{[\w+]+\}|.", re.DOTALL)
# Mail and web pages keep the two blanks after a tag by making them no-break spaces.
_PASTED = re.compile(rb"=\w{3}(?: |\xc2?\xa0){1,2}|(?: |\xc2\xa0)+$")
_LABEL_TAGS = ("LDR", "000")


def to_text(record: Record) -> str:
    """Without a line end after the last field."""
    return "\n".join([f"=LDR  {_fixed(record.leader)}", *map(_line, record.fields)])


def from_text(text: str, warnings: list[str] | None = None) -> Record:
    """One record. Without a list for warnings, whatever would be one raises RecordError."""
    found: list[str] = [] if warnings is None else warnings
    label: str | None = None
    fields: list[Field] = []
    for tag, content in _entries(text, found):
        if tag in _LABEL_TAGS and label is None:
            label = _unfixed(content, found)
        else:
            if tag == "LDR":
                found.append("It has a second label, which was kept as a field.")
                content = _CONTROL + content
            fields.append(_field(repair.tag(unescape(tag, found), found), content, found))
    if label is None and not fields:
        raise RecordError(f"There is no field in {repair.quoted(text)}.")
    record = Record(repair.label(label, found), fields)
    if found and warnings is None:
        raise RecordError(" ".join(found))
    return record


def _fixed(text: str) -> str:
    return escape(text).replace(" ", "\\")


def _unfixed(text: str, warnings: list[str]) -> str:
    return unescape(text.replace("\\", " "), warnings)


def _line(field: Field) -> str:
    tag = re.sub(r"\s|^L(?=DR$)", lambda found: numbered(found[0]), escape(field.tag))
    if isinstance(field, ControlField):
        return f"={tag}  {'' if _is_control(field.tag) else _CONTROL}{_fixed(field.data)}"
    head = _fixed(field.indicators) or _NONE
    if _is_control(field.tag) and field.indicators:
        head = _DATA + head
    parts = [f"={tag}  {head}"]
    for at, (code, text) in enumerate(field.subfields):
        is_bare = at == 0 and not code and text and not field.indicators
        parts.append(escape(text) if is_bare else f"${escape(code) or _NONE}{escape(text)}")
    return "".join(parts)


def _is_control(tag: str) -> bool:
    return is_control_tag(tag) or tag == "FMT"


def _entries(text: str, warnings: list[str]) -> list[tuple[str, str]]:
    entries: list[tuple[str, str]] = []
    for line in text.split("\n"):
        line = line.rstrip("\r")
        if found := _LINE.fullmatch(line.lstrip(" \t\ufeff")):
            entries.append((found[1], found[2]))
        elif line.strip() and entries and entries[-1][0] != "LDR":
            tag, content = entries[-1]
            warnings.append(f"The line {repair.quoted(line)} has no tag, and was joined to {tag}.")
            entries[-1] = tag, f"{content.rstrip(' ')} {line.lstrip(' ')}"
        elif line.strip():
            warnings.append(f"The line {repair.quoted(line)} is no field, and was left out.")
    return entries


def _field(tag: str, content: str, warnings: list[str]) -> Field:
    if content.startswith(_CONTROL) or (
        _is_control(tag) and not content.startswith((_NONE, _DATA))
    ):
        return ControlField(tag, _unfixed(content.removeprefix(_CONTROL), warnings))
    head, *parts = content.removeprefix(_DATA).split("$")
    if head.startswith(_NONE):
        lead = unescape(head.removeprefix(_NONE), warnings)
        field = DataField(tag, "", [("", lead)] if lead else [])
    else:
        head = unescape(head[:2].replace("\\", " ") + head[2:].replace("}\\", "} ", 1), warnings)
        field = repair.data_field(tag, [head], warnings)
    for part in parts:
        if found := _CHARACTER.match(part):
            code = "" if found[0] == _NONE else unescape(found[0], warnings)
            field.subfields.append((code, unescape(part[found.end() :], warnings)))
        else:
            warnings.append(f"Field {tag} has a subfield mark with nothing after it.")
    return field


def read(file: BinaryIO, encoding: str = "") -> Iterator[Read]:
    decoder = coding.TextDecoder(file, encoding)
    for number, (start, end, data) in enumerate(_records(file), 1):
        warnings: list[str] = []
        record: Record | None = None
        try:
            record = from_text(decoder.decode(data, warnings), warnings)
        except RecordError as error:
            warnings = [str(error)]
        yield Read(number, record, warnings, start, end - start)


def _records(file: BinaryIO) -> Iterator[tuple[int, int, bytes]]:
    """A record ends at the next label, or at an empty line after which the tags begin anew."""
    held: list[bytes] = []
    first = last = 0
    after_gap = False
    for start, end, line in lines.numbered(file):
        if b"\xa0" in line[:9] and (head := _PASTED.match(line)):
            line = re.sub(rb"\xc2?\xa0", b" ", head[0]) + line[head.end() :]
        if not line.strip():
            after_gap = True
            continue
        is_new = line.lstrip().startswith((b"=LDR ", b"=000 ")) or (
            after_gap and line[:4] < held[-1][:4] if held and line.startswith(b"=") else False
        )
        if held and (is_new or last - first > MOST_BYTES):
            yield first, last, b"\n".join(held)
            held = []
        if not held:
            first = start
        held.append(line)
        last, after_gap = end, False
    if held:
        yield first, last, b"\n".join(held)


def write(records: Iterable[Record], out: BinaryIO, warn: Warn, *, encoding: str = "") -> int:
    def encode(record: Record, warnings: list[str]) -> bytes:
        text = to_text(charsets.declare(record, encoding)).replace("\n", "\r\n")
        return charsets.encode_text(f"{text}\r\n\r\n", encoding, warnings)

    coding.check_narrow(encoding)
    return coding.write_each(records, out, warn, encode)
