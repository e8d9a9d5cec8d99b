"""Writing any record as ISO 2709, in any character set."""

import re
from collections.abc import Iterable
from typing import BinaryIO

from app.engine.marc import charsets, coding, fitting
from app.engine.marc.iso2709 import assemble
from app.engine.marc.record import ControlField, Record, RecordError, Warn

_RULES = fitting.Rules("ISO 2709", "00[ -~]|[A-Za-z][ -~]{2}", "[ -~]{3}", "[ -~]", "[ -~]")
_SEPARATOR = re.compile("[\x1d-\x1f]")


def write(records: Iterable[Record], out: BinaryIO, warn: Warn, *, encoding: str = "") -> int:
    def encode(record: Record, warnings: list[str]) -> bytes:
        record = charsets.declare(fitting.fit(record, _RULES, warnings), encoding)
        for field in record.fields:
            texts = (
                [field.data] if isinstance(field, ControlField) else [t for _, t in field.subfields]
            )
            if _SEPARATOR.search("".join(texts)):
                raise RecordError(
                    f"Field {field.tag} holds a character that ISO 2709 uses as a separator."
                )
        fields = charsets.encode_fields(record, encoding, warnings)
        return assemble(record.leader.encode(), [(tag.encode(), data) for tag, data in fields])

    coding.check_narrow(encoding)
    return coding.write_each(records, out, warn, encode)
