"""A grammar as one pattern of the `regex` package.

It gives the matcher's result or none. Whatever it cannot settle quickly, the matcher does.
"""

from collections.abc import Mapping
from enum import Enum, auto
from itertools import compress, groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

import regex

from app.engine import alarm
from app.engine.language.parser_cache import pattern_for
from app.engine.programs.dec import characters, openings, rules
from app.engine.programs.dec.dictionary import Dictionary, Index
from app.engine.programs.dec.openings import Opening, Openings
from app.engine.programs.dec.outline import Outline
from app.engine.programs.dec.rules import Expression, Mark, Marked, Rule

_SECONDS = 0.003
_MOST_PIECES = 30_000
_DEEPEST = 120
# A dictionary with more entries is not written into the pattern. The entries that occur in a text
# are put before it, one a line; the pattern captures those lines and refers back to them.
_MOST_ENTRIES = 100
_FEW_LINES, _MANY_LINES, _MANY_ENTRIES = 10, 32, 1_000

_Note = rules.Constant | rules.Doubt | rules.Penalty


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
    follows: Opening = openings.AT_END


class _Group(NamedTuple):
    mark: Mark
    # Orders the marks that start at one position.
    rank: int
    is_ranked: bool = True


class FastPath:
    def __init__(self, pattern: str, groups: list[_Group], indexes: list[Index]) -> None:
        self._pattern = pattern_for(pattern, regex.DOTALL)
        self._indexes = indexes
        # The groups of the marks are the pattern's last.
        self._first = self._pattern.groups + 1 - len(groups)
        # Each with the least length at which it counts.
        self._groups = [(rank, mark, int(isinstance(mark, Rule))) for mark, rank, _ in groups]
        self._unranked = {group.rank for group in groups if not group.is_ranked}

    def match(self, text: str, seconds: float = _SECONDS) -> list[Marked] | None:
        """The marks in the order in which they start, less the rules that matched nothing."""
        lead = ""
        for index in self._indexes:
            entries = index.occurring(text)
            if len(entries) > _lines(index):
                return None
            lead += "\n".join([*entries, characters.TEXT_START])
        try:
            found = alarm.match(self._pattern, lead + text, seconds)
        except (TimeoutError, MemoryError):
            return None
        if found is None:
            return None
        spans, offset = found.allspans()[self._first :], len(lead)
        marks = [
            (start, rank, end, mark)
            for (rank, mark, least), taken in zip(
                compress(self._groups, spans), filter(None, spans), strict=True
            )
            for start, end in taken
            if end - start >= least
        ]
        marks.sort()
        if not self._unranked.isdisjoint(map(itemgetter(1), marks)) and any(
            one[0] == other[0] and not self._unranked.isdisjoint((one[1], other[1]))
            for one, other in pairwise(marks)
        ):
            return None
        return [(mark, start - offset, end - offset) for start, _, end, mark in marks]


def _lines(index: Index) -> int:
    return _MANY_LINES if len(index.entries) > _MANY_ENTRIES else _FEW_LINES


def build(
    outline: Outline, dictionaries: Mapping[str, Dictionary], start: str, marks: bool
) -> FastPath | None:
    """None for a grammar that no pattern can stand for. `marks`: for texts with combining marks."""
    writer = _Writer(outline, dictionaries, start, marks)
    try:
        body = writer.rule(outline.rules[start], _Setting())
        return FastPath(rf"{writer.lead()}{body}\Z", list(writer.groups), writer.indexes)
    except (_UnsuitableError, RecursionError):
        return None


def _plain_rules(outline: Outline, start: str) -> dict[str, int]:
    """The rules with no note inside, each with a rank that holds wherever it is used.

    Of the marks at one position these come last, the outer before the inner.
    """
    ranks: dict[str, int] = {}
    names = outline.used_by(start)
    for number, name in enumerate(names):
        if not any(
            isinstance(each, _Note)
            or (isinstance(each, rules.Reference) and each.name not in ranks)
            for each in outline.rules[name].body.walk()
        ):
            ranks[name] = _MOST_PIECES + len(names) - number
    return ranks


class _Writer:
    def __init__(
        self, outline: Outline, dictionaries: Mapping[str, Dictionary], start: str, marks: bool
    ) -> None:
        self._outline = outline
        self._dictionaries = dictionaries
        self._marks = marks
        self._openings = Openings(outline.rules, dictionaries)
        self._plain = _plain_rules(outline, start)
        self._pieces = 0
        self.groups: dict[_Group, int] = {}
        self.indexes: list[Index] = []

    def lead(self) -> str:
        """Captures the lines that `FastPath.match` puts before the text."""
        start, lead = characters.TEXT_START, ""
        for number, count in enumerate(map(_lines, self.indexes)):
            lines = (rf"(?:{start}|(?P<d{number}_{n}>[^\n{start}]+)\n" for n in range(count))
            lead += "".join(lines) + start + ")" * count
        return lead

    def rule(self, rule: Rule, setting: _Setting) -> str:
        if not rule.field or setting.looking:
            return self._write(rule.body, setting)
        return f"{self._open(rule, setting)}{self._write(rule.body, setting)})"

    def _open(self, mark: Mark, setting: _Setting) -> str:
        if isinstance(mark, Rule) and mark.name in self._plain:
            # Each group slows the whole pattern, so the uses of a rule share one where they can.
            group = _Group(mark, self._plain[mark.name])
        else:
            # Marks at one position come in the pattern's order, except that those late in
            # a round come before all that the next round begins with.
            rank = len(self.groups) - _MOST_PIECES * (setting.consumed is _Round.YES)
            is_ranked = isinstance(mark, Rule) or setting.consumed is not _Round.MAYBE
            group = _Group(mark, rank, is_ranked)
        return f"(?P<m{self.groups.setdefault(group, len(self.groups))}>"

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
                follows = self._openings.of(expression, setting.caseless).then(setting.follows)
                setting = setting._replace(consumed=_Round.NO, follows=follows)
                return f"(?:{self._write(parts[0], setting)})*"
        following = [setting.follows]
        for part in reversed(parts[1:]):
            following.append(self._openings.of(part, setting.caseless).then(following[-1]))
        written = []
        for part in parts:
            written.append(self._write(part, setting._replace(follows=following.pop())))
            setting = setting._replace(consumed=self._after(part, setting.consumed))
        return "".join(written)

    def _after(self, part: Expression, consumed: _Round) -> _Round:
        if consumed in (_Round.OUTSIDE, _Round.YES):
            return consumed
        if isinstance(part, _Note | rules.Ahead | rules.After):
            return consumed
        return _Round.MAYBE if part in self._outline.may_be_empty else _Round.YES

    def _fenced(self, expression: Expression, setting: _Setting) -> str:
        fence, stops, before = "", openings.AT_END, self._pieces
        if expression.parts:
            inner = setting._replace(looking=True, follows=openings.EMPTY)
            fence = self._write(expression.parts[0], inner)
            if isinstance(expression, rules.Ahead):
                return f"(?{'!' if expression.negated else '='}{fence})"
            stops = self._openings.of(expression.parts[0], setting.caseless)
        step, marks = (
            f"(?!{fence})." if expression.parts else ".",
            characters.COMBINING * self._marks,
        )
        if isinstance(expression, rules.Text):
            stops |= setting.follows
            run = stops.run() if stops.is_rare else ""
            return f"(?:{step}{f'(?>{run})' if run else ''}{marks})+?"
        # The loop stops only at the fence, or else at the end of the text.
        loop = f"(?>(?:{step}{stops.run()}{marks})+)"
        if expression.parts[0] not in self._outline.may_be_empty:
            return rf"{loop}(?!\Z)"
        if self._holds_at_end(expression.parts[0]):
            return loop
        self._spend(self._pieces - before)
        return f"{loop}(?={fence})"

    def _holds_at_end(self, expression: Expression) -> bool:
        """False if it is not certain."""
        if isinstance(expression, rules.Reference):
            return self._holds_at_end(self._outline.rules[expression.name].body)
        if isinstance(expression, rules.Choice):
            return any(map(self._holds_at_end, expression.parts))
        if isinstance(expression, rules.Sequence) or (
            isinstance(expression, rules.Ahead) and not expression.negated
        ):
            return all(map(self._holds_at_end, expression.parts))
        return isinstance(expression, rules.End)

    def _lookup(self, index: Index) -> str:
        if len(index.entries) > _MOST_ENTRIES:
            if index not in self.indexes:
                self.indexes.append(index)
            number, count = self.indexes.index(index), _lines(index)
            self._spend(count)
            return characters.either([f"(?P=d{number}_{line})" for line in range(count)])
        self._spend(sum(map(len, index.entries)) // 4)
        entries = sorted(index.entries, key=lambda entry: (entry[0], -len(entry), entry))
        branches = [
            characters.literal(initial, index.caseless)
            + characters.either([characters.literal(each[1:], index.caseless) for each in alike])
            for initial, alike in groupby(entries, key=itemgetter(0))
        ]
        return characters.either(branches or ["(?!)"])
