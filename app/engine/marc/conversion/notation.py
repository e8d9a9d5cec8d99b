"""The field notation: `245(1):10\\$a(2-)/00-03` and all that is shorter."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from app.engine.marc.record import ControlField, Field, is_control_tag

LABEL_TAG = "LDR"
LABEL_LENGTH = 24
ANY = "?"
LAST, NEW, EACH = "last", "+", "*"

_ADDRESS = re.compile(
    r"""(?P<tag>[0-9A-Za-z?]{3})
    (?:\((?P<repetition>[^()]*)\))?
    (?::?(?P<indicators>[0-9a-z\#_?=|]{2}))?
    (?:\\?\$(?P<code>[^\s(/])(?:\((?P<code_repetition>[^()]*)\))?)?
    (?:/(?:i(?P<indicator>[12])|(?P<start>[0-9]{1,4})(?P<dash>-(?P<end>[0-9]{1,4})?)?))?""",
    re.VERBOSE,
)
_RANGE = re.compile(r"([1-9][0-9]{0,3})(-([1-9][0-9]{0,3})?)?")


class NotationError(ValueError):
    """Something in a table is wrongly written. The message is meant for the user."""

    def __init__(self, message: str, hint: str = "") -> None:
        super().__init__(message)
        self.hint = hint


@dataclass(frozen=True, slots=True)
class Repetition:
    """Which of several like fields or subfields, counted from 1."""

    first: int = 1
    last: int | None = None
    # LAST, NEW or EACH, in place of numbers.
    word: str = ""

    def holds(self, number: int, total: int) -> bool:
        if self.word:
            return number == total
        return self.first <= number <= (self.last or number)


@dataclass(frozen=True, slots=True)
class Address:
    tag: str
    repetition: Repetition | None = None
    # Two characters, or none.
    indicators: str = ""
    code: str = ""
    code_repetition: Repetition | None = None
    # 1 or 2 where one indicator is meant.
    indicator: int = 0
    start: int | None = None
    # Just past the last position; None for all that follows.
    end: int | None = None

    @property
    def is_coded(self) -> bool:
        """Whether it names positions or an indicator."""
        return self.start is not None or self.indicator > 0

    @property
    def is_whole_field(self) -> bool:
        return not self.code and not self.is_coded

    def fits_tag(self, tag: str) -> bool:
        return self.tag == tag or (ANY in self.tag and _fits(self.tag, tag))

    def fits_indicators(self, field: Field) -> bool:
        if not self.indicators:
            return True
        return not isinstance(field, ControlField) and _fits(self.indicators, field.indicators)

    def select(self, fields: Sequence[Field]) -> list[Field]:
        """The fields that its tag, indicators and repetition name."""
        if ANY in self.tag:
            found = [field for field in fields if _fits(self.tag, field.tag)]
        else:
            found = [field for field in fields if field.tag == self.tag]
        if self.indicators:
            found = [field for field in found if self.fits_indicators(field)]
        if which := self.repetition:
            return [field for n, field in enumerate(found, 1) if which.holds(n, len(found))]
        return found

    def values(self, label: str, fields: Sequence[Field]) -> Iterator[str]:
        """Each value that a record has at this address."""
        for field in [ControlField("", label)] if self.tag == LABEL_TAG else self.select(fields):
            for text in self._texts(field):
                if self.start is None or self.start < len(text):
                    yield text[self.start : self.end]

    def _texts(self, field: Field) -> list[str]:
        if isinstance(field, ControlField):
            return [] if self.code or self.indicator else [field.data]
        if self.indicator:
            return [field.indicators[self.indicator - 1]]
        if not self.code:
            return [text_of(field)]
        found = [text for code, text in field.subfields if self.code in (code, ANY)]
        which = self.code_repetition
        return [text for n, text in enumerate(found, 1) if not which or which.holds(n, len(found))]


def text_of(field: Field) -> str:
    if isinstance(field, ControlField):
        return field.data
    return " ".join([text for _, text in field.subfields])


def source_address(written: str) -> Address:
    address = _address(written)
    for which in (address.repetition, address.code_repetition):
        if which and which.word in (NEW, EACH):
            raise NotationError(f'"({which.word})" has a meaning only in a target.')
    if "=" in address.indicators:
        raise NotationError('"=" has a meaning only in a target.', 'Any indicator is "?".')
    return address


def target_address(written: str) -> Address:
    address = _address(written)
    which = address.repetition
    if which and not which.word and which.first != which.last:
        raise NotationError("A target is one field, and not a range of repetitions.")
    if address.code_repetition:
        hint = "To change a subfield that is there, use cnv_update or cnv_cat."
        raise NotationError("A target's subfield takes no repetition.", hint)
    if address.tag == LABEL_TAG and address.start is None:
        return Address(LABEL_TAG, start=0, end=LABEL_LENGTH)
    return address


def _address(written: str) -> Address:
    found = _ADDRESS.fullmatch(written)
    if not found:
        hint = "Fields are written as 245, 245$a, 245:10$a, 701(2-), 245/i1 or 008/07-10."
        raise NotationError(f'"{written}" does not name a field.', hint)
    start = int(found["start"]) if found["start"] else None
    last = found["end"] if found["dash"] else found["start"]
    address = Address(
        LABEL_TAG if found["tag"].upper() == LABEL_TAG else found["tag"],
        _repetition(found["repetition"]),
        re.sub("[#_]", " ", found["indicators"] or ""),
        found["code"] or "",
        _repetition(found["code_repetition"]),
        int(found["indicator"] or 0),
        start,
        int(last) + 1 if last else None,
    )
    _check(address, written)
    return address


def _check(address: Address, written: str) -> None:
    tag, start, end = address.tag, address.start, address.end
    if start is not None and end is not None and end <= start:
        raise NotationError(f'The positions in "{written}" run backwards.')
    if address.code and address.indicator:
        raise NotationError("An indicator belongs to a field, and not to a subfield.")
    if tag == LABEL_TAG or is_control_tag(tag):
        if address.code or address.indicators or address.indicator:
            raise NotationError(f"{tag} has neither subfields nor indicators.")
    elif start is not None and not address.code and tag.isdigit():
        raise NotationError(
            f"Positions in field {tag} are counted within a subfield.", f"Name one, as in {tag}$a."
        )
    if tag == LABEL_TAG and max(end or 0, (start or 0) + 1) > LABEL_LENGTH:
        raise NotationError(f"The label's positions run from 00 to {LABEL_LENGTH - 1}.")
    if tag == LABEL_TAG and address.repetition:
        raise NotationError("A record has only one label.")


def _repetition(written: str | None) -> Repetition | None:
    if written is None:
        return None
    if written.lower() in (LAST, NEW, EACH):
        return Repetition(word=written.lower())
    if found := _RANGE.fullmatch(written):
        last = found[3] if found[2] else found[1]
        if not last or int(last) >= int(found[1]):
            return Repetition(int(found[1]), int(last) if last else None)
    hint = "Write (1), (2-), (2-3) or (last). The first is 1."
    raise NotationError(f'"({written})" is not a repetition.', hint)


@lru_cache(maxsize=10_000)
def _fits(pattern: str, text: str) -> bool:
    return len(pattern) == len(text) and all(
        wanted in (found, ANY) for wanted, found in zip(pattern, text, strict=True)
    )
