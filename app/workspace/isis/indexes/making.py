"""Bringing a table's terms up to date with the records of the last Execute."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import partial

from app.engine.crew import Crew, Task
from app.engine.diagnostics import FacitError
from app.engine.events import Listener, Pace, Progress, ignore
from app.engine.isis.record import IsisRecord
from app.engine.recipe import digest_of
from app.engine.wording import count
from app.workspace.index import Index
from app.workspace.isis.displays.catalogue import Catalogue
from app.workspace.isis.indexes import tables
from app.workspace.isis.indexes.store import Key, Part, Store
from app.workspace.project import Project

_TITLE = "Making the indexes"


@dataclass(frozen=True)
class Made:
    # Those whose keys had to be made.
    cards: int

    def __str__(self) -> str:
        return f"The indexes are up to date: {count(self.cards, 'card')} indexed."


class _Plan:
    """What each part of the viewer's index must have been made from."""

    def __init__(self, project: Project, table: str, store: Store) -> None:
        digest = tables.load(project, table).digest
        with Index(project.folder) as index:
            parts, self.numbers = index.parts(), index.part_numbers()
        self.keys: dict[str, str] = {}
        before = 0
        for name in sorted(parts):
            # A card's MFN may be its place among all cards.
            self.keys[name] = digest_of(digest, parts[name], str(before))
            before += self.size(name)
        # Ends the key of a part for which ref() read other records.
        self.whole = digest_of(*self.keys.values())
        stored = store.parts()
        self.gone = stored.keys() - parts.keys()
        self.stale = [
            name
            for name, key in self.keys.items()
            if stored.get(name) not in (key, key + self.whole)
        ]

    def size(self, name: str) -> int:
        return len(self.numbers.get(name, ()))


def is_current(project: Project, table: str, store: Store) -> bool:
    plan = _Plan(project, table, store)
    return not plan.stale and not plan.gone


def update(
    project: Project, table: str, *, jobs: int | None = None, listen: Listener = ignore
) -> Made:
    """What was done before it is cancelled is kept. Raises if a format fails on a record."""
    with Store(project.folder, table) as store, Crew(jobs) as crew:
        plan = _Plan(project, table, store)
        if len(plan.stale) == len(plan.keys):
            store.clear()
        for name in plan.gone:
            store.drop(name)
        tasks = (
            Task(name, partial(_part, project, table, name, plan.keys[name], plan.whole))
            for name in plan.stale
        )
        done, total, pace = 0, sum(map(plan.size, plan.stale)), Pace()
        for number, (name, part) in enumerate(crew.run(tasks), 1):
            store.put(name, part)
            pace.tick()
            done += plan.size(name)
            left = pace.seconds_for(len(plan.stale) - number)
            listen(Progress(_TITLE, done, total, counts_cards=True, seconds_left=left))
    return Made(total)


def _part(project: Project, table: str, name: str, key: str, whole: str) -> Part:
    indexer = tables.load(project, table).indexer
    ids: list[str] = []
    places: dict[tuple[int, str], list[int]] = defaultdict(list)
    reads_others = False

    def other_record(mfn: int) -> IsisRecord | None:
        nonlocal reads_others
        reads_others = True
        return context.record(mfn)

    with Catalogue(project) as catalogue:
        index = catalogue.index
        for outcome in list(index.outcomes(index.part_numbers().get(name, ()))):
            card = outcome.card
            if card.is_set_aside or (record := catalogue.record_of(card, outcome.marc)) is None:
                continue
            context = catalogue.context(card)
            try:
                for posting in indexer.postings(record, replace(context, record=other_record)):
                    places[posting.id, posting.key].append(len(ids))
            except FacitError as error:
                first = error.diagnostics[0]
                raise FacitError(
                    replace(first, message=f"Card {card.id}: {first.message}")
                ) from error
            ids.append(card.id)
    filing = indexer.alphabet.filing
    postings = {Key(own, filing(text), text): found for (own, text), found in places.items()}
    return Part(key + whole * reads_others, ids, postings)
