"""A sample of a project's cards, spread evenly over its drawers."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from app.engine import sources
from app.engine.card import Card
from app.engine.drawer import Drawer
from app.engine.make import units
from app.engine.make.dependency import ANY_EXTENSION, Dependency
from app.engine.numbering import today
from app.engine.programs import w2int
from app.workspace import drawers, rehearsal
from app.workspace.index import Facet, Index, Query
from app.workspace.project import Project

Item = TypeVar("Item")


@dataclass(frozen=True, eq=False)
class Sample:
    cards: Sequence[Card]
    # Whether some came straight from sources/, and so have no ID of their own yet.
    has_unexecuted: bool


# The last sample in this process, and all that it depends on.
_drawn: dict[object, Sample] = {}


def draw(project: Project, reader: Dependency, size: int) -> Sample:
    """`reader` is the W2INT stage. The same object is given until the cards change."""
    listing = drawers.listing(project)
    with Index(project.folder) as index:
        key = repr((project.folder, size, reader.switches, listing, index.parts()))
        if key not in _drawn:
            _drawn.clear()
            encodings = {each.name: each.encoding or each.guess for each in listing}
            if named := reader.switches.get(w2int.ENCODING.letter):
                encodings = {each.name: each.encoding or named for each in listing}
            _drawn[key] = _draw(project, index, reader, encodings, size)
    return _drawn[key]


def look_up(project: Project, card_id: str) -> Card | None:
    with Index(project.folder) as index:
        number = index.number_of(card_id)
        outcome = None if number is None else index.outcome(number)
    return rehearsal.as_read(outcome.card) if outcome else None


def spread(items: Sequence[Item], size: int) -> list[Item]:
    """The middle one of each of `size` equal shares."""
    size = min(size, len(items))
    return [items[(2 * at + 1) * len(items) // (2 * size)] for at in range(size)]


def _draw(
    project: Project, index: Index, reader: Dependency, encodings: dict[str, str], size: int
) -> Sample:
    present = units.drawers_in(project.sources, ANY_EXTENSION)
    indexed = index.counts(Facet.DRAWER)
    gone = indexed.keys() - {unit.name for unit in present}
    left_out = {number for name in gone for number in index.find(Query(drawer=name))}
    numbers = [number for number in index.find(Query()) if number not in left_out]
    boundary = reader.switches.get(w2int.BOUNDARY.letter, "")
    fresh = [
        _skim(unit, project.folder, boundary, encodings.get(unit.name, ""), size)
        for unit in present
        if unit.name not in indexed
    ]
    first, *shares = _shares([len(numbers), *(count for _, count in fresh)], size)
    cards = [rehearsal.as_read(each.card) for each in index.outcomes(spread(numbers, first))]
    for (kept, _), share in zip(fresh, shares, strict=True):
        cards += spread(kept, share)
    return Sample(cards, any(shares))


def _shares(counts: Sequence[int], size: int) -> list[int]:
    """`size` divided in proportion to `counts`."""
    total, passed, given, shares = max(sum(counts), 1), 0, 0, []
    for count in counts:
        passed += count
        shares.append(passed * min(size, total) // total - given)
        given += shares[-1]
    return shares


def _skim(
    unit: units.Unit, folder: Path, boundary: str, encoding: str, size: int
) -> tuple[list[Card], int]:
    """Enough of a drawer's cards to choose from, and about how many it holds."""
    # Companions have the same name, so they are chosen together.
    names = {sources.card_name(file) for file in spread(unit.files, size)}
    files = [file for file in unit.files if sources.card_name(file) in names]
    cards = Drawer(files, boundary, encoding, folder).cards()
    kept, count = _thinned(_labelled(cards, unit.name), size)
    return kept, count * len(unit.files) // len(files)


def _labelled(cards: Iterable[Card], drawer: str) -> Iterable[Card]:
    """Only Execute gives IDs. Until then a card is known by its place."""
    number, _, _ = drawer.partition("-")
    prefix, entered = number.lstrip("0") if number.isdigit() else drawer, today()
    positions: Counter[str] = Counter()
    for card in cards:
        positions[card.source] += 1
        card.id, card.entered = f"{prefix}/{card.source}#{positions[card.source]}", entered
        yield card


def _thinned(cards: Iterable[Card], size: int) -> tuple[list[Card], int]:
    """At least `size` cards at equal distances, in one pass and little memory; and the count."""
    kept: list[Card] = []
    stride, count = 1, 0
    for count, card in enumerate(cards, 1):
        if (count - 1) % stride == 0:
            kept.append(card)
            if len(kept) > 4 * size:
                kept, stride = kept[::2], stride * 2
    return kept, count
