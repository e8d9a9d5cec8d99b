"""A project's cards as a format sees them: the records of a database, each with its number."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path, PurePath
from typing import Self

from app.engine.card import Card
from app.engine.isis.alphabet import Alphabet
from app.engine.isis.fst.indexer import alphabet_beside
from app.engine.isis.pft import Context
from app.engine.isis.record import MFN, IsisRecord
from app.engine.language.compilation import Compilation
from app.engine.marc import iso2709
from app.engine.marc.record import RecordError
from app.engine.sources import records
from app.workspace.index import Index
from app.workspace.outcome import Outcome, split_records
from app.workspace.project import Project

_MFN_LINE = re.compile(rf"^={MFN}  (?:\{{control\}})?([0-9]{{1,10}})$", re.MULTILINE)
# A label and the line with the MFN fit into this many characters.
_OPENING = 64


class _Numbering:
    """Each master file is a database with its own MFNs. All other cards together make one more."""

    def __init__(self, index: Index) -> None:
        # By card ID: the card's database, and its MFN there.
        self.places: dict[str, tuple[str, int]] = {}
        # By database and MFN: the card's number in the index.
        self.numbers: dict[str, dict[int, int]] = defaultdict(dict)
        for number, card_id, source, opening in index.openings(_OPENING):
            own = _MFN_LINE.search(opening)
            database, mfn = (source, int(own[1])) if own else ("", len(self.numbers[""]) + 1)
            self.places[card_id] = database, mfn
            self.numbers[database][mfn] = number


# The viewer and the lab open a catalogue for each card, so this process keeps the last numbering.
_numberings: dict[tuple[Path, object], _Numbering] = {}


class Catalogue:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.index = Index(project.folder)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.index.close()

    @cached_property
    def _numbering(self) -> _Numbering:
        key = self.project.folder, self.index.edition()
        if key not in _numberings:
            _numberings.clear()
            _numberings[key] = _Numbering(self.index)
        return _numberings[key]

    def _place(self, card: Card) -> tuple[str, int]:
        if own := _MFN_LINE.search(card.raw_text[:_OPENING]):
            return card.source, int(own[1])
        return self._numbering.places.get(card.id, ("", 0))

    def record_of(self, card: Card, marc: bytes) -> IsisRecord | None:
        """The old record, of a card that holds one. Of any other, the record that it became."""
        with suppress(RecordError):
            if _is_old_record(card):
                return IsisRecord.of_card(card, self._place(card)[1])
            if made := split_records(marc):
                return IsisRecord.of_marc(iso2709.decode(made[0]), self._place(card)[1])
        return None

    def outcome_at(self, mfn: int, origin: Card) -> Outcome | None:
        """In the same database as `origin`."""
        number = self._numbering.numbers[self._place(origin)[0]].get(mfn)
        return None if number is None else self.index.outcome(number)

    def _record_at(self, mfn: int, origin: Card) -> IsisRecord | None:
        outcome = self.outcome_at(mfn, origin)
        return self.record_of(outcome.card, outcome.marc) if outcome else None

    def context(self, card: Card) -> Context:
        return Context(
            PurePath(card.source).stem,
            partial(self._record_at, origin=card),
            upper=self.alphabet.upper,
            next_mfn=lambda: max(self._numbering.numbers[self._place(card)[0]], default=0) + 1,
        )

    @cached_property
    def alphabet(self) -> Alphabet:
        """From the ISISUC and ISISAC tables in config/."""
        return alphabet_beside(str(self.project.config / "isisuc.tab"), Compilation())

    def mfns_of(self, card_ids: Iterable[str], origin: Card) -> list[int]:
        """Of those that are in the same database as `origin`."""
        places, database = self._numbering.places, self._place(origin)[0]
        found = (places[card_id] for card_id in card_ids if card_id in places)
        return [mfn for home, mfn in found if home == database]


def _is_old_record(card: Card) -> bool:
    """Also one that was pasted from a display, and got its label from a substitution."""
    is_record = records.is_record(card) or card.text.startswith("=LDR ")
    return bool(card.fields) and is_record
