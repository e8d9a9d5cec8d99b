"""Where a record says what its character set is: UNIMARC in 100 $a, MARC 21 in the label."""

import re
from collections.abc import Collection, Sequence
from enum import Enum

from app.engine.marc.charsets.charset import UTF8, Charset
from app.engine.marc.charsets.iso5426 import ISO5426
from app.engine.marc.charsets.marc8 import MARC8
from app.engine.marc.charsets.names import named
from app.engine.marc.record import DataField, Record

RawFields = Sequence[tuple[str, bytes]]

_CODES: dict[Charset, str] = {UTF8: "50", ISO5426: "0103"}
_WIDTH = 8
_CODED = re.compile(rb"\x1fa([^\x1f]*)")


class Flavour(Enum):
    UNIMARC = "UNIMARC"
    MARC21 = "MARC 21"


def flavour(record: Record) -> Flavour:
    return _flavour(record.leader, {field.tag for field in record.fields}, _general_data(record))


def raw_flavour(label: str, fields: RawFields) -> Flavour:
    """As `flavour`, from each field's tag and bytes."""
    return _flavour(label, {tag for tag, _ in fields}, _raw_general_data(fields))


def _flavour(label: str, tags: Collection[str], general: str) -> Flavour:
    # The fields come first, since many programs put MARC 21's label on every record.
    if "245" in tags:
        return Flavour.MARC21
    if "200" in tags or (len(general) > 20 and general[:8].isdigit()):
        return Flavour.UNIMARC
    is_unimarc = "008" not in tags and label[20:24] == "450 "
    return Flavour.UNIMARC if is_unimarc else Flavour.MARC21


def _general_data(record: Record) -> str:
    for field in record.fields:
        if field.tag == "100" and isinstance(field, DataField):
            return next((text for code, text in field.subfields if code == "a"), "")
    return ""


def _raw_general_data(fields: RawFields) -> str:
    for tag, content in fields:
        if tag == "100":
            return found[1].decode("latin-1") if (found := _CODED.search(content)) else ""
    return ""


def _place(label: str) -> int:
    """Of the character sets in 100 $a. Authority and holdings records have a shorter one."""
    return 26 if label[6:7] not in ("x", "y", "z") else 13


def declared(label: str, fields: RawFields) -> Charset | None:
    """None if the record names no set that can be read here."""
    if raw_flavour(label, fields) is Flavour.MARC21:
        return {"a": UTF8, " ": MARC8}.get(label[9:10])
    start = _place(label)
    codes = _raw_general_data(fields)[start : start + 4]
    if codes[:2] == "50" or codes[2:] == "50":
        return UTF8
    return ISO5426 if "03" in (codes[:2], codes[2:]) else None


def declare(record: Record, charset: str = "") -> Record:
    """The record, or a copy of it, saying that it is in that set. "" is UTF-8.

    Neither format has a code for a code page, so the place is then left blank.
    """
    target, label = named(charset), record.leader
    if flavour(record) is Flavour.MARC21:
        code = "a" if target is UTF8 else " "
        if len(label) != 24 or label[9] == code:
            return record
        return Record(label[:9] + code + label[10:], record.fields)
    old, start = _general_data(record), _place(label)
    new = old[:start] + _CODES.get(target, "").ljust(_WIDTH) + old[start + _WIDTH :]
    if len(old) < start + 2 or old == new[: len(old)]:
        return record
    fields = list(record.fields)
    for place, field in enumerate(fields):
        if field.tag == "100" and isinstance(field, DataField):
            subfields = list(field.subfields)
            subfields[subfields.index(("a", old))] = ("a", new)
            fields[place] = DataField("100", field.indicators, subfields)
            break
    return Record(label, fields)
