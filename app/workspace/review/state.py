"""All that the user has said of one card. It is stored as JSON: only add keys, with defaults."""

from enum import StrEnum

from msgspec import Struct

Fields = tuple[tuple[str, str], ...]
# A field that the grammar gave: its name in small letters, and which of that name, from 0.
Anchor = tuple[str, int]


class Verdict(StrEnum):
    NONE = ""
    APPROVED = "approved"
    EXCLUDED = "excluded"


class SetField(Struct, frozen=True, omit_defaults=True):
    name: str
    value: str
    # The field that it replaces or follows. None if the grammar gave no fields.
    anchor: Anchor | None = None


class Review(Struct, frozen=True, omit_defaults=True):
    # The text as it was read, when the rest was said.
    source: str = ""
    text: str | None = None
    # The grammar's values are dropped for these names, in small letters, and `fields` put in.
    overridden: tuple[str, ...] = ()
    fields: tuple[SetField, ...] = ()
    verdict: Verdict = Verdict.NONE
    approved_fields: Fields = ()
    # In ISO 2709.
    approved_records: bytes = b""

    @property
    def has_corrections(self) -> bool:
        return self.text is not None or bool(self.overridden)

    @property
    def is_empty(self) -> bool:
        return not self.has_corrections and not self.verdict


UNTOUCHED = Review()
