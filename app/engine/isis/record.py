"""A record as CDS/ISIS has it: a number, and fields of plain text in which `^` begins a subfield."""

from dataclasses import dataclass
from typing import Self

from app.engine.card import Card
from app.engine.marc import mrk
from app.engine.marc.isis import field_text
from app.engine.marc.record import Record

# The line of a card that holds its record's number in the database.
MFN = "MFN"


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
        own = [value.strip() for value in card.values(MFN) if _is_number(value.strip())]
        fields = [(int(tag), _text(tag, value)) for tag, value in card.fields if _is_number(tag)]
        return cls(int(own[0]) if own else mfn, fields)

    def values(self, tag: int) -> list[str]:
        """Every occurrence of a field."""
        return [text for number, text in self.fields if number == tag]


def _is_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= 10


def _text(tag: str, value: str) -> str:
    # Of the tag, tagged lines need to know only whether it is a control field's.
    line = f"={'001' if int(tag) < 10 else '999'}  {' '.join(value.split(chr(10)))}"
    return field_text(mrk.from_text(line, []).fields[0])
