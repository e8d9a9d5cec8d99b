"""MARCXML, written one record at a time."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import BinaryIO

from app.engine.marc.record import ControlField, Field, Record, record_name

_START = (
    b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
)
_END = b"</collection>\n"
_IMPOSSIBLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write(
    records: Iterable[Record], out: BinaryIO, warn: Callable[[str], None], *, encoding: str = ""
) -> int:
    out.write(_START)
    number = 0
    for number, record in enumerate(records, 1):
        leader = f"  <leader>{_text(record.leader)}</leader>\n"
        elements = [leader, *map(_element, record.fields)]
        xml = "".join(elements)
        if _IMPOSSIBLE.search(xml):
            _report(record, number, elements, warn)
            xml = _IMPOSSIBLE.sub("\ufffd", xml)
        out.write(f"<record>\n{xml}</record>\n".encode())
    out.write(_END)
    return number


def _report(record: Record, number: int, elements: list[str], warn: Callable[[str], None]) -> None:
    places = ["the label", *(f"field {field.tag}" for field in record.fields)]
    for place, element in zip(places, elements, strict=True):
        if found := sorted(set(_IMPOSSIBLE.findall(element))):
            characters = ", ".join(f"U+{ord(character):04X}" for character in found)
            warn(
                f"{record_name(record, number)}: {place} holds {characters}, which XML cannot "
                "hold. The replacement character U+FFFD was written in its place."
            )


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
