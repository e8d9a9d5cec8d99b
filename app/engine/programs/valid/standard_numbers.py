"""Moving an ISBN or ISSN that cannot be right to $z."""

from app.engine.marc import iso2709
from app.engine.marc.record import DataField, Record
from app.engine.programs.fform.functions.numbers import BARE_ISBN, valid_isbn, valid_issn

NAMES = {"010": "ISBN", "011": "ISSN"}

_LABEL_LENGTH, _ENTRY_LENGTH = 24, 12


def is_isbn(text: str) -> bool:
    # Hyphens may stand anywhere in a number that is otherwise bare.
    number = text.replace("-", "")
    return valid_isbn(number if BARE_ISBN.fullmatch(number) else text)


IS_VALID = {"010": is_isbn, "011": valid_issn}


def move_wrong(record: Record, data: bytes) -> tuple[bytes, list[tuple[str, str]]]:
    """Changes `record`. Gives `data` changed alike, and the tag and text of each wrong number."""
    moved = []
    for index, field in enumerate(record.fields):
        if field.tag in IS_VALID and isinstance(field, DataField):
            for at, (code, text) in enumerate(field.subfields):
                if code == "a" and not IS_VALID[field.tag](text):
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
