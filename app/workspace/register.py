"""The register of card IDs: a card keeps its ID for good, and no ID is given twice."""

import hashlib
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

from sqlalchemy import func, select, update
from sqlalchemy.orm import Session

from app.engine import batches
from app.engine.card import Card
from app.engine.numbering import today
from app.engine.programs.w2int import IdSequence
from app.models.tables import CardIdRow, IdCounterRow
from app.workspace.project import Project

_CARDS_PER_COMMIT = 5000
# For the driver itself: SQLAlchemy would spend longer on a row than W2INT does on a card.
_INSERT = """
INSERT INTO card_id (id, drawer, ordinal, file, position, fingerprint, entered)
VALUES (?, ?, ?, ?, ?, ?, ?)
"""


class _Mark(NamedTuple):
    """What a card is known by."""

    file: str
    position: int
    fingerprint: int


def fingerprint(card: Card) -> int:
    """Of its text; or of its image, where that is all there is of it so far."""
    text = card.text
    for scan in card.scans:
        text += f"\0{scan.digest}#{scan.page}" if scan.lines is None else ""
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest(), signed=True)


class Register:
    def __init__(self, project: Project) -> None:
        self._project = project

    def number(
        self, drawer: str, read: Callable[[], Iterator[Card]], sequence: IdSequence
    ) -> Iterator[Card]:
        if not self._is_as_registered(drawer, read):
            self._find_again(drawer, [mark for _, mark in _marked(read())])
        ordinal = 0
        for chunk in batches.chunked(_marked(read()), _CARDS_PER_COMMIT):
            # An ID is on disk before any file carries it.
            with self._project.writing() as session:
                _number(session, drawer, ordinal, chunk, sequence)
            yield from (card for card, _ in chunk)
            ordinal += len(chunk)

    def _is_as_registered(self, drawer: str, read: Callable[[], Iterator[Card]]) -> bool:
        """Whether the register holds the drawer's first cards, if any, and no others."""
        with self._project.reading() as session:
            count = session.scalar(select(func.count()).where(CardIdRow.drawer == drawer)) or 0
        if not count:
            return True
        marks = (mark for _, mark in _marked(read()))
        columns = CardIdRow.file, CardIdRow.position, CardIdRow.fingerprint
        for start in range(0, count, _CARDS_PER_COMMIT):
            stop = min(count, start + _CARDS_PER_COMMIT)
            with self._project.reading() as session:
                rows = session.execute(
                    select(*columns)
                    .where(CardIdRow.drawer == drawer, CardIdRow.ordinal.between(start, stop - 1))
                    .order_by(CardIdRow.ordinal)
                ).all()
            if len(rows) < stop - start or any(tuple(row) != next(marks, None) for row in rows):
                return False
        return True

    def _find_again(self, drawer: str, marks: list[_Mark]) -> None:
        """The drawer reads differently now, under another boundary or encoding or after an edit.

        A card is known by its text first. Failing that, it takes over the ID of the card that stood
        in its place, unless that card is found elsewhere.
        """
        with self._project.writing() as session:
            columns = CardIdRow.id, CardIdRow.file, CardIdRow.position, CardIdRow.fingerprint
            query = select(*columns).where(CardIdRow.drawer == drawer)
            rows = session.execute(query.order_by(CardIdRow.ordinal.nulls_last()))
            old = {row.id: _Mark(row.file, row.position, row.fingerprint) for row in rows}
            found = _pair(old, marks)
            session.execute(update(CardIdRow).filter_by(drawer=drawer).values(ordinal=None))
            changes = (
                {"id": card_id, "ordinal": ordinal, **marks[ordinal]._asdict()}
                for ordinal, card_id in found.items()
            )
            for chunk in batches.chunked(changes, _CARDS_PER_COMMIT):
                session.execute(update(CardIdRow), chunk)


def _pair(old: dict[str, _Mark], marks: list[_Mark]) -> dict[int, str]:
    """The old ID, where there is one, for each ordinal."""
    by_text: dict[tuple[str, int], deque[str]] = defaultdict(deque)
    for card_id, mark in old.items():
        by_text[mark.file, mark.fingerprint].append(card_id)
    found = {
        ordinal: same.popleft()
        for ordinal, mark in enumerate(marks)
        if (same := by_text.get((mark.file, mark.fingerprint)))
    }
    taken = set(found.values())
    free = {mark[:2]: card_id for card_id, mark in reversed(old.items()) if card_id not in taken}
    shift = 0
    for ordinal, mark in enumerate(marks):
        shift = shift if mark.position else 0
        if ordinal in found:
            # Cards that were inserted or removed further up have moved this one's neighbours too.
            shift = old[found[ordinal]].position - mark.position
        elif card_id := free.pop((mark.file, mark.position + shift), ""):
            found[ordinal] = card_id
    return found


def _marked(cards: Iterator[Card]) -> Iterator[tuple[Card, _Mark]]:
    file, position = None, 0
    for card in cards:
        position = position + 1 if card.source == file else 0
        file = card.source
        yield card, _Mark(file, position, fingerprint(card))


def _number(
    session: Session, drawer: str, first: int, cards: list[tuple[Card, _Mark]], ids: IdSequence
) -> None:
    query = select(CardIdRow.ordinal, CardIdRow.id, CardIdRow.entered).where(
        CardIdRow.drawer == drawer, CardIdRow.ordinal.between(first, first + len(cards) - 1)
    )
    known = {ordinal: (card_id, day) for ordinal, card_id, day in session.execute(query)}
    counter = session.get(IdCounterRow, ids.shape) or IdCounterRow(shape=ids.shape, next_number="0")
    number, entered = max(int(counter.next_number), ids.start), today()
    new = []
    for ordinal, (card, mark) in enumerate(cards, first):
        if ordinal in known:
            card.id, card.entered = known[ordinal]
            continue
        card.id, card.entered = ids.spell(number), entered
        number += ids.step
        new.append((card.id, drawer, ordinal, *mark, entered))
    if new:
        session.connection().exec_driver_sql(_INSERT, new)
        counter.next_number = str(number)
        session.add(counter)
