"""The matcher that defines what a grammar means.

It searches the instruction graph depth first, and never tries an instruction twice at one position
within one call. A called rule's results are kept, so it runs at most twice from one position.
"""

from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache, partial
from typing import Any

from app.engine.programs.dec import characters
from app.engine.programs.dec.instructions import Graph, Instruction, Op
from app.engine.programs.dec.rules import Marked
from app.engine.programs.dec.shortcuts import DEAD_END, Shortcuts, successors, wants
from app.engine.programs.dec.sights import Sights

# What has been passed on the way, the latest first: (kind, value, position, earlier) or None.
# OPEN has a mark as its value, CALL the called rule's own trail, and LOOK a visit's number.
_Trail = tuple[Op, Any, int, "_Trail"] | None
# A way still to be tried: instruction, position, frame and trail.
_Way = tuple[int, int, "_Frame", _Trail]
# For one position: the instruction to run in the place of each.
_Route = Shortcuts | range

_CHARACTERS_KEPT = 500
# In place of an instruction: every way through the frame's rule has been tried.
_EXHAUSTED = -1


class OverBudgetError(Exception):
    pass


@dataclass(frozen=True, slots=True)
class Stuck:
    """The furthest point to which the grammar fitted."""

    position: int
    # The instructions at which the grammar arrived there, other than by skipping characters.
    arrivals: set[int]
    # The instructions that were tried there, and those that were tried further on.
    tried: set[int]
    tried_further: set[int]


@dataclass(slots=True)
class _Frame:
    """One run of a called rule, or of a look."""

    # Added to the number of each visit, to tell this run's visits from those of others.
    base: int = 0
    is_look: bool = False
    # Where it was started from.
    origin: Any = None
    # For a look: the number of ways that were waiting then.
    height: int = 0
    # For a call: the first trail to each end, in the order found.
    ends: dict[int, _Trail] = field(default_factory=dict)
    # For a call: whether all ends are to be found before the caller goes on from any.
    is_eager: bool = False


class Matcher:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        code, following = graph.instructions, list(map(successors, graph.instructions))
        self.shortcuts = lru_cache(_CHARACTERS_KEPT)(partial(Shortcuts, code, following))
        self.wants = cache(partial(wants, code))

    @cached_property
    def sights(self) -> Sights:
        return Sights(self.graph.instructions)

    def match(self, text: str, budget: int) -> list[Marked] | Stuck:
        """The marks of the first way through the whole text, in the order in which they start."""
        routes: list[_Route] = [*map(self.shortcuts, text), self.shortcuts("")]
        search = _Search(self.graph, text, budget)
        if (marks := search.run(routes, not characters.has_marks(text))) is not None:
            return marks
        # The shortcuts pass by what an explanation must name, so the last stretch goes without.
        reached = max(search.arrivals)[0]
        routes[reached:] = [range(len(self.graph.instructions))] * (len(routes) - reached)
        search = _Search(self.graph, text, budget)
        search.run(routes, is_vetted=False)
        return search.stuck()


class _Search:
    def __init__(self, graph: Graph, text: str, budget: int) -> None:
        self.code = graph.instructions
        self.text = text
        self.budget = budget
        self.ways: list[_Way] = [(graph.start, 0, _Frame(), None)]
        self.seen: set[int] = set()
        # The visits from which a look is known to hold. From all other visits it fails.
        self.proven: set[int] = set()
        self.frames = 0
        self.begun: set[tuple[int, int]] = set()
        self.ended: dict[tuple[int, int], dict[int, _Trail]] = {}
        # How far the grammar has fitted so far, and with which instruction to come.
        self.arrivals = [(0, graph.start)]

    def run(self, routes: list[_Route], is_vetted: bool) -> list[Marked] | None:  # noqa: C901 - calls are too slow here
        """`is_vetted`: the routes lead to a test of one character only if it takes just that."""
        code, text, ways, seen = self.code, self.text, self.ways, self.seen
        size, steps, arrivals = len(code), self.budget, self.arrivals
        matching, splitting, looking = Op.MATCH, Op.SPLIT, Op.LOOK
        opening, closing, accepting = Op.OPEN, Op.CLOSE, Op.ACCEPT
        while ways:
            place, at, frame, trail = ways.pop()
            if place == _EXHAUSTED:
                steps -= self._exhausted(frame)
                continue
            base, is_look = frame.base, frame.is_look
            while (place := routes[at][place]) != DEAD_END:
                if (visit := base + at * size + place) in seen:
                    if is_look and visit in self.proven:
                        self._holds(frame, trail)
                    break
                seen.add(visit)
                if (steps := steps - 1) < 0:
                    raise OverBudgetError
                if is_look:
                    trail = (looking, visit, at, trail)
                now = code[place]
                op = now.op
                if now.pattern is not None:
                    if is_vetted and now.is_single:
                        at += 1
                    elif found := now.pattern.match(text, at):
                        at = found.end()
                    else:
                        break
                    if now.expected and op is matching and now.consumes and at >= arrivals[-1][0]:
                        arrivals.append((at, now.then))
                elif op is splitting:
                    ways.append((now.other, at, frame, trail))
                elif op is opening or op is closing:
                    trail = (op, now.mark, at, trail)
                elif op is accepting and at == len(text):
                    return self._marks(trail)
                else:
                    steps -= self._branch(now, (place, at, frame, trail))
                    break
                place = now.then
        return None

    def _branch(self, now: Instruction, way: _Way) -> int:
        """Add the ways that lead on from one of the rarer instructions. Gives the steps taken."""
        _, at, frame, trail = way
        waiting = len(self.ways)
        if now.op is Op.LOOK:
            self.ways.append((now.other, at, frame, trail))
            self.ways.append((now.entry, at, _Frame(0, True, way, waiting), None))
        elif now.op is Op.HOLDS:
            self._holds(frame, trail)
        elif now.op is Op.ARRIVE:
            self.arrivals.append((at, now.then))
            self.ways.append((now.then, at, frame, trail))
        elif now.index:
            ends = now.entry_ends(self.text, at)
            self.ways += [(now.then, end, frame, trail) for end in reversed(ends)]
            if ends and now.expected:
                self.arrivals.append((max(ends), now.then))
            return len(ends)
        elif now.op is Op.CALL:
            return self._call((now.entry, at), way)
        elif now.op is Op.RETURN:
            frame.ends[at] = trail
            if not frame.is_eager:
                self._return(frame.origin, {at: trail})
        return 0

    def _holds(self, look: _Frame, trail: _Trail) -> None:
        while trail:
            if trail[0] is Op.LOOK:
                self.proven.add(trail[1])
            trail = trail[3]
        place, at, frame, earlier = look.origin
        self.ways[look.height :] = [(self.code[place].then, at, frame, earlier)]

    def _call(self, key: tuple[int, int], way: _Way) -> int:
        if key in self.ended:
            return self._return(way, self.ended[key])
        self.frames += 1
        base = self.frames * len(self.code) * (len(self.text) + 1)
        # An earlier run is unfinished if it matched nothing, or was part of a look that held.
        frame = _Frame(base, origin=way, is_eager=key in self.begun)
        self.begun.add(key)
        self.ways += [(_EXHAUSTED, 0, frame, None), (*key, frame, None)]
        return 0

    def _exhausted(self, frame: _Frame) -> int:
        place, at, _, _ = frame.origin
        self.ended[self.code[place].entry, at] = frame.ends
        return self._return(frame.origin, frame.ends) if frame.is_eager else 0

    def _return(self, origin: _Way, ends: dict[int, _Trail]) -> int:
        place, start, frame, earlier = origin
        call = self.code[place]
        for end, inner in reversed(ends.items()):
            trail = (Op.CALL, inner, end, earlier) if inner else earlier
            self.ways.append((call.then if end > start else call.other, end, frame, trail))
        return len(ends)

    def _marks(self, trail: _Trail) -> list[Marked]:
        marks: list[Marked] = []
        ends: list[int] = []
        waiting = [trail]
        while waiting:
            if (trail := waiting.pop()) is None:
                continue
            kind, value, at, earlier = trail
            waiting.append(earlier)
            if kind is Op.CALL:
                waiting.append(value)
            elif kind is Op.CLOSE:
                ends.append(at)
            else:
                marks.append((value, at, ends.pop()))
                # Calls share their trails, so there can be far more marks than steps.
                if len(marks) > self.budget:
                    raise OverBudgetError
        return marks[::-1]

    def stuck(self) -> Stuck:
        reached = max(self.arrivals)[0]
        size = len(self.code)
        span, first = size * (len(self.text) + 1), size * reached
        visits = [each % span - first for each in self.seen if each % span >= first]
        return Stuck(
            reached,
            {place for at, place in self.arrivals if at == reached},
            {visit for visit in visits if visit < size},
            {visit % size for visit in visits if visit >= size},
        )
