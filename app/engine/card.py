"""A catalogue card on its way through the chain."""

from enum import StrEnum

from msgspec import Struct

from app.engine.codes import Code
from app.engine.scan import Scan


class Weight(StrEnum):
    """How much a problem counts against its card."""

    NOTE = "note"
    DOUBT = "doubt"
    FAILURE = "failure"


class Problem(Struct, frozen=True, omit_defaults=True):
    code: str
    message: str
    weight: Weight = Weight.FAILURE
    # The message less this card's own words, so that cards with one cause can be counted together.
    cause: str = ""
    # The rule or statement concerned: the file's name alone, so that a project can be moved.
    file: str = ""
    line: int = 0
    # For a cross-reference: the heading that it leads from, and the one that it leads to.
    reference: tuple[str, str] | None = None


_ASIDE = (Code.SET_ASIDE, Code.CONTINUATION)


class Card(Struct, omit_defaults=True):
    id: str
    text: str
    source: str = ""
    # The day on which the card got its ID, as YYYYMMDD.
    entered: str = ""
    fields: list[tuple[str, str]] = []
    problems: list[Problem] = []
    # The file name of the grammar that DEC applied.
    grammar: str = ""
    # The text as it was read, once a stage has changed `text`.
    original: str | None = None
    # Its image, and those of the cards that were joined to it.
    scans: tuple[Scan, ...] = ()

    @property
    def raw_text(self) -> str:
        return self.text if self.original is None else self.original

    @property
    def is_blank(self) -> bool:
        return not self.raw_text.strip()

    @property
    def has_failed(self) -> bool:
        return any(problem.weight is Weight.FAILURE for problem in self.problems)

    @property
    def is_set_aside(self) -> bool:
        """Such a card rightly has no record, and later stages leave it alone."""
        return bool(self.problems) and any(p.code in _ASIDE for p in self.problems)

    def rewrite(self, text: str) -> None:
        """Change the `Text` field, and keep what was read."""
        if text != self.text:
            self.original, self.text = self.raw_text, text

    def values(self, name: str) -> list[str]:
        """Every value of a field, `ID` and `Text` included. Field names ignore case."""
        key = name.casefold()
        if key == "text":
            return [self.text]
        if key == "id":
            return [self.id]
        return [value for field, value in self.fields if field.casefold() == key]
