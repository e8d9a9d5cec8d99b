"""Why a text did not match, in a librarian's words."""

from dataclasses import dataclass

from app.engine.card import Problem
from app.engine.codes import Code
from app.engine.programs.dec import wording
from app.engine.programs.dec.matcher import Stuck
from app.engine.programs.dec.rules import Rule

_SHOWN = 30
# These could follow almost anything, so they say least about what is wrong.
_VAGUE = ("a ", "any", "one of", "the ")


@dataclass(frozen=True, slots=True)
class Mismatch:
    # The furthest point in the text to which the grammar fitted.
    position: int
    expected: tuple[str, ...]
    problem: Problem


def explain(stuck: Stuck, text: str, offset: int, start: Rule) -> Mismatch:
    """`text` is what was matched, which began at `offset` in its field."""
    wanted = sorted(stuck.expected, key=lambda each: each.wording.startswith(_VAGUE))
    wordings = [each.wording for each in wanted]
    if stuck.further:
        wordings.append(f"{wording.listed(each.wording for each in stuck.further)} further on")
    expected = wording.listed(wordings or ["something else"])
    before, rest = text[: stuck.position], text[stuck.position :]
    where = f"After {wording.quoted(_tail(before))}" if before else "At the start"
    found = wording.quoted(_head(rest)) if rest else wording.END
    rule = next((each.rule for each in wanted), start)
    problem = Problem(
        Code.NO_MATCH,
        f"{where} the grammar expected {expected}, and found {found}.",
        cause=f"The grammar expected {expected}.",
        file=rule.source.name,
        line=rule.span.line,
    )
    return Mismatch(offset + stuck.position, tuple(dict.fromkeys(wordings)), problem)


def over_budget(offset: int, start: Rule) -> Mismatch:
    message = (
        "The grammar could read this text in too many ways, so DEC gave up. Check that it is one "
        "card only, and look for rules that can match the same characters."
    )
    problem = Problem(
        Code.OVER_BUDGET, message, cause=message, file=start.source.name, line=start.span.line
    )
    return Mismatch(offset, (), problem)


def _tail(text: str) -> str:
    return text if len(text) <= _SHOWN else "…" + text[-_SHOWN:]


def _head(text: str) -> str:
    return text if len(text) <= _SHOWN else text[:_SHOWN] + "…"
