"""What a control file can ask of the text of a subfield."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from app.engine import slips
from app.engine.card import Problem, Weight
from app.engine.codes import Code
from app.engine.language.foresight import Foresight
from app.engine.marc.record import ControlField, Field
from app.engine.programs.ssub.patterns import SECONDS_A_CARD, Pattern

_LONGEST_QUOTED = 60
_YEAR = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")
_NUMBER = re.compile(r"[0-9]{1,3}(?:[,.'][0-9]{3}){1,5}(?![0-9])|[0-9]{1,18}")
_NO_SEPARATORS = str.maketrans("", "", ",.'")


@dataclass(frozen=True, slots=True)
class Place:
    tag: str
    # "" for the whole field.
    code: str = ""

    def __str__(self) -> str:
        return f"{self.tag} ${self.code}" if self.code else self.tag


@dataclass(frozen=True, slots=True)
class Consequence:
    """What follows when a check does not hold, and the line that says so."""

    # None where the check is switched off.
    weight: Weight | None = Weight.DOUBT
    wording: str = ""
    file: str = ""
    line: int = 0

    def problems(self, code: Code, cause: str, detail: str = "") -> list[Problem]:
        if self.weight is None:
            return []
        cause = self.wording or cause
        stop = "." if cause[-1].isalnum() else ""
        message = f"{cause}{stop} {detail}".rstrip()
        return [Problem(code.value, message, self.weight, cause, self.file, self.line)]


@dataclass(frozen=True, slots=True)
class Range:
    low: int | None = None
    high: int | None = None
    # Whether it ends with the year in which the card was entered.
    until_entered: bool = False

    def holds(self, number: int, entered: int | None) -> bool:
        high = entered if self.until_entered else self.high
        return (self.low is None or number >= self.low) and (high is None or number <= high)

    def __str__(self) -> str:
        high = "the year of entry" if self.until_entered else self.high
        if self.low is None:
            return f"at most {high}"
        return f"at least {self.low}" if high is None else f"from {self.low} to {high}"


class Test(ABC):
    code = Code.IMPLAUSIBLE
    # Whether it could misjudge letters that are not in Unicode.
    reads_letters = False

    @property
    def is_idle(self) -> bool:
        """Whether it finds no fault in any text."""
        return False

    @abstractmethod
    def cause(self, place: Place) -> str:
        """The wording, where the control file gives none."""

    @abstractmethod
    def faults(self, text: str, entered: int | None) -> Sequence[str]:
        """A sentence for each thing that is wrong. Raises TimeoutError for a slow pattern."""


def quoted(text: str) -> str:
    text = without_marks(text)
    return f'"{text[:_LONGEST_QUOTED]}…"' if len(text) > _LONGEST_QUOTED else f'"{text}"'


def without_marks(text: str) -> str:
    return text.replace("\x98", "").replace("\x9c", "")


@dataclass(frozen=True)
class Numbers(Test):
    # "year" or "number".
    noun: str
    range: Range
    within: Pattern | None = None

    def cause(self, place: Place) -> str:
        return f"A {self.noun} in {place} should be {self.range}."

    def faults(self, text: str, entered: int | None) -> Sequence[str]:
        part = text
        if self.within:
            group = min(self.within.groups, 1)
            matches = self.within.finditer(text, timeout=SECONDS_A_CARD)
            part = " ".join(found[group] or "" for found in matches)
        for digits in (_YEAR if self.noun == "year" else _NUMBER).findall(part):
            if not self.range.holds(int(digits.translate(_NO_SEPARATORS)), entered):
                return [f"It reads {quoted(text)}."]
        return ()


@dataclass(frozen=True)
class Length(Test):
    range: Range

    def cause(self, place: Place) -> str:
        return f"{place} should have {self.range} characters."

    def faults(self, text: str, entered: int | None) -> Sequence[str]:
        if self.range.holds(len(text), entered):
            return ()
        return [f"It has {len(text):,}: {quoted(text)}."]


@dataclass(frozen=True)
class Form(Test):
    pattern: Pattern
    is_wanted: bool
    reads_letters = True

    @cached_property
    def _foresight(self) -> Foresight:
        return Foresight(self.pattern)

    def cause(self, place: Place) -> str:
        fault = "does not have the expected form" if self.is_wanted else "holds what it should not"
        return f"{place} {fault}."

    def faults(self, text: str, entered: int | None) -> Sequence[str]:
        if len(text) < self._foresight.quick_search:
            # Letting other threads run would cost more than so short a search.
            found = self.pattern.search(text, None, None, False)
        else:
            found = self.pattern.search(text, timeout=SECONDS_A_CARD)
        return () if bool(found) == self.is_wanted else [f"It reads {quoted(text)}."]


@dataclass(frozen=True)
class Spelling(Test):
    # By the rare word, in small letters.
    suspects: Mapping[str, slips.Slip]
    code = Code.RARE_WORD
    reads_letters = True

    @property
    def is_idle(self) -> bool:
        return not self.suspects

    def cause(self, place: Place) -> str:
        return "A word may have been misread."

    def faults(self, text: str, entered: int | None) -> Sequence[str]:
        if not self.suspects or self.suspects.keys().isdisjoint(slips.words(text.lower())):
            return ()
        found = ((word, self.suspects.get(word.lower())) for word in slips.words(text))
        return [_comparison(word, slip) for word, slip in found if slip]


def _comparison(word: str, slip: slips.Slip) -> str:
    meant = slip.frequent
    meant = meant.upper() if word.isupper() else meant.capitalize() if word[0].isupper() else meant
    times = {1: "once", 2: "twice"}.get(slip.rare_count, f"{slip.rare_count} times")
    return f'"{word}" occurs {times}, and "{meant}" {slip.frequent_count:,} times.'


@dataclass(frozen=True, slots=True)
class Check:
    place: Place
    test: Test
    otherwise: Consequence


@dataclass(frozen=True, slots=True)
class Presence:
    """A record should have at least one of these places."""

    places: tuple[Place, ...]
    otherwise: Consequence

    def holds(self, fields: Sequence[Field]) -> bool:
        return any(
            place.code in ("", code) and text.strip()
            for place in self.places
            for field in fields
            if field.tag == place.tag
            for code, text in subfields(field)
        )


def subfields(field: Field) -> list[tuple[str, str]]:
    return [("", field.data)] if isinstance(field, ControlField) else field.subfields


def year_entered(general_data: Field) -> int | None:
    """From a record's first field 100."""
    year = dict(subfields(general_data)).get("a", "")[:4]
    # Zeros stand for a date that is not known.
    return (int(year) or None) if len(year) == 4 and year.isdecimal() else None
