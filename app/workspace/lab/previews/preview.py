"""What every preview is given, and what it gives."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import cast

from app.engine.card import Card, Problem, Weight
from app.engine.language.compilation import Compilation
from app.engine.stages import CardStage
from app.engine.trace import Trace
from app.workspace.lab.report import Detail, Measure, Place, Remark, Trial, Verdict
from app.workspace.rehearsal import copy_of

_VERDICTS = {
    Weight.NOTE: Verdict.PASSED,
    Weight.DOUBT: Verdict.DOUBT,
    Weight.FAILURE: Verdict.FAILED,
}


@dataclass(frozen=True, slots=True)
class Case:
    """One card, as it reaches a stage."""

    # The file that is being edited.
    path: str
    stage: object
    compilation: Compilation
    # Shared between runs, so never to be changed.
    card: Card
    # The card's text or records, after FFORM.
    data: bytes

    def processed(self, trace: Trace | None = None) -> Card:
        card = copy_of(self.card)
        cast(CardStage, self.stage).process(card, trace)
        return card

    def new_problems(self, after: Card) -> list[Problem]:
        return after.problems[len(self.card.problems) :]

    def remarks(self, problems: Iterable[Problem]) -> tuple[Remark, ...]:
        files = {Path(path).name: path for path in self.compilation.languages}
        return tuple(
            Remark(
                _VERDICTS[each.weight],
                each.message,
                Place(files[each.file], each.line) if each.file in files else None,
            )
            for each in problems
        )


@dataclass(frozen=True, slots=True)
class Result:
    verdict: Verdict
    # What two versions are compared by, each value under a name that the user knows.
    values: tuple[tuple[str, str], ...]
    # For a preview that marks changes in a whole text.
    text: str = ""


def result_of(
    is_hit: bool, values: Iterable[tuple[str, str]], problems: Sequence[Problem], text: str = ""
) -> Result:
    weights = {problem.weight for problem in problems}
    if Weight.FAILURE in weights:
        # The wording of a failure changes with nearly every edit, and that is no news.
        return Result(Verdict.FAILED, tuple(values), text)
    verdict = Verdict.DOUBT if Weight.DOUBT in weights else Verdict.HIT
    said = [(problem.weight.title(), problem.message) for problem in problems]
    return Result(verdict if is_hit else Verdict.PASSED, (*values, *said), text)


@dataclass(frozen=True)
class Preview:
    measure: Measure
    # Asked of every card in the sample.
    result: Callable[[Case], Result]
    # Asked of the chosen card only, with the saved files' result.
    detail: Callable[[Case, Result | None, Trial | None], Detail]
