"""Every action of review, in project.db. Rows are only ever added."""

from dataclasses import dataclass
from datetime import UTC, datetime
from enum import StrEnum
from typing import NamedTuple

import msgspec
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.models.tables import CardIdRow, ReviewRow
from app.workspace.project import Project
from app.workspace.review.state import UNTOUCHED, Review

_DECODER = msgspec.json.Decoder(Review)


class Action(StrEnum):
    TEXT = "text"
    FIELDS = "fields"
    APPROVE = "approve"
    EXCLUDE = "exclude"
    UNDO = "undo"
    REDO = "redo"
    RESTORE = "restore"


@dataclass(frozen=True, slots=True)
class Entry:
    made: datetime
    action: Action
    review: Review


class Reviewed(NamedTuple):
    """A card's last state, and what the register knows of the card."""

    card_id: str
    # Of the row. Later rows have higher numbers.
    number: int
    review: Review
    drawer: str
    ordinal: int | None
    file: str
    entered: str


def add(project: Project, card_id: str, action: Action, review: Review) -> Review:
    """It is on disk when this returns. Gives the state that it replaces."""
    made, state = datetime.now(UTC).replace(tzinfo=None), msgspec.json.encode(review).decode()
    with project.writing() as session:
        replaced = _current(project, session, card_id)
        session.add(ReviewRow(card_id=card_id, made=made, action=action.value, state=state))
    return replaced


def of_card(project: Project, card_id: str) -> list[Entry]:
    """The oldest first."""
    query = select(ReviewRow).filter_by(card_id=card_id).order_by(ReviewRow.number)
    with project.reading() as session:
        return [
            Entry(row.made.replace(tzinfo=UTC), Action(row.action), _read(project, row.state))
            for row in session.scalars(query)
        ]


def current(project: Project, card_id: str) -> Review:
    with project.reading() as session:
        return _current(project, session, card_id)


def _current(project: Project, session: Session, card_id: str) -> Review:
    query = select(ReviewRow.state).filter_by(card_id=card_id).order_by(ReviewRow.number.desc())
    state = session.scalar(query.limit(1))
    return UNTOUCHED if state is None else _read(project, state)


def last_number(project: Project) -> int:
    with project.reading() as session:
        return session.scalar(select(func.max(ReviewRow.number))) or 0


def reviewed(project: Project) -> list[Reviewed]:
    """Every card that has a history, in the order of the sources."""
    last = select(func.max(ReviewRow.number)).group_by(ReviewRow.card_id)
    place = CardIdRow.drawer, CardIdRow.ordinal, CardIdRow.file, CardIdRow.entered
    query = (
        select(ReviewRow.card_id, ReviewRow.number, ReviewRow.state, *place)
        .join(CardIdRow, CardIdRow.id == ReviewRow.card_id)
        .where(ReviewRow.number.in_(last))
        .order_by(CardIdRow.drawer, CardIdRow.ordinal)
    )
    with project.reading() as session:
        rows = session.execute(query).all()
    return [Reviewed(row[0], row[1], _read(project, row[2]), *row[3:]) for row in rows]


def registered_id(project: Project, typed: str) -> str:
    """The ID as the register spells it. Its card may be gone."""
    ids = select(CardIdRow.id)
    with project.reading() as session:
        found = session.scalar(ids.where(CardIdRow.id == typed)) or session.scalar(
            ids.where(CardIdRow.id.collate("NOCASE") == typed)
        )
    if found is None:
        hint = "New cards get their IDs at Execute."
        raise FacitError.of(Code.INVALID_VALUE, f'No card has the ID "{typed}".', hint=hint)
    return found


def _read(project: Project, state: str) -> Review:
    try:
        return _DECODER.decode(state)
    except msgspec.DecodeError as error:
        message = f"A card's corrections cannot be read: {error}."
        raise FacitError.of(Code.PROJECT, message, project.database_file) from error
