"""A card's text while TIDY's instructions work on it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.programs.ssub.origins import Piece, report
from app.engine.programs.ssub.patterns import TOO_SLOW, Budget
from app.engine.stages import CardStage
from app.engine.trace import TEXT, Trace

# A start, an end, and what takes that place: new text, or a stretch moved from elsewhere.
Change = tuple[int, int, str | slice]


class Sheet:
    """The card itself changes only once every instruction has succeeded."""

    __slots__ = ("budget", "dropped", "history", "text")

    def __init__(self, text: str, tracing: bool) -> None:
        self.text = text
        self.history: list[list[Piece]] | None = [] if tracing else None
        self.dropped: list[str] = []
        self.budget = Budget()

    def change(self, changes: Sequence[Change]) -> None:
        """Make changes that ascend and do not overlap."""
        if not changes:
            return
        text, done = self.text, 0
        parts: list[str] = []
        for start, end, new in changes:
            parts += (text[done:start], new if isinstance(new, str) else text[new])
            done = end
        self.text = "".join(parts) + text[done:]
        if self.history is not None:
            self.history.append(_pieces(changes, len(text)))

    def blank_out(self, stretches: Sequence[tuple[int, int]]) -> None:
        for start, end in stretches:
            if any(map(str.isalnum, gone := self.text[start:end])):
                self.dropped.append(gone.strip())
        self.change([(start, end, " " * (end - start)) for start, end in stretches])


def _pieces(changes: Sequence[Change], length: int) -> list[Piece]:
    pieces, done = [], 0
    for start, end, new in changes:
        pieces.append(Piece(done, start, start - done))
        if isinstance(new, str):
            pieces.append(Piece(start, end, len(new)))
        else:
            pieces.append(Piece(new.start, new.stop, new.stop - new.start))
        done = end
    return [*pieces, Piece(done, length, length - done)]


@dataclass(frozen=True)
class Instruction(ABC):
    line: int

    @abstractmethod
    def apply(self, sheet: Sheet) -> None: ...


class Tidier(CardStage):
    def __init__(self, file: str, instructions: Sequence[Instruction]) -> None:
        self._file = file
        self._instructions = instructions

    def process(self, card: Card, trace: Trace | None = None) -> None:
        sheet = Sheet(card.text, trace is not None)
        notes = []
        for instruction in self._instructions:
            try:
                instruction.apply(sheet)
            except (TimeoutError, MemoryError):
                code, line = Code.OVER_BUDGET.value, instruction.line
                problem = Problem(code, TOO_SLOW, cause=TOO_SLOW, file=self._file, line=line)
                card.problems.append(problem)
                return
            if sheet.dropped:
                notes.append(self._note(sheet.dropped, instruction.line))
                sheet.dropped.clear()
        card.rewrite(sheet.text)
        card.problems += notes
        if trace:
            for pieces in sheet.history or ():
                report(trace, TEXT, pieces)

    def _note(self, dropped: list[str], line: int) -> Problem:
        listed = ", ".join(f'"{each}"' for each in dropped)
        message, cause = f"Dropped from the text: {listed}.", "Something was dropped from the text."
        return Problem(Code.REPAIRED.value, message, Weight.NOTE, cause, self._file, line)
