"""Finding the runs of cards that belong together.

What is said of a card depends on no card more than REACH away, so it is the same wherever a drawer
is cut into files. The last card of a run must see the card before the first, and the first must see
the card after the last: hence a run has at most REACH cards.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from app.engine import blanks, limits
from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.programs.join.conditions import Condition, Passage
from app.engine.programs.join.seam import Seam
from app.engine.programs.ssub.patterns import TOO_SLOW
from app.engine.stages import SequenceStage

_NO_FIRST = "This card continues another, but no first card stands before it."
_AFTER_BLANK = "This card continues another, but the card before it is blank or unusable."
_BEFORE_BLANK = "A blank or unusable card stands between this card and its continuation."
_NO_SEQUEL = "A continuation is announced, but none follows."
_UNMARKED = "The card before announces a continuation, but this card is not marked as one."
_TOO_MANY = f"More than {SequenceStage.REACH} cards continue each other. The rest were not joined."
_TOO_LONG = "The cards of this entry are too long to be joined."
_NOTHING_LEFT = "All the text of a card was dropped in joining."
_DOUBTFUL = "A card was joined to this one, but may belong to another."


@dataclass(frozen=True, slots=True)
class _Marks:
    """What one card says of its neighbours."""

    is_usable: bool = True
    announces: bool = False
    continues: bool = False
    is_doubtful: bool = False


_PLAIN, _UNUSABLE = _Marks(), _Marks(is_usable=False)


@dataclass(frozen=True)
class Joiner(SequenceStage):
    announces: Condition
    continues: Condition
    doubtful: Condition
    seam: Seam
    # The control file's name.
    file: str

    def process(self, cards: Sequence[Card]) -> None:
        marks: list[_Marks] = []
        for card in cards:
            marks.append(self._marks(card, bool(marks) and marks[-1].announces))
        start = 0
        for end in range(1, len(cards) + 1):
            if end == len(cards) or not (marks[end].continues and marks[end - 1].is_usable):
                if marks[start].is_usable:
                    self._settle(cards, marks, start, end)
                start = end

    def _marks(self, card: Card, is_announced: bool) -> _Marks:
        if card.is_blank or (card.problems and (card.has_failed or card.is_set_aside)):
            return _UNUSABLE
        passage = Passage(blanks.plain(card.text), is_announced)
        try:
            announces, continues = self.announces(passage), self.continues(passage)
            if not (announces or continues):
                return _PLAIN
            return _Marks(True, announces, continues, continues and self.doubtful(passage))
        except TimeoutError:
            self._doubt(card, TOO_SLOW)
            return _UNUSABLE

    def _settle(self, cards: Sequence[Card], marks: list[_Marks], start: int, end: int) -> None:
        """Deal with the run from `start` up to `end`. Most runs are one card."""
        first, stop = cards[start], min(end, start + self.REACH)
        for card in cards[stop:end]:
            self._doubt(card, _TOO_MANY)
        if marks[start].continues:
            self._doubt(first, _AFTER_BLANK if start else _NO_FIRST)
            for card in cards[start + 1 : stop]:
                self._doubt(card, _NO_FIRST)
            return
        if start and marks[start - 1].announces:
            self._doubt(first, _UNMARKED)
        if stop - start > 1:
            self._join(cards[start:stop], marks[start:stop])
        following = marks[end : min(end + 2, start + self.REACH + 1)]
        if stop < end:
            self._doubt(first, _TOO_MANY)
        elif len(following) == 2 and not following[0].is_usable and following[1].continues:
            self._doubt(first, _BEFORE_BLANK)
        elif marks[end - 1].announces:
            self._doubt(first, _NO_SEQUEL)

    def _join(self, run: Sequence[Card], marks: Sequence[_Marks]) -> None:
        first, *others = run
        try:
            joined = self.seam.join([card.text for card in run])
            obstacle = _TOO_LONG if len(joined.text) > limits.CARD_CHARACTERS else ""
        except TimeoutError:
            obstacle = TOO_SLOW
        if obstacle:
            for card in run:
                self._doubt(card, obstacle)
            return
        first.text = joined.text
        first.scans = tuple(scan for card in run for scan in card.scans)
        message = f"Joined with {', '.join(card.id for card in others)}."
        if joined.dropped:
            message += " Dropped: " + ", ".join(f'"{words}"' for words in joined.dropped) + "."
        self._note(first, Code.JOINED, message, "Continuation cards were joined to this card.")
        for card, mark, part in zip(run, marks, joined.parts, strict=True):
            if mark.is_doubtful or not part:
                self._doubt(first, _DOUBTFUL if part else _NOTHING_LEFT, card.id)
        for card in others:
            # Nobody reviews a card without a record, so its doubts go where its text goes.
            first.problems += [each for each in card.problems if each not in first.problems]
            message = f"This card continues {first.id}, and its text has been joined to that card."
            self._note(card, Code.CONTINUATION, message, "The card continues another.")

    def _note(self, card: Card, code: Code, message: str, cause: str) -> None:
        card.problems.append(Problem(code, message, Weight.NOTE, cause, self.file))

    def _doubt(self, card: Card, cause: str, concerned: str = "") -> None:
        message = f"{cause} See {concerned}." if concerned else cause
        card.problems.append(Problem(Code.JOINED, message, Weight.DOUBT, cause, self.file))
