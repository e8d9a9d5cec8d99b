"""The search for the cheapest changes that let a text match.

It is Dijkstra's search over the matcher's graph. A run follows the graph through one draft of the
text, as far as it leads, and notes for each position the states whose fate hung on the character
there. Each change at that position gives a new draft, which is run from those states alone.
Beyond its last change a draft is the text itself, so there all drafts share what has been visited,
and the work grows with the text and not with the number of drafts.

A look reads the draft too. That is how the misread fence of an `upto` is found. But a change may
overturn a look that a way has passed already, so the exact matcher has the last word. If it says
no, the search starts afresh without that change, whose draft has claimed states from better ones.
"""

import heapq
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import count

from app.engine.programs.dec import changes
from app.engine.programs.dec.changes import Change
from app.engine.programs.dec.confusables import Confusables
from app.engine.programs.dec.dictionary import Index
from app.engine.programs.dec.drafts import Budget, Draft, Glance, Looks, State, onward
from app.engine.programs.dec.instructions import Op
from app.engine.programs.dec.matcher import Matcher
from app.engine.programs.dec.rules import Penalty
from app.engine.programs.dec.shortcuts import DEAD_END

# What making a draft, and asking for near entries, count as.
_DRAFT_STEPS, _SPELLING_STEPS = 3, 100


@dataclass(slots=True)
class Terms:
    table: Confusables
    # The most that the changes may cost.
    max_cost: int
    # With the grammar's own costs, they must stay below this.
    bound: int
    # Changes that have turned out to mislead.
    barred: set[Change] = field(default_factory=set)


@dataclass(slots=True)
class _Watch:
    """The states that read one position, and what they would have liked to find there."""

    states: list[State] = field(default_factory=list)
    marks: set[str] = field(default_factory=set)
    indexes: list[Index] = field(default_factory=list)


class Search:
    def __init__(self, matcher: Matcher, text: str, terms: Terms, budget: Budget) -> None:
        self._matcher = matcher
        self._code = matcher.graph.instructions
        self._terms = terms
        self._budget = budget
        self._seen: set[State] = set()
        self._arrived: set[State] = set()
        self._glanced: set[tuple[int, int, int, int]] = set()
        self._looks = Looks(matcher, text, budget)
        self._order = count()
        self._queue: list[tuple[int, int, int, Draft, Change | Index | None, list[State]]] = []

    def cheapest(self) -> tuple[int, tuple[Change, ...]] | None:
        """The changes that seem to let the text match, with their cost and that of their way."""
        self._wait(0, 0, self._looks.first, None, [(self._matcher.graph.start, 0, ())])
        while self._queue and self._queue[0][0] < self._terms.bound:
            cost, back, _, draft, step, states = heapq.heappop(self._queue)
            if isinstance(step, Index):
                self._respell(cost - changes.SLIP, -back, draft, step, states)
                continue
            if step:
                draft = self._changed(draft, step)
                if draft.changes[-1] in self._terms.barred:
                    continue
            if self._run(cost, draft, states) and draft.changes:
                return cost, draft.changes
        return None

    def _wait(
        self, cost: int, at: int, draft: Draft, step: Change | Index | None, states: list[State]
    ) -> None:
        # Of equal repairs the latest wins, since the grammar bore out all that stands before it.
        if cost < self._terms.bound:
            heapq.heappush(self._queue, (cost, -at, next(self._order), draft, step, states))

    def _offer(self, cost: int, draft: Draft, change: Change, states: list[State]) -> None:
        if draft.cost + change.cost <= self._terms.max_cost:
            self._wait(cost + change.cost, change.start, draft, change, states)

    def _respell(self, cost: int, at: int, draft: Draft, index: Index, states: list[State]) -> None:
        self._budget.spend(_SPELLING_STEPS)
        for slips, end, entry in index.speller.offers(draft.text, at):
            self._offer(cost, draft, Change(at, end, entry, slips * changes.SLIP, True), states)

    def _changed(self, draft: Draft, change: Change) -> Draft:
        self._budget.spend(_DRAFT_STEPS)
        start, end, meant, cost, is_entry = change
        routes = draft.routes.copy()
        routes[start:end] = map(self._matcher.shortcuts, meant)
        text, clean = draft.text[:start] + meant + draft.text[end:], start + len(meant)
        sights = self._matcher.sights
        differing = sights.across(text, start, clean) ^ sights.across(draft.text, start, end)
        merged = max(clean, draft.merged + clean - end, *(clean + far + 1 for _, far in differing))
        return Draft(
            text,
            routes,
            (*draft.changes, Change(start - draft.shift, end - draft.shift, meant, cost, is_entry)),
            draft.cost + cost,
            clean,
            draft.shift + len(meant) - (end - start),
            merged,
        )

    def _run(self, cost: int, draft: Draft, states: list[State]) -> bool:  # noqa: C901 - calls are too slow here
        """Follow the graph from some states, and queue what could help. True if it is accepted."""
        code, text, routes, clean, shift = (
            self._code, draft.text, draft.routes, draft.clean, draft.shift,
        )  # fmt: skip
        watches: dict[int, _Watch] = defaultdict(_Watch)
        arrivals, is_accepted, steps = states.copy(), False, 0
        while arrivals:
            place, at, calls = state = arrivals.pop()
            if at >= draft.merged:
                seen, key = self._seen, at - shift
                if (place, key, calls) in self._arrived:
                    continue
                self._arrived.add((place, key, calls))
                self._watch(watches[at], state, place, 0)
            else:
                seen, key = draft.seen, at
                if at >= clean:
                    self._watch(watches[at], state, place, 0)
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
                glances: list[Glance] = []
                if now.op is Op.SPLIT:
                    waiting += ((now.other, calls), (now.then, calls))
                elif now.op is Op.LOOK:
                    holds = self._looks.holds(draft, place, at, glances)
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

    def _watch(self, watch: _Watch, state: State, reader: int, depth: int) -> None:
        watch.states.append(state)
        marks, indexes = self._matcher.wants(reader, depth > 0)
        watch.marks |= marks
        watch.indexes += indexes

    def _propose(self, cost: int, draft: Draft, watches: dict[int, _Watch]) -> None:
        for at, watch in watches.items():
            for change in changes.possible(draft.text, at, sorted(watch.marks), self._terms.table):
                self._offer(cost, draft, change, watch.states)
            for index in dict.fromkeys(watch.indexes):
                self._wait(cost + changes.SLIP, at, draft, index, watch.states)
