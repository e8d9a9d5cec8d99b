"""Moving an ISBN or ISSN that cannot be right to $z."""

import re
from itertools import accumulate

from app.engine.marc import iso2709
from app.engine.marc.record import DataField, Record
from app.engine.programs.fform.functions.numbers import valid_isbn, valid_issn

NAMES = {"010": "ISBN", "011": "ISSN"}

_LABEL_LENGTH, _ENTRY_LENGTH = 24, 12
_BARE_ISBN = re.compile(r"[0-9]{9}[0-9X]|97[89][0-9]{10}")
_VALUES = bytes.maketrans(b"0123456789X", bytes(range(11)))


def is_isbn(text: str) -> bool:
    # For the usual bare number, `valid_isbn` would cost as much as all other checks together.
    number = text.replace("-", "")
    if not _BARE_ISBN.fullmatch(number):
        return valid_isbn(text)
    digits = number.encode().translate(_VALUES)
    if len(digits) == 10:
        return sum(accumulate(digits)) % 11 == 0
    return (sum(digits[::2]) + 3 * sum(digits[1::2])) % 10 == 0


_IS_VALID = {"010": is_isbn, "011": valid_issn}


def move_wrong(record: Record, data: bytes) -> tuple[bytes, list[tuple[str, str]]]:
    """Changes `record`. Gives `data` changed alike, and the tag and text of each wrong number."""
    moved = []
    for index, field in enumerate(record.fields):
        if field.tag in _IS_VALID and isinstance(field, DataField):
            for at, (code, text) in enumerate(field.subfields):
                if code == "a" and not _IS_VALID[field.tag](text):
                    field.subfields[at] = ("z", text)
                    data = _with_code(data, index, at, b"z")
                    moved.append((field.tag, text))
    return data, moved


def _with_code(data: bytes, field: int, subfield: int, code: bytes) -> bytes:
    # Encoding the record again would undo a character set that CMAP gave it.
    entry_end = _LABEL_LENGTH + _ENTRY_LENGTH * (field + 1)
    at = int(data[12:17]) + int(data[entry_end - 5 : entry_end])
    for _ in range(subfield + 1):
        at = data.index(iso2709.SUBFIELD_MARK, at) + 1
    return data[:at] + code + data[at + 1 :]
