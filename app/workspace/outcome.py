"""What became of each card: its fields, its problems, its record and its status."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from app.engine.batches import Piece
from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.marc import iso2709, marcjson
from app.engine.marc.iso2709 import RECORD_END
from app.engine.marc.record import ControlField, Record, RecordError
from app.workspace.review import effects
from app.workspace.review.state import Review

# Such a card has no text, and yet is not blank.
_TEXT_IS_LACKING = (Code.LIMIT, Code.UNREAD_IMAGE)


class Status(StrEnum):
    OK = "ok"
    REVIEW = "review"
    FAILED = "failed"
    BLANK = "blank"


@dataclass(frozen=True, slots=True)
class Outcome:
    card: Card
    status: Status
    # In ISO 2709: none, one, or as many records as FFORM made of the card.
    marc: bytes
    drawer: str = ""

    @property
    def records(self) -> list[Record]:
        return [iso2709.decode(data) for data in split_records(self.marc)]

    def as_json(self) -> dict[str, object]:
        """A line of `facit cards`."""
        fields: dict[str, list[str]] = {}
        spelling: dict[str, str] = {}
        for name, value in self.card.fields:
            fields.setdefault(spelling.setdefault(name.casefold(), name), []).append(value)
        records = [marcjson.to_json(record) for record in self.records]
        return {
            "id": self.card.id,
            "source": self.card.source,
            "drawer": self.drawer,
            "status": self.status.value,
            "text": self.card.raw_text,
            "text_as_read": effects.text_as_read(self.card),
            "review": effects.summary(self.card),
            "grammar": self.card.grammar,
            "fields": fields,
            "problems": [
                {
                    "code": str(problem.code),
                    "message": problem.message,
                    "weight": str(problem.weight),
                }
                for problem in self.card.problems
            ],
            "record": records[0] if records else None,
            **({"more_records": records[1:]} if records[1:] else {}),
        }


def split_records(data: bytes) -> list[bytes]:
    return [record + RECORD_END for record in data.split(RECORD_END)[:-1]]


def judge(card: Card, marc: bytes | None, drawer: str = "") -> Outcome:
    """`marc` is None where the chain makes no records. A blank or failed card never has one."""
    if card.is_blank and not any(problem.code in _TEXT_IS_LACKING for problem in card.problems):
        card.problems = [problem for problem in card.problems if effects.is_own(problem)]
        return Outcome(card, Status.BLANK, b"", drawer)
    if marc == b"" and not card.is_set_aside and not card.has_failed:
        message = "The chain made no record of this card."
        card.problems.append(Problem(Code.NO_RECORD, message, Weight.FAILURE, message))
    return _by_weight(card, marc or b"", drawer)


def reviewed(outcome: Outcome, review: Review) -> Outcome:
    """With the user's verdict, and with any doubt that has arisen since. The card is changed."""
    card = outcome.card
    effects.weigh(card, outcome.marc, review)
    weighed = _by_weight(card, outcome.marc, outcome.drawer)
    return outcome if (outcome.status, weighed.status) == (Status.BLANK, Status.OK) else weighed


def _by_weight(card: Card, marc: bytes, drawer: str) -> Outcome:
    if card.has_failed:
        return Outcome(card, Status.FAILED, b"", drawer)
    doubted = any(problem.weight is Weight.DOUBT for problem in card.problems)
    return Outcome(card, Status.REVIEW if doubted else Status.OK, marc, drawer)


@dataclass(frozen=True)
class Sequel:
    """What the stages after the last card file made of that file."""

    # Of all those stages, for their problems.
    pieces: Sequence[Piece] = ()
    records: bytes | None = None
    # How `records` divides among the cards; None once a file on the way was edited.
    record_pieces: Sequence[Piece] | None = None


def conclude(cards: list[Card], sequel: Sequel, drawer: str) -> tuple[list[Outcome], int]:
    """Each card's outcome, and the number of records that belong to no card."""
    problems: dict[str, list[Problem]] = defaultdict(list)
    for piece in sequel.pieces:
        if piece.problems:
            problems[piece.card] += piece.problems
    records = _records_by_card(sequel)
    outcomes = []
    for card in cards:
        card.problems += problems.get(card.id, ())
        marc = None if sequel.records is None else records.pop(card.id, b"")
        outcomes.append(judge(card, marc, drawer))
    return outcomes, sum(data.count(RECORD_END) for data in records.values())


def _records_by_card(sequel: Sequel) -> dict[str, bytes]:
    records: dict[str, bytes] = defaultdict(bytes)
    data, offset = sequel.records or b"", 0
    if sequel.record_pieces is None:
        for record in split_records(data):
            records[_identifier(record)] += record
    for piece in sequel.record_pieces or ():
        records[piece.card] += data[offset : offset + piece.size]
        offset += piece.size
    return records


def _identifier(data: bytes) -> str:
    try:
        fields = iso2709.decode(data).fields
    except RecordError:
        return ""
    return next((f.data for f in fields if isinstance(f, ControlField) and f.tag == "001"), "")
