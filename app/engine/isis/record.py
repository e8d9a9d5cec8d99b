"""A record as CDS/ISIS has it: a number, and fields of text in which `^` begins a subfield."""

import re
from dataclasses import dataclass
from typing import Self

from app.engine.card import Card
from app.engine.marc import mrk
from app.engine.marc.isis import field_text, parse_field
from app.engine.marc.record import DataField, Record
from app.engine.marc.repair import NEW_LABEL

# The line of a card that holds its record's number in the database.
MFN = "MFN"
# As ISIS exports it. The noughts at 10 and 11 tell the writers that a field may lack indicators.
_LABEL = "000000000000000000004500"
# ABCD keeps each code of a MARC label in a field of its own, whose tag is 3000 and the position.
_LABEL_FIELDS = {3000 + position: position for position in (5, 6, 7, 8, 9, 17, 18, 19)}
# What an entry form leaves of a field that nobody filled in.
_ONLY_INDICATORS = re.compile("#[#0-9]|[0-9]#")


@dataclass(frozen=True, slots=True)
class IsisRecord:
    mfn: int
    # Each field's tag and text, in their stored order.
    fields: list[tuple[int, str]]

    @classmethod
    def of_marc(cls, record: Record, mfn: int = 0) -> Self:
        """ISIS has only numbers for tags, so a field with any other tag is not in it."""
        return cls(mfn, [(int(f.tag), field_text(f)) for f in record.fields if _is_number(f.tag)])

    @classmethod
    def of_card(cls, card: Card, mfn: int = 0) -> Self:
        """From a card's fields after SPLIT. `mfn` serves if the card has no field MFN."""
        numbers = (_text("001", value).strip() for value in card.values(MFN))
        own = [number for number in numbers if _is_number(number)]
        fields = [(int(tag), _text(tag, value)) for tag, value in card.fields if _is_number(tag)]
        return cls(int(own[0]) if own else mfn, fields)

    def values(self, tag: int) -> list[str]:
        """Every occurrence of a field."""
        return [text for number, text in self.fields if number == tag]

    def to_marc(self, *, verbatim: bool = False) -> Record:
        """A record that imitates MARC gets a label, and blanks for `#` in its indicators.

        With `verbatim` it gets only the label, and `of_marc` gives every field back as it was.
        """
        fields = [parse_field(f"{tag:03}", text) for tag, text in self.fields]
        codes = {tag: text for tag, text in self.fields if tag in _LABEL_FIELDS and len(text) == 1}
        divided = [f for f in fields if isinstance(f, DataField) and any(dict(f.subfields))]
        marked = [field for field in divided if field.indicators]
        if 2 * len(marked) <= len(divided):
            return Record(_LABEL, fields)
        label = list(NEW_LABEL)
        for tag, code in codes.items():
            label[_LABEL_FIELDS[tag]] = code.replace("#", " ")
        if verbatim:
            label[10:12] = _LABEL[10:12]
            return Record("".join(label), fields)
        for field, (_, text) in zip(fields, self.fields, strict=True):
            if isinstance(field, DataField):
                if _ONLY_INDICATORS.fullmatch(text):
                    field.indicators, field.subfields = text, []
                field.indicators = field.indicators.replace("#", " ")
        pairs = zip(fields, self.fields, strict=True)
        return Record("".join(label), [f for f, (tag, text) in pairs if codes.get(tag) != text])


def _is_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= 10


def _text(tag: str, value: str) -> str:
    # Of the tag, tagged lines need to know only whether it is a control field's.
    line = f"={'001' if int(tag) < 10 else '999'}  {' '.join(value.split(chr(10)))}"
    return field_text(mrk.from_text(line, []).fields[0])
