"""What a grammar can recognise of a text that it cannot match.

It keeps the fields of the way that gets furthest. Then it passes over text until one of the
grammar's later separators leads to another field, and goes on in the same manner from there.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from app.engine.programs.dec import characters
from app.engine.programs.dec.drafts import Budget, Looks, onward
from app.engine.programs.dec.instructions import Instruction, Op
from app.engine.programs.dec.matcher import Matcher, OverBudgetError
from app.engine.programs.dec.rules import Mark, Marked, Rule
from app.engine.programs.dec.shortcuts import DEAD_END

_STEPS = 200_000


class _Trail(NamedTuple):
    """A mark that was opened, or with None one that was closed."""

    mark: Mark | None
    at: int
    earlier: "_Trail | None"


class _Way(NamedTuple):
    place: int
    at: int
    calls: tuple[int, ...] = ()
    trail: _Trail | None = None
    # The marks that are open, the innermost last.
    opened: tuple[Mark, ...] = ()
    # Whether the latest character was asked for, and not merely passed over.
    is_firm: bool = False
    # The way as it was at the end of its latest field.
    kept: "_Way | None" = None


def salvage(matcher: Matcher, text: str) -> tuple[list[Marked], list[tuple[int, int]]]:
    """The marks of what fits, and the stretches that do not."""
    search = _Search(matcher, text)
    marks: list[Marked] = []
    unread = []
    done = 0
    with suppress(OverBudgetError):
        start, way = 0, search.furthest([matcher.graph.start], 0)
        place = matcher.graph.start
        while True:
            if way:
                unread.append((done, start))
                marks += _marks(way.trail)
                done, place = way.at, way.place
            start, way = search.resumed(place, done)
            if not way:
                break
    unread.append((done, len(text)))
    return marks, [stretch for each in unread for stretch in _trimmed(text, *each)]


class _Search:
    def __init__(self, matcher: Matcher, text: str) -> None:
        self._matcher = matcher
        self._code = matcher.graph.instructions
        self._text = text
        self._budget = Budget(_STEPS)
        self._looks = Looks(matcher, text, self._budget)
        self._seen: set[tuple[int, int, tuple[int, ...], bool]] = set()

    def resumed(self, place: int, done: int) -> tuple[int, _Way | None]:
        """The first later stretch that gives a field. A mere blank is the weakest sign of one."""
        later = list(self._separators(place))
        routes = self._looks.first.routes
        for is_blank in (False, True):
            self._seen.clear()
            places = [each for each in later if (self._code[each].literal == " ") is is_blank]
            for at in range(done, len(self._text)):
                if characters.is_inside_word(self._text, at):
                    continue
                self._budget.spend(1 + len(places) // 20)
                starts = [each for each in places if routes[at][each] != DEAD_END]
                if way := self.furthest(starts, at):
                    return at, way
        return done, None

    def _separators(self, start: int) -> Iterator[int]:
        """The strings outside fields that can come after an instruction, the nearest first."""
        found, seen = [(start, 0)], {start}
        for place, depth in found:
            now = self._code[place]
            self._budget.spend(1)
            if now.literal and not depth:
                yield place
            depth = max(0, depth + (now.op is Op.OPEN) - (now.op is Op.CLOSE))
            for each in _following(now):
                if each not in seen:
                    seen.add(each)
                    found.append((each, depth))

    def furthest(self, places: list[int], start: int) -> _Way | None:
        """The way that fits furthest, cut back to the end of its last field."""
        text, routes = self._text, self._looks.first.routes
        ways = [_Way(place, start) for place in reversed(places)]
        best, reached = None, start
        while ways:
            way = ways.pop()
            self._budget.spend(1)
            if way.kept and way.is_firm and (way.at > reached or way.kept.at == reached == way.at):
                if not best or way.at > reached or len(way.kept.opened) < len(best.opened):
                    best, reached = way.kept, way.at
                elif way.kept.at > best.at:
                    best = way.kept
            now = self._code[way.place]
            # A field may be whole although nothing can follow it, so only tests are cut short.
            if now.consumes and routes[way.at][way.place] == DEAD_END:
                continue
            if now.op is Op.ACCEPT and way.at == len(text) and way.kept:
                return way
            if (key := (way.place, way.at, way.calls, way.is_firm)) not in self._seen:
                self._seen.add(key)
                ways += reversed(self._next(now, way))
        return best

    def _next(self, now: Instruction, way: _Way) -> list[_Way]:
        place, at, calls, trail, opened, is_firm, kept = way
        if now.consumes:
            ends, is_firm = self._looks.ends(place, self._text, at, []), now.op is not Op.SKIP
            return [_Way(now.then, end, calls, trail, opened, is_firm, kept) for end in ends]
        if now.op is Op.OPEN and now.mark:
            trail, opened = _Trail(now.mark, at, trail), (*opened, now.mark)
        elif now.op is Op.CLOSE and opened:
            return self._closed(now, way)
        if now.op is Op.SPLIT:
            steps = [(now.then, calls), (now.other, calls)]
        elif now.op is Op.LOOK:
            holds = self._looks.holds(self._looks.first, place, at, [])
            steps = [(now.then if holds else now.other, calls)]
        elif now.op in (Op.FAIL, Op.ACCEPT) or (now.op is Op.RETURN and not calls):
            steps = []
        else:
            steps = onward(now, self._text, at, calls)
        is_firm |= now.op is Op.ARRIVE
        return [_Way(to, at, rest, trail, opened, is_firm, kept) for to, rest in steps]

    def _closed(self, now: Instruction, way: _Way) -> list[_Way]:
        _, at, calls, trail, opened, is_firm, kept = way
        closed = _Way(now.then, at, calls, _Trail(None, at, trail), opened[:-1], is_firm)
        is_empty = trail is not None and trail.mark is not None and trail.at == at
        # Half a word, such as the "19" of "19x2", is no field to keep.
        if isinstance(opened[-1], Rule) and not (
            is_empty or characters.is_inside_word(self._text, at)
        ):
            kept = closed
        return [closed._replace(kept=kept)]


def _following(now: Instruction) -> tuple[int, ...]:
    if now.op in (Op.SPLIT, Op.LOOK):
        return now.then, now.other
    if now.op is Op.CALL:
        return now.entry, now.then
    return () if now.op in (Op.FAIL, Op.ACCEPT, Op.RETURN) else (now.then,)


def _marks(trail: _Trail | None) -> list[Marked]:
    """The marks that were both opened and closed, in the order in which they start."""
    marks: list[Marked] = []
    ends = []
    while trail:
        if trail.mark is None:
            ends.append(trail.at)
        elif ends and ((end := ends.pop()) > trail.at or not isinstance(trail.mark, Rule)):
            marks.append((trail.mark, trail.at, end))
        trail = trail.earlier
    return marks[::-1]


def _trimmed(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    if stretch := text[start:end].strip():
        start = text.index(stretch, start)
        yield start, start + len(stretch)
