"""MARC-in-JSON. It is written one record a line, and read in any layout."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, BinaryIO

import msgspec

from app.engine.marc import charsets, coding, repair
from app.engine.marc.record import (
    ControlField,
    DataField,
    Field,
    Read,
    Record,
    RecordError,
    Warn,
)
from app.engine.marc.window import Window

# Numbers are kept as they were written.
_PARSER = json.JSONDecoder(strict=False, parse_int=str, parse_float=str, parse_constant=str)
_GAP = re.compile(rb"(?:[\s,\[\]}\x1a\x1e]|\xef\xbb\xbf)*+")
_START = re.compile(rb'\{\s*"(?:leader"\s*:|fields"\s*:\s*\[)')
_NEXT = re.compile(_START.pattern + rb'|(?<=\n)\{"(?![0-9]{3}"|.")')
_USUAL_SIZE = 16_384
_FIELD = re.compile(r'\{\s*"([0-9A-Za-z]{3})"\s*:')
_LABEL = re.compile(r'"leader"\s*:\s*"([^"]*)"')


def to_json(record: Record) -> dict[str, Any]:
    fields = [
        {
            field.tag: field.data
            if isinstance(field, ControlField)
            else {
                "ind1": field.indicators[:1],
                "ind2": field.indicators[1:],
                "subfields": [{code: text} for code, text in field.subfields],
            }
        }
        for field in record.fields
    ]
    return {"leader": record.leader, "fields": fields}


def write(records: Iterable[Record], out: BinaryIO, warn: Warn, *, encoding: str = "") -> int:
    def encode(record: Record, warnings: list[str]) -> bytes:
        try:
            return msgspec.json.encode(to_json(charsets.declare(record, ""))) + b"\n"
        except UnicodeEncodeError:
            raise RecordError("It holds a character that UTF-8 cannot write.") from None

    coding.check_utf8(encoding, "JSON")
    return coding.write_each(records, out, warn, encode)


def read(file: BinaryIO, encoding: str = "") -> Iterator[Read]:
    decoder, window, number = coding.TextDecoder(file, encoding), Window(file), 0
    while window.skip(_GAP):
        data, is_whole = _next_piece(window)
        # Such as `{"records": [`.
        if is_whole or not _opens_wrapper(data):
            number += 1
            warnings: list[str] = []
            record = _record(decoder.decode(data, warnings), warnings)
            yield Read(number, record, warnings, window.offset, len(data))
        window.at += len(data)


def _next_piece(window: Window) -> tuple[bytes, bool]:
    """A whole object, or else all up to the next record."""
    size = _USUAL_SIZE
    while True:
        following = _NEXT.search(window.data, window.at + 1, window.at + size)
        data = window.data[window.at : following.start() if following else window.at + size]
        with suppress(ValueError, RecursionError):
            if data.startswith(b"{"):
                return data[: _PARSER.raw_decode(data.decode("latin-1"))[1]], True
        if following or (len(data) < size and not window.widen()):
            return data, False
        size *= 2


def _opens_wrapper(data: bytes) -> bool:
    is_record = b'"leader"' in data or b'"subfields"' in data or _START.match(data)
    return not is_record and data.rstrip().endswith((b":", b"["))


def _record(text: str, warnings: list[str]) -> Record | None:
    try:
        value = _PARSER.decode(text)
    except (ValueError, RecursionError):
        value = _salvaged(text, warnings)
    if not isinstance(value, dict) or not isinstance(value.get("fields"), list):
        warnings.append(f"It is not a record in MARC-in-JSON: {repair.quoted(text.strip())}.")
        return None
    label = value.get("leader")
    label = repair.label(label if isinstance(label, str) else None, warnings)
    pairs = _pairs(value["fields"], "a field", warnings)
    fields = [_field(repair.tag(tag, warnings), content, warnings) for tag, content in pairs]
    return Record(label, [field for field in fields if field])


def _salvaged(text: str, warnings: list[str]) -> dict[str, Any] | None:
    fields, lost = [], []
    for found in _FIELD.finditer(text):
        try:
            fields.append(_PARSER.raw_decode(text, found.start())[0])
        except (ValueError, RecursionError):
            lost.append(f"Field {found[1]} is damaged, and was left out.")
    if not fields:
        return None
    warnings += ["Its JSON is faulty, so only the fields that are whole were read.", *lost]
    label = _LABEL.search(text)
    return {"leader": label and label[1], "fields": fields}


def _pairs(items: list[Any], what: str, warnings: list[str]) -> Iterator[tuple[str, Any]]:
    for item in items:
        if isinstance(item, dict):
            yield from item.items()
        else:
            warnings.append(f"{repair.quoted(str(item))} is not {what}, and was left out.")


def _field(tag: str, content: Any, warnings: list[str]) -> Field | None:
    if isinstance(content, str):
        return ControlField(tag, content)
    if not isinstance(content, dict) or not isinstance(content.get("subfields"), list):
        warnings.append(f"Field {tag} was left out, for it is {repair.quoted(str(content))}.")
        return None
    first, second = (None if (i := content.get(n)) is None else str(i) for n in ("ind1", "ind2"))
    indicators = "" if first == second == "" else repair.indicators(tag, first, second, warnings)
    subfields = []
    for code, text in _pairs(content["subfields"], f"a subfield of {tag}", warnings):
        if isinstance(text, str):
            subfields.append((code, text))
        else:
            warnings.append(f"{tag} ${code} was left out, for it is {repair.quoted(str(text))}.")
    return DataField(tag, indicators, subfields)
