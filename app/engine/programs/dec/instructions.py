"""A grammar as a graph of instructions.

Every way round a loop of the graph consumes a character. So what can follow from an instruction at
a position never depends on how it was reached, and a search need try each such pair only once.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

import regex

from app.engine.programs.dec import characters, rules, wording
from app.engine.programs.dec.dictionary import Dictionary, Index
from app.engine.programs.dec.outline import Outline
from app.engine.programs.dec.rules import Expression, Mark, Rule


class Op(Enum):
    # Match `pattern`, and go to `then`.
    MATCH = auto()
    # The same, for one character of `upto` or `text`, which is no sign that the grammar fits.
    SKIP = auto()
    # An `upto` has found its end, which is such a sign.
    ARRIVE = auto()
    # Try `then`, and after that `other`.
    SPLIT = auto()
    # Go to `then` from the end of each entry of `index`.
    LOOKUP = auto()
    # Go to `then` if HOLDS can be reached from `entry`, else to `other`.
    LOOK = auto()
    HOLDS = auto()
    # Run from `entry` to RETURN. Go to `then`, or to `other` if nothing was consumed.
    CALL = auto()
    RETURN = auto()
    # `mark` starts here; the latest mark ends here.
    OPEN = auto()
    CLOSE = auto()
    ACCEPT = auto()
    FAIL = auto()
    # Only while the graph is being built.
    JUMP = auto()


@dataclass(frozen=True, slots=True)
class Expected:
    """What an instruction asks for, as a message says it, and the rule that asks."""

    wording: str
    rule: Rule
    # For `text(...)`, which fails only for lack of what should follow it.
    is_open: bool = False


@dataclass(slots=True)
class Instruction:
    op: Op
    then: int = 0
    other: int = 0
    entry: int = 0
    pattern: regex.Pattern[str] | None = None
    index: Index | None = None
    mark: Mark | None = None
    # None inside a look, where to fail is no fault of the card.
    expected: Expected | None = None
    # Whether `then` lies further on in the text.
    consumes: bool = False
    # Whether `pattern` takes just one character, and at most the combining marks after it.
    is_single: bool = False
    # For LOOKUP: whether words near an entry will do.
    is_near: bool = False
    # For MATCH: what it tests.
    leaf: rules.Leaf | None = None

    @property
    def literal(self) -> str:
        """The string that it matches, if that has no wildcard."""
        match self.leaf:
            case rules.String([str(text)]):
                return text
        return ""

    def entry_ends(self, text: str, at: int) -> list[int]:
        if self.index is None:
            return []
        return self.index.near_ends(text, at) if self.is_near else self.index.ends(text, at)


@dataclass(frozen=True, slots=True)
class Graph:
    instructions: list[Instruction]
    start: int
    has_calls: bool


_FAIL, _HOLDS, _RETURN, _ACCEPT = range(4)


class _Setting(NamedTuple):
    """What an expression inherits from the place where it is used."""

    rule: Rule
    caseless: bool = False
    looking: bool = False
    # The name of a rule that begins with this expression, for messages.
    label: str = ""


class _Task(NamedTuple):
    expression: Expression
    setting: _Setting
    # Where to go on, after some characters and after none.
    then: int
    if_empty: int


@lru_cache(maxsize=4096)
def _compiled(pattern: str) -> regex.Pattern[str]:
    return regex.compile(pattern)


@dataclass
class Builder:
    """Works from a list of tasks, so that no depth of rules can overflow Python's stack."""

    outline: Outline
    dictionaries: Mapping[str, Dictionary]
    # Whether to mark every rule, and not only those that store a field.
    every_rule: bool = False
    _called: set[str] = field(default_factory=set)
    _code: list[Instruction] = field(default_factory=list)
    _places: dict[_Task, int] = field(default_factory=dict)
    _entries: dict[_Setting, int] = field(default_factory=dict)
    _waiting: list[_Task] = field(default_factory=list)

    def build(self, name: str) -> Graph:
        rule = self.outline.rules[name]
        self._called = self.outline.called(name)
        self._code += map(Instruction, (Op.FAIL, Op.HOLDS, Op.RETURN, Op.ACCEPT))
        self._code[_ACCEPT].expected = Expected(wording.END, rule)
        start = self._rule(rule, _Setting(rule), _ACCEPT, _ACCEPT)
        while self._waiting:
            task = self._waiting.pop()
            self._code[self._places[task]].then = self._translate(task)
        return self._finished(start)

    def _add(self, instruction: Instruction) -> int:
        self._code.append(instruction)
        return len(self._code) - 1

    def _place(self, expression: Expression, setting: _Setting, then: int, if_empty: int) -> int:
        """Where an expression will start, once it has been translated."""
        if expression not in self.outline.may_be_empty:
            if_empty = then
        task = _Task(expression, setting, then, if_empty)
        if task not in self._places:
            self._places[task] = self._add(Instruction(Op.JUMP))
            self._waiting.append(task)
        return self._places[task]

    def _translate(self, task: _Task) -> int:
        expression, setting, then, if_empty = task
        if isinstance(expression, rules.Leaf):
            pattern = _compiled(characters.pattern(expression, setting.caseless))
            consumes = isinstance(expression, rules.String | rules.OneOf)
            test = Instruction(Op.MATCH, then if consumes else if_empty, pattern=pattern)
            test.leaf, test.is_single = expression, characters.is_single(expression)
            test.expected, test.consumes = self._expected(expression, setting), consumes
            return self._add(test)
        return _TRANSLATORS[type(expression)](self, expression, setting, then, if_empty)

    def _expected(self, what: Expression, setting: _Setting, before: str = "") -> Expected | None:
        if setting.looking:
            return None
        said = setting.label or before + wording.of(what, self.outline.rules)
        return Expected(said, setting.rule, isinstance(what, rules.Text))

    def _sequence(self, sequence: Expression, setting: _Setting, then: int, if_empty: int) -> int:
        inner = setting._replace(label="")
        for part in reversed(sequence.parts[1:]):
            if_empty = self._place(part, inner, then, if_empty)
            then = self._place(part, inner, then, then)
        if not sequence.parts:
            return if_empty
        first = sequence.parts[0]
        optional = first in self.outline.may_be_empty and not isinstance(first, rules.Ahead)
        return self._place(first, inner if optional else setting, then, if_empty)

    def _choice(self, choice: Expression, setting: _Setting, then: int, if_empty: int) -> int:
        *earlier, last = (self._place(part, setting, then, if_empty) for part in choice.parts)
        for place in reversed(earlier):
            last = self._add(Instruction(Op.SPLIT, place, last))
        return last

    def _repeat(self, repeat: Expression, setting: _Setting, then: int, if_empty: int) -> int:
        again = self._place(repeat, setting, then, then)
        one_round = self._place(repeat.parts[0], setting._replace(label=""), again, _FAIL)
        return self._add(Instruction(Op.SPLIT, one_round, if_empty))

    def _caseless(self, caseless: Expression, setting: _Setting, then: int, if_empty: int) -> int:
        return self._place(caseless.parts[0], setting._replace(caseless=True), then, if_empty)

    def _reference(self, used: rules.Reference, outer: _Setting, then: int, if_empty: int) -> int:
        rule = self.outline.rules[used.name]
        label = rule.name if rule.field else outer.label
        if not label and not wording.is_alias(rule):
            label = rule.name
        if outer.looking:
            label = ""
        if rule.name not in self._called:
            # A message should lead to the rule that wanted a comma, not to the one that spells it.
            blamed = outer.rule if wording.is_alias(rule) else rule
            return self._rule(rule, outer._replace(rule=blamed, label=label), then, if_empty)
        setting = outer._replace(rule=rule, label=rule.name)
        if setting not in self._entries:
            self._entries[setting] = self._rule(rule, setting, _RETURN, _RETURN)
        return self._add(Instruction(Op.CALL, then, if_empty, self._entries[setting]))

    def _rule(self, rule: Rule, setting: _Setting, then: int, if_empty: int) -> int:
        if setting.looking or not (rule.field or self.every_rule):
            return self._place(rule.body, setting, then, if_empty)
        closes = {to: self._add(Instruction(Op.CLOSE, to)) for to in (then, if_empty)}
        body = self._place(rule.body, setting, closes[then], closes[if_empty])
        return self._add(Instruction(Op.OPEN, body, mark=rule))

    def _note(self, mark: Mark, setting: _Setting, then: int, if_empty: int) -> int:
        if setting.looking:
            return if_empty
        close = self._add(Instruction(Op.CLOSE, if_empty))
        return self._add(Instruction(Op.OPEN, close, mark=mark))

    def _lookup(self, lookup: rules.Lookup, setting: _Setting, then: int, if_empty: int) -> int:
        index = self.dictionaries[lookup.name].index(setting.caseless)
        expected = self._expected(lookup, setting._replace(label=""))
        test = Instruction(Op.LOOKUP, then, index=index, expected=expected, consumes=True)
        test.is_near = lookup.is_near
        if setting.looking or not lookup.is_near:
            return self._add(test)
        test.then = self._add(Instruction(Op.CLOSE, then))
        mark = replace(lookup, is_caseless=setting.caseless)
        return self._add(Instruction(Op.OPEN, self._add(test), mark=mark))

    def _look(self, wanted: Expression, setting: _Setting, if_there: int, if_not: int) -> int:
        entry = self._place(wanted, setting._replace(looking=True, label=""), _HOLDS, _HOLDS)
        return self._add(Instruction(Op.LOOK, if_there, if_not, entry))

    def _ahead(self, ahead: rules.Ahead, setting: _Setting, then: int, if_empty: int) -> int:
        expected = self._expected(ahead.parts[0], setting, "anything but " * ahead.negated)
        fail = self._add(Instruction(Op.FAIL, expected=expected))
        ways = (fail, if_empty) if ahead.negated else (if_empty, fail)
        return self._look(ahead.parts[0], setting, *ways)

    def _skip(self) -> int:
        pattern = _compiled(characters.ANY_CHARACTER)
        return self._add(Instruction(Op.SKIP, pattern=pattern, consumes=True, is_single=True))

    def _upto(self, upto: Expression, setting: _Setting, then: int, if_empty: int) -> int:
        fence, skip = upto.parts[0], self._skip()
        found = then if setting.looking else self._add(Instruction(Op.ARRIVE, then))
        self._code[skip].then = self._look(fence, setting, found, skip)
        first = self._look(fence, setting, _FAIL, skip)
        before = f"{setting.label or 'some text'} followed by "
        self._code[first].expected = self._expected(fence, setting._replace(label=""), before)
        return first

    def _text(self, text: Expression, setting: _Setting, then: int, if_empty: int) -> int:
        skip = self._skip()
        step = self._look(text.parts[0], setting, _FAIL, skip) if text.parts else skip
        self._code[skip].then = self._add(Instruction(Op.SPLIT, then, step))
        self._code[step].expected = self._expected(text, setting)
        return step

    def _finished(self, start: int) -> Graph:
        """The graph without its jumps and without what cannot be reached."""
        numbers: dict[int, int] = {}
        kept: list[Instruction] = []

        def number(place: int) -> int:
            while self._code[place].op is Op.JUMP:
                place = self._code[place].then
            if place not in numbers:
                numbers[place] = len(kept)
                kept.append(self._code[place])
            return numbers[place]

        start = number(start)
        for each in kept:
            each.then, each.other, each.entry = map(number, (each.then, each.other, each.entry))
        return Graph(kept, start, any(each.op is Op.CALL for each in kept))


_TRANSLATORS: dict[type[Expression], Callable[..., int]] = {
    rules.Sequence: Builder._sequence,
    rules.Choice: Builder._choice,
    rules.Repeat: Builder._repeat,
    rules.Caseless: Builder._caseless,
    rules.Reference: Builder._reference,
    rules.Constant: Builder._note,
    rules.Doubt: Builder._note,
    rules.Penalty: Builder._note,
    rules.Lookup: Builder._lookup,
    rules.Ahead: Builder._ahead,
    rules.Upto: Builder._upto,
    rules.Text: Builder._text,
}
