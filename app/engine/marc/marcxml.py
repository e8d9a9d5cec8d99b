"""Writing MARCXML and MarcXchange that are valid by their schemas."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import BinaryIO

from app.engine.marc import charsets, coding, fitting
from app.engine.marc.record import ControlField, Field, Record, Warn

_CONTROL_TAG = "00[1-9A-Za-z]"
_MARCXML = fitting.Rules(
    "MARCXML",
    _CONTROL_TAG,
    data_tag="(?!00)(?:[0-9A-Z]{3}|[0-9a-z]{3})",
    indicator="[0-9a-z ]",
    code="[!-?A-{}~]",
    label_code="[0-9A-Za-z ]",
    needs_subfield=True,
)
_MARCXCHANGE = fitting.Rules(
    "MarcXchange",
    _CONTROL_TAG,
    data_tag="(?!000)[0-9A-Za-z]{3}",
    indicator="[ -~]",
    code="[!-\xff]{1,8}",
    needs_subfield=True,
)
_IMPOSSIBLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write(records: Iterable[Record], out: BinaryIO, warn: Warn, *, encoding: str = "") -> int:
    return _write(records, out, warn, encoding, _MARCXML, "http://www.loc.gov/MARC21/slim")


def write_marcxchange(
    records: Iterable[Record], out: BinaryIO, warn: Warn, *, encoding: str = ""
) -> int:
    return _write(records, out, warn, encoding, _MARCXCHANGE, "info:lc/xmlns/marcxchange-v2")


def _write(
    records: Iterable[Record],
    out: BinaryIO,
    warn: Warn,
    encoding: str,
    rules: fitting.Rules,
    namespace: str,
) -> int:
    codec, name = coding.xml_encoding(encoding)

    def encode(record: Record, warnings: list[str]) -> bytes:
        # Whatever the file's encoding, a program that reads XML gets Unicode from it.
        record = fitting.fit(charsets.declare(record, ""), rules, warnings)
        record.fields.sort(key=lambda field: not isinstance(field, ControlField))
        start = "<record>"
        if rules is _MARCXML:
            record.leader = _marcxml_label(record.leader, warnings)
        elif coding.is_unimarc(record):
            start = '<record format="UNIMARC">'
        return f"{start}\n{_content(record, warnings)}</record>\n".encode(
            codec, "xmlcharrefreplace"
        )

    out.write(
        f'<?xml version="1.0" encoding="{name}"?>\n<collection xmlns="{namespace}">\n'.encode()
    )
    written = coding.write_each(records, out, warn, encode)
    out.write(b"</collection>\n")
    return written


def _marcxml_label(label: str, warnings: list[str]) -> str:
    if label[6] == " ":
        warnings.append('Its label has no type of record, and was given "a", which is text.')
    return f"{label[:6]}{label[6].strip() or 'a'}{label[7:20]}4500"


def _content(record: Record, warnings: list[str]) -> str:
    elements = [f"  <leader>{_text(record.leader)}</leader>\n"]
    for field in record.fields:
        element = _element(field)
        if found := _IMPOSSIBLE.findall(element):
            characters = ", ".join(f"U+{ord(character):04X}" for character in sorted(set(found)))
            warnings.append(
                f"Its field {field.tag} holds {characters}, which XML cannot hold. "
                "The replacement character U+FFFD was written in its place."
            )
            element = _IMPOSSIBLE.sub("\ufffd", element)
        elements.append(element)
    return "".join(elements)


def _element(field: Field) -> str:
    if isinstance(field, ControlField):
        return f"  <controlfield tag={_attribute(field.tag)}>{_text(field.data)}</controlfield>\n"
    element = _data_field_start(field.tag, field.indicators)
    for code, text in field.subfields:
        element += f"    <subfield code={_attribute(code)}>{_text(text)}</subfield>\n"
    return element + "  </datafield>\n"


@lru_cache(maxsize=4096)
def _data_field_start(tag: str, indicators: str) -> str:
    first, second = _attribute(indicators[:1]), _attribute(indicators[1:])
    return f"  <datafield tag={_attribute(tag)} ind1={first} ind2={second}>\n"


def _text(text: str) -> str:
    # An XML parser reads a raw carriage return as a line feed.
    text = text.replace("&", "&amp;").replace("\r", "&#13;")
    return text.replace("<", "&lt;").replace(">", "&gt;")


@lru_cache(maxsize=4096)
def _attribute(value: str) -> str:
    escaped = _text(value).replace('"', "&quot;").replace("\t", "&#9;").replace("\n", "&#10;")
    return f'"{escaped}"'
