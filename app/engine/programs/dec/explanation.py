"""Why a text did not match, in a librarian's words."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from app.engine.card import Problem
from app.engine.codes import Code
from app.engine.programs.dec import wording
from app.engine.programs.dec.instructions import Expected, Graph, Op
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


def explain(stuck: Stuck, graph: Graph, text: str, offset: int, start: Rule) -> Mismatch:
    """`text` is what was matched, which began at `offset` in its field."""
    wanted = sorted(_wanted(stuck, graph, text), key=lambda each: each.wording.startswith(_VAGUE))
    wordings = [each.wording for each in wanted]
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


def _wanted(stuck: Stuck, graph: Graph, text: str) -> Iterator[Expected]:
    code = graph.instructions
    for place in _next_up(graph, stuck.arrivals, stuck.tried):
        now = code[place]
        if not now.expected or (
            now.op is Op.MATCH and now.pattern and now.pattern.match(text, stuck.position)
        ):
            continue
        said = now.expected.wording
        if now.expected.is_open:
            skip = now if now.op is Op.SKIP else code[now.other]
            later = (code[at].expected for at in _next_up(graph, [skip.then], stuck.tried_further))
            if following := [each.wording for each in later if each and not each.is_open]:
                said += f" followed by {wording.listed(following)}"
        yield Expected(said, now.expected.rule)


def _next_up(graph: Graph, starts: Iterable[int], tried: set[int]) -> list[int]:
    """The tried instructions that follow without a character between, in the grammar's order."""
    code = graph.instructions
    found: dict[int, None] = {}
    waiting = sorted(starts, reverse=True)
    while waiting:
        place = waiting.pop()
        if place in found or place not in tried:
            continue
        found[place] = None
        now = code[place]
        if now.op is Op.RETURN:
            waiting += [each.then for each in code if each.op is Op.CALL]
        elif now.op is Op.CALL:
            waiting += [now.other, now.entry]
        elif now.op in (Op.SPLIT, Op.LOOK):
            waiting += [now.other, now.then]
        elif not now.consumes:
            waiting.append(now.then)
    return list(found)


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
