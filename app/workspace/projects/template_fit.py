"""How well a template reads a library's cards, tried without making a project."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import msgspec

from app.engine import images, line_layout
from app.engine.card import Card
from app.engine.diagnostics import FacitError
from app.engine.numbering import today
from app.engine.ocr.reader import Reader
from app.engine.programs import split
from app.engine.sources import records
from app.workspace.outcome import Outcome, Status
from app.workspace.projects.templates import Template
from app.workspace.rehearsal import Rehearsal
from app.workspace.viewer import pictures

# Any card can be cut into a first line and the rest, so that much shows no understanding of it.
_TRIVIAL_FIELDS = 2
# Beyond this, more fields only show that one template divides more finely than another.
_AMPLE_FIELDS = 6
# OCR takes about a second for each.
IMAGES_READ = 6
_WORTH = {Status.OK: 1.0, Status.REVIEW: 0.4}


@dataclass(frozen=True)
class Fit:
    statuses: Counter[Status]
    # The mean number of different fields on the cards that did not fail.
    fields: float
    # From 0 to 1.
    score: float

    def share(self, status: Status) -> float:
        return self.statuses[status] / max(self.statuses.total(), 1)

    @property
    def rank(self) -> tuple[float, float]:
        """Where no template understands the cards, one that at least keeps them is best."""
        return self.score, self.share(Status.OK)


def read_images(given: Sequence[Path]) -> list[Card]:
    """A handful of the images, less the blank and the broken. Raises if OCR is not installed."""
    reader, cards = Reader(), []
    reader.check()
    # Twice as many are at hand, since every other image may be the back of a card.
    pages = pictures.some_pages(given, 2 * IMAGES_READ)
    for file, page in pages[::2] + pages[1::2]:
        with suppress(FacitError):
            reading = reader.read(images.load(*images.extract(file, page)))
            if text := line_layout.lay_out(reading.lines, reading.aspect)[0]:
                cards.append(Card("", text, file.name))
        if len(cards) == IMAGES_READ:
            break
    return cards


def fit(template: Template, cards: Sequence[Card]) -> Fit:
    rehearsal = Rehearsal.of(template.project_file())
    outcomes = [
        rehearsal.outcome(msgspec.structs.replace(card, id=f"CARD-{number:06}", entered=today()))
        for number, card in enumerate(cards, 1)
    ]
    read = [outcome for outcome in outcomes if outcome.status in _WORTH]
    splits = any(stage.command == split.PROGRAM.name for stage in template.dependencies)
    return Fit(
        Counter(outcome.status for outcome in outcomes),
        sum(map(_fields, read)) / max(len(read), 1),
        sum(_credit(outcome, splits) for outcome in read) / max(len(outcomes), 1),
    )


def _fields(outcome: Outcome) -> int:
    return len({name.casefold() for name, value in outcome.card.fields if value.strip()})


def _credit(outcome: Outcome, splits_records: bool) -> float:
    if records.is_record(outcome.card):
        # A record's doubts are its own, and what a grammar for cards finds in it is chance.
        return float(splits_records)
    found = min(max(_fields(outcome), _TRIVIAL_FIELDS), _AMPLE_FIELDS)
    return _WORTH[outcome.status] * (found - _TRIVIAL_FIELDS) / (_AMPLE_FIELDS - _TRIVIAL_FIELDS)
