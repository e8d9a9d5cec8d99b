"""MARC-in-JSON, one record a line."""

from collections.abc import Callable, Iterable
from typing import Any, BinaryIO

import msgspec

from app.engine.marc.record import ControlField, Record, record_name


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


def write(
    records: Iterable[Record], out: BinaryIO, warn: Callable[[str], None], *, encoding: str = ""
) -> int:
    written = 0
    for number, record in enumerate(records, 1):
        try:
            out.write(msgspec.json.encode(to_json(record)) + b"\n")
            written += 1
        except UnicodeEncodeError:
            name = record_name(record, number)
            warn(f"{name} was left out. It holds a character that UTF-8 cannot write.")
    return written
