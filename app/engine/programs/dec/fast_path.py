"""A grammar as one pattern of the `regex` package.

It gives the matcher's result or none. Whatever it cannot settle quickly, the matcher does.
"""

from collections.abc import Mapping
from enum import Enum, auto
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

import regex

from app.engine.programs.dec import characters, rules
from app.engine.programs.dec.dictionary import Dictionary, Index
from app.engine.programs.dec.outline import Outline
from app.engine.programs.dec.rules import Expression, Mark, Marked, Rule

_SECONDS = 0.003
_MOST_PIECES = 30_000
_DEEPEST = 120
# A dictionary with more entries is not written into the pattern. The entries that occur in a text
# are put before it, one a line; the pattern captures those lines and refers back to them.
_MOST_ENTRIES = 100
_LINES = 32


class _UnsuitableError(Exception):
    pass


class _Round(Enum):
    """Whether the current round of the nearest repetition has consumed a character."""

    OUTSIDE = auto()
    NO = auto()
    MAYBE = auto()
    YES = auto()


class _Setting(NamedTuple):
    caseless: bool = False
    looking: bool = False
    consumed: _Round = _Round.OUTSIDE
    depth: int = 0


class _Group(NamedTuple):
    number: int
    mark: Mark
    is_rule: bool
    # Orders the marks that start at one position.
    rank: int
    is_ranked: bool


class FastPath:
    def __init__(self, pattern: str, groups: list[tuple[Mark, _Round]], indexes: list[Index]):
        self._pattern = regex.compile(pattern, cache_pattern=False)
        self._indexes = indexes
        self._groups = []
        for number, (mark, consumed) in enumerate(groups):
            # Marks at one position come in the pattern's order, except that those late in
            # a round come before all that the next round begins with.
            is_rule = isinstance(mark, Rule)
            rank = number - len(groups) * (consumed is _Round.YES)
            is_ranked = is_rule or consumed is not _Round.MAYBE
            group = self._pattern.groupindex[f"m{number}"]
            self._groups.append(_Group(group, mark, is_rule, rank, is_ranked))
        self._all_ranked = all(group.is_ranked for group in self._groups)

    def match(self, text: str, seconds: float = _SECONDS) -> list[Marked] | None:
        """The marks in the order in which they start, less the rules that matched nothing."""
        lead = ""
        for index in self._indexes:
            entries = index.occurring(text)
            if len(entries) > _LINES:
                return None
            lead += "".join(entry + "\n" for entry in entries) + characters.TEXT_START
        try:
            found = self._pattern.match(lead + text, timeout=seconds)
        except (TimeoutError, MemoryError):
            return None
        if found is None:
            return None
        spans, offset = found.spans, len(lead)
        marks = [
            (start, rank, end, mark, is_ranked)
            for number, mark, is_rule, rank, is_ranked in self._groups
            for start, end in spans(number)
            if end > start or not is_rule
        ]
        marks.sort(key=itemgetter(0, 1))
        if not self._all_ranked and any(
            one[0] == other[0] and not (one[4] and other[4]) for one, other in pairwise(marks)
        ):
            return None
        return [(mark, start - offset, end - offset) for start, _, end, mark, _ in marks]


def build(
    outline: Outline, dictionaries: Mapping[str, Dictionary], start: str, marks: bool
) -> FastPath | None:
    """None for a grammar that no pattern can stand for. `marks`: for texts with combining marks."""
    writer = _Writer(outline, dictionaries, marks)
    try:
        body = writer.rule(outline.rules[start], _Setting())
        return FastPath(rf"{writer.lead()}{body}\Z", writer.groups, writer.indexes)
    except (_UnsuitableError, RecursionError):
        return None


class _Writer:
    def __init__(self, outline: Outline, dictionaries: Mapping[str, Dictionary], marks: bool):
        self._outline = outline
        self._dictionaries = dictionaries
        self._marks = marks
        self._any = f"(?:{characters.any_character(marks)})"
        self._pieces = 0
        self.groups: list[tuple[Mark, _Round]] = []
        self.indexes: list[Index] = []

    def lead(self) -> str:
        """Captures the lines that `FastPath.match` puts before the text."""
        start, lead = characters.TEXT_START, ""
        for number in range(len(self.indexes)):
            lines = (rf"(?:{start}|(?P<d{number}_{n}>[^\n{start}]+)\n" for n in range(_LINES))
            lead += "".join(lines) + start + ")" * _LINES
        return lead

    def rule(self, rule: Rule, setting: _Setting) -> str:
        if not rule.field or setting.looking:
            return self._write(rule.body, setting)
        return f"{self._open(rule, setting)}{self._write(rule.body, setting)})"

    def _open(self, mark: Mark, setting: _Setting) -> str:
        self.groups.append((mark, setting.consumed))
        return f"(?P<m{len(self.groups) - 1}>"

    def _spend(self, pieces: int) -> None:
        self._pieces += pieces
        if self._pieces > _MOST_PIECES:
            raise _UnsuitableError

    def _write(self, expression: Expression, setting: _Setting) -> str:
        self._spend(1)
        if setting.depth > _DEEPEST:
            raise _UnsuitableError
        setting = setting._replace(depth=setting.depth + 1)
        if isinstance(expression, rules.Leaf):
            pattern = characters.pattern(expression, setting.caseless, self._marks)
            self._spend(len(pattern) // 20)
            return pattern
        match expression:
            case rules.Reference(name):
                return self.rule(self._outline.rules[name], setting)
            case rules.Lookup(is_near=True):
                raise _UnsuitableError
            case rules.Lookup(name):
                return self._lookup(self._dictionaries[name].index(setting.caseless))
            case rules.Constant() | rules.Doubt() | rules.Penalty():
                return "" if setting.looking else f"{self._open(expression, setting)})"
            case rules.Ahead() | rules.Upto() | rules.Text():
                return self._fenced(expression, setting)
        return self._compound(expression, setting)

    def _compound(self, expression: Expression, setting: _Setting) -> str:
        parts = expression.parts
        match expression:
            case rules.Choice():
                return characters.either([self._write(part, setting) for part in parts])
            case rules.Caseless():
                return self._write(parts[0], setting._replace(caseless=True))
            case rules.Repeat():
                # A pattern takes a round that matches nothing, and the matcher does not.
                if parts[0] in self._outline.may_be_empty:
                    raise _UnsuitableError
                return f"(?:{self._write(parts[0], setting._replace(consumed=_Round.NO))})*"
        written = []
        for part in parts:
            written.append(self._write(part, setting))
            setting = setting._replace(consumed=self._after(part, setting.consumed))
        return "".join(written)

    def _after(self, part: Expression, consumed: _Round) -> _Round:
        if consumed in (_Round.OUTSIDE, _Round.YES):
            return consumed
        if isinstance(
            part, rules.Constant | rules.Doubt | rules.Penalty | rules.Ahead | rules.After
        ):
            return consumed
        return _Round.MAYBE if part in self._outline.may_be_empty else _Round.YES

    def _fenced(self, expression: Expression, setting: _Setting) -> str:
        if not expression.parts:
            return f"{self._any}+?"
        before = self._pieces
        fence = self._write(expression.parts[0], setting._replace(looking=True))
        if isinstance(expression, rules.Ahead):
            return f"(?{'!' if expression.negated else '='}{fence})"
        if isinstance(expression, rules.Text):
            return f"(?:(?!{fence}){self._any})+?"
        self._spend(self._pieces - before)
        return f"(?!{fence})(?>{self._any}+?(?={fence}))"

    def _lookup(self, index: Index) -> str:
        if len(index.entries) > _MOST_ENTRIES:
            if index not in self.indexes:
                self.indexes.append(index)
            self._spend(_LINES)
            number = self.indexes.index(index)
            return characters.either([f"(?P=d{number}_{line})" for line in range(_LINES)])
        self._spend(sum(map(len, index.entries)) // 4)
        entries = sorted(index.entries, key=lambda entry: (entry[0], -len(entry), entry))
        branches = [
            characters.literal(initial, index.caseless)
            + characters.either([characters.literal(each[1:], index.caseless) for each in alike])
            for initial, alike in groupby(entries, key=itemgetter(0))
        ]
        return characters.either(branches or ["(?!)"])
