"""Drafts of a text under repair, and the instructions that read them."""

from collections import defaultdict
from dataclasses import dataclass, field

from app.engine.programs.dec.changes import Change
from app.engine.programs.dec.instructions import Instruction, Op
from app.engine.programs.dec.matcher import Matcher, OverBudgetError
from app.engine.programs.dec.shortcuts import DEAD_END, Shortcuts

# An instruction, a position, and the instructions to which the open calls return.
State = tuple[int, int, tuple[int, ...]]
# A position that a state read, the instruction that read it, and how far into that one it lies.
Glance = tuple[int, int, int]

_DEEPEST_LOOK = 40


@dataclass(slots=True)
class Budget:
    steps: int

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise OverBudgetError


@dataclass(slots=True)
class Draft:
    text: str
    routes: list[Shortcuts]
    # Placed in the first text.
    changes: tuple[Change, ...] = ()
    cost: int = 0
    # From `clean` on, it is the first text, moved by `shift`.
    clean: int = 0
    shift: int = 0
    # From here on, no look back sees a difference either.
    merged: int = 0
    seen: set[State] = field(default_factory=set)


class Looks:
    """Runs the instructions that read the text, and tells which positions they read."""

    def __init__(self, matcher: Matcher, text: str, budget: Budget) -> None:
        self._code = matcher.graph.instructions
        self._budget = budget
        # For each outermost look: whether it holds from a state in the first text.
        self._known: dict[int, dict[State, bool]] = defaultdict(dict)
        self.first = Draft(text, [*map(matcher.shortcuts, text), matcher.shortcuts("")])

    def ends(self, place: int, text: str, at: int, glances: list[Glance]) -> list[int]:
        """Where an instruction that consumes can end. Notes how far it read in vain."""
        now, ends, depth = self._code[place], [], 0
        if now.index:
            ends, depth = now.entry_ends(text, at), now.index.shared(text, at)
        elif now.pattern:
            if found := now.pattern.match(text, at):
                return [found.end()]
            while at + depth < len(text) and now.pattern.match(
                text, at, at + depth + 1, partial=True
            ):
                depth += 1
        glances += [(at + each, place, each) for each in range(1, depth + 1)]
        return ends

    def holds(  # noqa: C901 - calls are too slow here
        self,
        draft: Draft,
        look: int,
        start: int,
        glances: list[Glance],
        within: tuple[int, ...] = (),
    ) -> bool:
        """Whether a look holds. Notes what it read, unless it has read that before."""
        if len(within) > _DEEPEST_LOOK:
            raise OverBudgetError
        within = within or (look,)
        code, text, routes, known = self._code, draft.text, draft.routes, self._known[within[0]]
        merged, shift = draft.merged, draft.shift
        waiting: list[tuple[int, int, tuple[int, ...], State | None]] = [
            (code[look].entry, start, (), None)
        ]
        # For each state that has been tried, the one that led to it.
        tried: dict[State, State | None] = {}
        while waiting:
            place, at, calls, before = waiting.pop()
            if (place := routes[at][place]) == DEAD_END or (state := (place, at, calls)) in tried:
                continue
            tried[state] = before
            now = code[place]
            verdict = known.get((place, at - shift, calls)) if at >= merged else None
            if verdict or now.op is Op.HOLDS:
                self._budget.spend(len(tried))
                while before and before[1] >= merged:
                    known[before[0], before[1] - shift, before[2]] = True
                    before = tried[before]
                return True
            if verdict is False:
                continue
            if now.op is Op.SPLIT:
                waiting += ((now.other, at, calls, state), (now.then, at, calls, state))
            elif now.op is Op.LOOK:
                inner = self.holds(draft, place, at, glances, (*within, place))
                waiting.append((now.then if inner else now.other, at, calls, state))
            elif now.consumes:
                for end in self.ends(place, text, at, glances):
                    waiting.append((now.then, end, calls, state))
                    if code[now.then].op is not Op.HOLDS:
                        glances.append((end, now.then, 0))
                    if end > at + 1:
                        # A look may also hold by mistake.
                        glances += [(each, place, each - at) for each in range(at + 1, end)]
            else:
                waiting += [(to, at, rest, state) for to, rest in onward(now, text, at, calls)]
            if len(tried) > self._budget.steps:
                break
        self._budget.spend(len(tried))
        for place, at, calls in tried:
            if at >= merged:
                known[place, at - shift, calls] = False
        return False


def onward(
    now: Instruction, text: str, at: int, calls: tuple[int, ...]
) -> list[tuple[int, tuple[int, ...]]]:
    """What follows an instruction that neither consumes nor branches."""
    if now.op is Op.CALL:
        return [(now.entry, (*calls, now.then))]
    if now.op is Op.RETURN:
        return [(calls[-1], calls[:-1])]
    return [] if now.pattern and not now.pattern.match(text, at) else [(now.then, calls)]
