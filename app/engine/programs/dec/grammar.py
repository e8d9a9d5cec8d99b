"""A checked grammar, and what can be asked of it. Its matchers are built when first needed."""

import sys
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from app.engine.programs.dec import characters, explanation
from app.engine.programs.dec.dictionary import Dictionary
from app.engine.programs.dec.explanation import Mismatch
from app.engine.programs.dec.fast_path import FastPath, build
from app.engine.programs.dec.instructions import Builder, Graph
from app.engine.programs.dec.matcher import Matcher, OverBudgetError, Stuck
from app.engine.programs.dec.outline import Outline
from app.engine.programs.dec.rules import Marked, Rule

STEPS = 2_000_000
# Without calls, a text takes at most one step for each instruction at each position. Up to this
# product and length it is always matched to the end. Only such texts go to the fast path, so that
# running out of steps never depends on which path was quicker.
_SURE_STEPS = 20_000_000
_SURE_LENGTH = 3_000
# Compiling the fast path costs about as much as matching the first cards without it.
_WARM_UP = 20


@dataclass(frozen=True, slots=True)
class Part:
    """What one rule matched."""

    rule: str
    field: str
    start: int
    end: int
    # The number of rules around it. Its parent is the nearest earlier part of less depth.
    depth: int


@dataclass(frozen=True, slots=True)
class Examination:
    """How one text fared, as plain data."""

    # The tree of the rules that matched characters, each rule before those inside it.
    parts: tuple[Part, ...] = ()
    mismatch: Mismatch | None = None


class Grammar:
    def __init__(
        self, name: str, outline: Outline, dictionaries: Mapping[str, Dictionary], start: str
    ) -> None:
        self.name = name
        self.outline = outline
        self.dictionaries = dictionaries
        # "" in a shared file that has no rules.
        self.start = start
        self._matchers: dict[tuple[str, bool], Matcher] = {}
        self._fast_paths: dict[bool, FastPath | None] = {}
        # The texts matched so far, by whether they have combining marks.
        self._texts: Counter[bool] = Counter()
        self._may_compile = True

    def without_fast_path(self) -> "Grammar":
        """The same grammar, for a use too short to repay the compiling of a fast path."""
        plain = Grammar(self.name, self.outline, self.dictionaries, self.start)
        plain._may_compile = False
        return plain

    def matcher(self, rule: str, every_rule: bool = False) -> Matcher:
        if (rule, every_rule) not in self._matchers:
            graph = Builder(self.outline, self.dictionaries, every_rule).build(rule)
            self._matchers[rule, every_rule] = Matcher(graph)
        return self._matchers[rule, every_rule]

    def warm_up(self) -> None:
        self.matcher(self.start)
        for marks in (False, True):
            self._fast_path(marks)

    def fast_path(self, text: str) -> FastPath | None:
        return self._fast_path(characters.has_marks(text))

    def _fast_path(self, marks: bool) -> FastPath | None:
        if marks not in self._fast_paths:
            built = build(self.outline, self.dictionaries, self.start, marks)
            self._fast_paths[marks] = built
        return self._fast_paths[marks]

    def match(self, value: str) -> list[Marked] | Mismatch:
        """The fields, constants and doubts in a field's value, in the order in which they start."""
        text, offset = _trimmed(value)
        matcher = self.matcher(self.start)
        self._texts[kind := characters.has_marks(text)] += 1
        if self._may_compile and self._texts[kind] > _WARM_UP and _is_sure(matcher.graph, text):
            fast = self._fast_path(kind)
            if fast and (marks := fast.match(text)) is not None:
                return _moved(marks, offset)
        return _search(matcher, value, self.outline.rules[self.start])

    def examine(self, value: str, rule: str | None = None) -> Examination:
        """Match one of `outline.rules`, by default the start rule, and tell how it went."""
        start = self.outline.rules[rule or self.start]
        found = _search(self.matcher(start.name, every_rule=True), value, start)
        if isinstance(found, Mismatch):
            return Examination(mismatch=found)
        parts = []
        around: list[int] = []
        for mark, begin, end in found:
            if isinstance(mark, Rule):
                while around and around[-1] <= begin:
                    around.pop()
                parts.append(Part(mark.name, mark.field, begin, end, len(around)))
                around.append(end)
        return Examination(tuple(parts))


def _search(matcher: Matcher, value: str, start: Rule) -> list[Marked] | Mismatch:
    graph = matcher.graph
    text, offset = _trimmed(value)
    try:
        found = matcher.match(text, sys.maxsize if _is_sure(graph, text) else STEPS)
    except OverBudgetError:
        return explanation.over_budget(offset, start)
    if isinstance(found, Stuck):
        return explanation.explain(found, graph, text, offset, start)
    kept = [each for each in found if each[2] > each[1] or not isinstance(each[0], Rule)]
    return _moved(kept, offset)


def _is_sure(graph: Graph, text: str) -> bool:
    most_steps = len(graph.instructions) * (len(text) + 1)
    return not graph.has_calls and len(text) <= _SURE_LENGTH and most_steps <= _SURE_STEPS


def _trimmed(value: str) -> tuple[str, int]:
    return value.strip(), len(value) - len(value.lstrip())


def _moved(marks: list[Marked], offset: int) -> list[Marked]:
    return [(mark, start + offset, end + offset) for mark, start, end in marks] if offset else marks
