"""A project's reviews as a build takes them: file by file, so that only those files are stale."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import msgspec

from app.engine.card import Card
from app.engine.make.dependency import Dependency, FileSet
from app.engine.make.projectfile import ProjectFile
from app.engine.make.staleness import part_name
from app.engine.program import Kind
from app.engine.programs import w2int
from app.engine.recipe import digest_of
from app.workspace import chain
from app.workspace.project import Project
from app.workspace.review import effects, history
from app.workspace.review.history import Reviewed
from app.workspace.review.state import Review, Verdict

_KEY_MARK = ":"


@dataclass(frozen=True)
class Corrections:
    """By the card's ID. Each review is cut down to what is applied at this point of the chain."""

    reviews: Mapping[str, Review]

    @property
    def digest(self) -> str:
        return digest_of(msgspec.json.encode(self.reviews).decode())

    def apply(self, card: Card) -> None:
        if review := self.reviews.get(card.id):
            effects.correct_text(card, review)
            effects.correct_fields(card, review)


@dataclass(frozen=True)
class Amendments:
    """Reads the reviews once, when first asked: only after W2INT is each card's place known."""

    project: Project
    plan: ProjectFile

    @cached_property
    def _line(self) -> list[Dependency]:
        return chain.main_line(self.plan.dependencies)

    @cached_property
    def by_part(self) -> Mapping[str, list[Reviewed]]:
        """By the name of the card file. Cards that their drawer no longer holds are under ""."""
        cutter = next((each for each in self._line if each.command == w2int.PROGRAM.name), None)
        size = cutter.switches.get(w2int.CARDS_PER_FILE.letter, "") if cutter else ""
        per_file = int(size) if size.isdecimal() else 0
        parts = defaultdict(list)
        for card in history.reviewed(self.project):
            at = (card.ordinal or 0) // per_file if per_file else 0
            parts["" if card.ordinal is None else part_name(card.drawer, at)].append(card)
        return dict(parts)

    def __call__(self, files: FileSet, part: str) -> Corrections | None:
        reader = chain.reader(self._line)
        if reader is None:
            return None
        last = [each for each in self._line if chain.writes(each) is Kind.CARDS][-1]
        has_text, has_fields = (each.target.identity == files.identity for each in (reader, last))
        cut = {}
        for card in self.by_part.get(part, ()) if has_text or has_fields else ():
            whole, review = card.review, Review()
            if has_fields:
                verdict = Verdict.NONE if whole.verdict is Verdict.APPROVED else whole.verdict
                review = Review(overridden=whole.overridden, fields=whole.fields, verdict=verdict)
            if has_text:
                review = msgspec.structs.replace(review, text=whole.text)
            if not review.is_empty:
                cut[card.card_id] = review
        return Corrections(cut) if cut else None

    def reviews(self, part: str) -> dict[str, Review]:
        return {card.card_id: card.review for card in self.by_part.get(part, ())}

    def index_key(self, part: str, key: str) -> str:
        """A file's key in the index also says how far its reviews had come."""
        numbers = [card.number for card in self.by_part.get(part, ())]
        return f"{key}{_KEY_MARK}{max(numbers)}" if numbers else key

    def awaiting(self, index_keys: Mapping[str, str]) -> list[Reviewed]:
        """The cards whose last action the index does not show yet."""
        return [
            card
            for part, cards in self.by_part.items()
            if part in index_keys
            for card in cards
            if card.number > int(index_keys[part].partition(_KEY_MARK)[2] or 0)
        ]

    def gone(self, index_keys: Mapping[str, str]) -> list[Reviewed]:
        """The cards with corrections or a verdict that the project no longer holds."""
        parts = (cards for part, cards in self.by_part.items() if part not in index_keys)
        return [card for cards in parts for card in cards if not card.review.is_empty]
