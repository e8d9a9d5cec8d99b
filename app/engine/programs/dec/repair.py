"""The search for the cheapest changes that let a text match.

It is Dijkstra's search over the matcher's graph. A run follows the graph through one draft of the
text, as far as it leads, and notes for each position the states whose fate hung on the character
there. Each change at that position gives a new draft, which is run from those states alone.
Beyond its last change a draft is the text itself, so there all drafts share what has been visited,
and the work grows with the text and not with the number of drafts.

A look reads the draft too. That is how the misread fence of an `upto` is found. But a change may
overturn a look that a way has passed already, so the exact matcher has the last word on each draft.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

from app.engine.programs.dec import changes
from app.engine.programs.dec.changes import Change
from app.engine.programs.dec.confusables import Confusables
from app.engine.programs.dec.dictionary import Index
from app.engine.programs.dec.instructions import Instruction, Op
from app.engine.programs.dec.matcher import Matcher, OverBudgetError
from app.engine.programs.dec.rules import Penalty
from app.engine.programs.dec.shortcuts import DEAD_END, Shortcuts

# An instruction, a position, and the instructions to which the open calls return.
_State = tuple[int, int, tuple[int, ...]]
# A position that a state read, the instruction that read it, and how far into that one it lies.
_Glance = tuple[int, int, int]

_DEEPEST_LOOK = 40
# What making a draft, and asking for near entries, count as.
_DRAFT_STEPS, _SPELLING_STEPS = 3, 100


@dataclass(slots=True)
class Budget:
    steps: int

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise OverBudgetError


@dataclass(slots=True)
class _Draft:
    text: str
    routes: list[Shortcuts]
    # Placed in the first text.
    changes: tuple[Change, ...] = ()
    cost: int = 0
    # From `clean` on, it is the first text, moved by `shift`.
    clean: int = 0
    shift: int = 0
    seen: set[_State] = field(default_factory=set)


@dataclass(slots=True)
class _Watch:
    """The states that read one position, and what they would have liked to find there."""

    states: list[_State] = field(default_factory=list)
    marks: set[str] = field(default_factory=set)
    indexes: list[Index] = field(default_factory=list)


class Looks:
    """Runs the instructions that read the text, and tells which positions they read."""

    def __init__(self, matcher: Matcher, text: str, budget: Budget) -> None:
        self._code = matcher.graph.instructions
        self._budget = budget
        self._looks: dict[tuple[int, int], bool] = {}
        self.first = _Draft(text, [*map(matcher.shortcuts, text), matcher.shortcuts("")])

    def ends(self, place: int, text: str, at: int, glances: list[_Glance]) -> list[int]:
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

    def holds(
        self, draft: _Draft, entry: int, start: int, glances: list[_Glance], depth: int = 0
    ) -> bool:
        """Whether a look holds. Notes all that it read."""
        key = (entry, start - draft.shift)
        if depth and start >= draft.clean and key in self._looks:
            return self._looks[key]
        if depth > _DEEPEST_LOOK:
            raise OverBudgetError
        code, text, routes = self._code, draft.text, draft.routes
        waiting: list[_State] = [(entry, start, ())]
        seen: set[_State] = set()
        holds = False
        while waiting and not holds:
            place, at, calls = waiting.pop()
            if (place := routes[at][place]) == DEAD_END or (place, at, calls) in seen:
                continue
            seen.add((place, at, calls))
            now = code[place]
            if now.op is Op.SPLIT:
                waiting += ((now.other, at, calls), (now.then, at, calls))
            elif now.op is Op.HOLDS:
                holds = True
            elif now.op is Op.LOOK:
                inner = self.holds(draft, now.entry, at, glances, depth + 1)
                waiting.append((now.then if inner else now.other, at, calls))
            elif now.consumes:
                for end in self.ends(place, text, at, glances):
                    waiting.append((now.then, end, calls))
                    if code[now.then].op is not Op.HOLDS:
                        glances.append((end, now.then, 0))
                    # A look may also hold by mistake.
                    glances += [(each, place, each - at) for each in range(at + 1, end)]
            else:
                waiting += [(to, at, rest) for to, rest in onward(now, text, at, calls)]
            self._budget.spend(1)
        if start >= draft.clean:
            self._looks[key] = holds
        return holds


class Search:
    def __init__(
        self, matcher: Matcher, text: str, table: Confusables, max_cost: int, budget: Budget
    ) -> None:
        self._matcher = matcher
        self._code = matcher.graph.instructions
        self._table = table
        self._max_cost = max_cost
        self._budget = budget
        self._seen: set[_State] = set()
        self._arrived: set[_State] = set()
        self._glanced: set[tuple[int, int, int, int]] = set()
        self._looks = Looks(matcher, text, budget)
        self._order = count()
        self._queue: list[tuple[int, int, int, _Draft, Change | Index | None, list[_State]]] = []
        # Only repairs that cost less, with the grammar's own costs, are of interest.
        self.bound = 0

    def proposals(self, bound: int) -> Iterator[tuple[Change, ...]]:
        """Sets of changes that may let the text match, the cheapest first."""
        self.bound = bound
        self._wait(0, 0, self._looks.first, None, [(self._matcher.graph.start, 0, ())])
        while self._queue and self._queue[0][0] < self.bound:
            cost, back, _, draft, step, states = heapq.heappop(self._queue)
            if isinstance(step, Index):
                self._respell(cost - changes.SLIP, -back, draft, step, states)
                continue
            if step:
                draft = self._changed(draft, step)
            if self._run(cost, draft, states) and draft.changes:
                yield draft.changes

    def _wait(
        self, cost: int, at: int, draft: _Draft, step: Change | Index | None, states: list[_State]
    ) -> None:
        # Of equal repairs the latest wins, since the grammar bore out all that stands before it.
        if cost < self.bound:
            heapq.heappush(self._queue, (cost, -at, next(self._order), draft, step, states))

    def _offer(self, cost: int, draft: _Draft, change: Change, states: list[_State]) -> None:
        if draft.cost + change.cost <= self._max_cost:
            self._wait(cost + change.cost, change.start, draft, change, states)

    def _respell(
        self, cost: int, at: int, draft: _Draft, index: Index, states: list[_State]
    ) -> None:
        self._budget.spend(_SPELLING_STEPS)
        for slips, end, entry in index.speller.offers(draft.text, at):
            self._offer(cost, draft, Change(at, end, entry, slips * changes.SLIP, True), states)

    def _changed(self, draft: _Draft, change: Change) -> _Draft:
        self._budget.spend(_DRAFT_STEPS)
        start, end, meant, cost, is_entry = change
        routes = draft.routes.copy()
        routes[start:end] = map(self._matcher.shortcuts, meant)
        return _Draft(
            draft.text[:start] + meant + draft.text[end:],
            routes,
            (*draft.changes, Change(start - draft.shift, end - draft.shift, meant, cost, is_entry)),
            draft.cost + cost,
            start + len(meant),
            draft.shift + len(meant) - (end - start),
        )

    def _run(self, cost: int, draft: _Draft, states: list[_State]) -> bool:  # noqa: C901 - calls are too slow here
        """Follow the graph from some states, and queue what could help. True if it is accepted."""
        code, text, routes, clean, shift = (
            self._code, draft.text, draft.routes, draft.clean, draft.shift,
        )  # fmt: skip
        watches: dict[int, _Watch] = defaultdict(_Watch)
        arrivals, is_accepted, steps = states.copy(), False, 0
        while arrivals:
            place, at, calls = state = arrivals.pop()
            if at >= clean:
                seen, key = self._seen, at - shift
                if (place, key, calls) in self._arrived:
                    continue
                self._arrived.add((place, key, calls))
                self._watch(watches[at], state, place, 0)
            else:
                seen, key = draft.seen, at
            route, waiting = routes[at], [(place, calls)]
            while waiting:
                place, calls = waiting.pop()
                if (place := route[place]) == DEAD_END or (place, key, calls) in seen:
                    continue
                now = code[place]
                if now.op is Op.ACCEPT:
                    is_accepted = True
                    continue
                seen.add((place, key, calls))
                steps += 1
                glances: list[_Glance] = []
                if now.op is Op.SPLIT:
                    waiting += ((now.other, calls), (now.then, calls))
                elif now.op is Op.LOOK:
                    holds = self._looks.holds(draft, now.entry, at, glances)
                    waiting.append((now.then if holds else now.other, calls))
                elif now.consumes:
                    for end in self._looks.ends(place, text, at, glances):
                        arrivals.append((now.then, end, calls))
                elif isinstance(now.mark, Penalty):
                    self._wait(cost + now.mark.cost, at, draft, None, [(now.then, at, calls)])
                else:
                    waiting += onward(now, text, at, calls)
                for there, reader, depth in glances:
                    glance = (place, there - shift, reader, depth)
                    if there >= clean and glance not in self._glanced:
                        self._glanced.add(glance)
                        self._watch(watches[there], (place, at, calls), reader, depth)
            self._budget.spend(steps + 1)
            steps = 0
        self._propose(cost, draft, watches)
        return is_accepted

    def _watch(self, watch: _Watch, state: _State, reader: int, depth: int) -> None:
        watch.states.append(state)
        marks, indexes = self._matcher.wants(reader, depth > 0)
        watch.marks |= marks
        watch.indexes += indexes

    def _propose(self, cost: int, draft: _Draft, watches: dict[int, _Watch]) -> None:
        for at, watch in watches.items():
            for change in changes.possible(draft.text, at, sorted(watch.marks), self._table):
                self._offer(cost, draft, change, watch.states)
            for index in dict.fromkeys(watch.indexes):
                self._wait(cost + changes.SLIP, at, draft, index, watch.states)


def onward(
    now: Instruction, text: str, at: int, calls: tuple[int, ...]
) -> list[tuple[int, tuple[int, ...]]]:
    """What follows an instruction that neither consumes nor branches."""
    if now.op is Op.CALL:
        return [(now.entry, (*calls, now.then))]
    if now.op is Op.RETURN:
        return [(calls[-1], calls[:-1])]
    return [] if now.pattern and not now.pattern.match(text, at) else [(now.then, calls)]
