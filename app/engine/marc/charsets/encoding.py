"""From a record's text to bytes."""

from app.engine.marc.charsets.charset import Charset
from app.engine.marc.charsets.names import for_fields, named
from app.engine.marc.record import ControlField, Field, Record
from app.engine.wording import first_few

_MOST_SHOWN = 10


def encode_fields(record: Record, charset: str, warnings: list[str]) -> list[tuple[str, bytes]]:
    """Each field's tag and content as ISO 2709 has it. It is for the caller to `declare` first."""
    return [(f.tag, encode_field(f.tag, _content(f), charset, warnings)) for f in record.fields]


def encode_field(tag: str, content: str, charset: str, warnings: list[str]) -> bytes:
    """`content` has the field's indicators and subfield marks in it."""
    start = 2 if content[2:3] == "\x1f" and content[:2].isascii() else 0
    data = _encoded(f"Field {tag}", content[start:], for_fields(charset), warnings)
    return content[:start].encode() + data


def encode_text(text: str, charset: str, warnings: list[str]) -> bytes:
    return _encoded("It", text, named(charset), warnings)


def _content(field: Field) -> str:
    if isinstance(field, ControlField):
        return field.data
    return field.indicators + "".join(
        f"\x1f{code}{text}" if code else text for code, text in field.subfields
    )


def _encoded(place: str, text: str, charset: Charset, warnings: list[str]) -> bytes:
    lacking: list[str] = []
    data = charset.encode(text, lacking)
    if lacking:
        names = [_name(letter) for letter in dict.fromkeys(lacking)]
        warnings.append(
            f"{place} has characters that {charset.title} lacks: "
            f"{first_few(names, _MOST_SHOWN)}. They were {charset.lacking_fate}."
        )
    return data


def _name(letter: str) -> str:
    numbers = " ".join(f"U+{ord(each):04X}" for each in letter)
    return f'"{letter}" ({numbers})' if letter.isprintable() else numbers
