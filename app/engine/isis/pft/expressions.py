"""Turning numbers, texts and conditions into functions of the machine."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from lark import Token

from app.engine.codes import Code
from app.engine.isis.pft import functions
from app.engine.isis.pft.fields import Range, Selector
from app.engine.isis.pft.functions import FUNCTIONS
from app.engine.isis.pft.machine import Command, Machine, Number, Test, Text
from app.engine.isis.pft.syntax import (
    Part,
    Stretch,
    arguments_of,
    bracketed_numbers,
    branches,
    kind_of,
    name_of,
    tokens,
)
from app.engine.language.source import Node

_RELATIONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_CALLED = {str: "a text", float: "a number", bool: "a condition"}
_CONVERSIONS = {
    (str, float): "val(...) gives the number in a text.",
    (float, str): "f(...,1,0) gives a number as text.",
    (str, bool): "p(...) tests whether a field is present.",
}
_DATES = {
    "date(dateonly)": "%d/%m/%y",
    "date(datetime)": "%d/%m/%y %H:%M:%S",
    "date1": "%m-%d-%y  %H:%M:%S",
    "date2": "%m-%d-%y",
    "date3": "%H:%M:%S",
}


@dataclass(frozen=True, slots=True)
class Value:
    # `str`, `float` or `bool`.
    sort: type
    of: Callable[[Machine], Any]


class Expressions:
    def __init__(self, stretch: Stretch, sequence: Callable[[list[Part]], Command]) -> None:
        self._stretch, self._sequence = stretch, sequence
        # Of every field named so far.
        self.tags: list[int] = []

    def number(self, part: Part) -> Number:
        return self._as(float, part, self._value(part))

    def test(self, part: Part) -> Test:
        return self._as(bool, part, self._value(part))

    def text(self, part: Part) -> Text:
        """A field or a literal by itself is taken as it is. On any longer format the mode works."""
        return self._as(str, part, self._value(part))

    def _as(self, sort: type, part: Part, value: Value) -> Callable[[Machine], Any]:
        if value.sort is not sort:
            message = f"Expected {_CALLED[sort]}, and found {_CALLED[value.sort]}."
            hint = _CONVERSIONS.get((value.sort, sort), "")
            self._stretch.error(part, Code.INVALID_VALUE, message, hint)
        return value.of

    def _written(self, parts: list[Part]) -> Value:
        command = self._sequence(parts)
        return Value(str, lambda machine: machine.captured(command))

    def _value(self, part: Part) -> Value:
        if isinstance(part, Token):
            return self._constant(part)
        readers: dict[str, Callable[[Node], Value | None]] = {
            "format": lambda node: self._written(node.children),
            "pieces": lambda node: self._written(node.children),
            "field": self._field,
            "word": self.word,
            "call": self.call,
            "sign": self._sign,
            "arithmetic": self._arithmetic,
            "relation": lambda node: self.relation(*node.children),
            "opposite": self._opposite,
            "any_of": self._junction,
            "all_of": self._junction,
        }
        reader = readers.get(part.data)
        return (reader and reader(part)) or self._written([part])

    def _constant(self, token: Token) -> Value:
        if token.type == "LITERAL":
            text = token[1:-1]
            return Value(str, lambda machine: text)
        if token.type in ("NUMBER", "FRACTION", "INDENT"):
            if "," in token:
                self._stretch.error(token, Code.SYNTAX, "Expected one number in these brackets.")
            number = float(token.strip("()").partition(",")[0])
            return Value(float, lambda machine: number)
        return self._written([token])

    def selector(self, node: Node) -> Selector:
        tag, *rest = tokens(node)
        code = next((token[1].lower() for token in rest if token.type == "SUBFIELD"), "")
        parts = {str(branch.data): branch for branch in branches(node)}
        # CISIS reads v26^a[2] as v26[2]^a. With [1..] that would say nothing, so this form is free.
        if "subindex" in parts and "index" not in parts and not _is_all(parts["subindex"]):
            parts["index"] = parts.pop("subindex")
        self.tags.append(int(tag[1:]))
        return Selector(
            int(tag[1:]),
            code,
            self._range(parts["index"]) if "index" in parts else None,
            self._range(parts["subindex"]) if "subindex" in parts else None,
            self._cut(tokens(parts["cut"])[0]) if "cut" in parts else slice(None),
        )

    def _cut(self, token: Token) -> slice:
        offset, _, length = token.partition(".")
        if not (offset + length).isdigit():
            self._stretch.error(token, Code.SYNTAX, "Expected an offset and a length, as in *4.10.")
            return slice(None)
        start = int(offset or 0)
        return slice(start, start + int(length) if length else None)

    def _range(self, node: Node) -> Range:
        ends = [
            None if _is_word(part, "last") else self.number(part)
            for part in node.children
            if kind_of(part) != "RANGE"
        ]
        return Range(ends[0], ends[1] if len(ends) > 1 else None, len(node.children) == 1)

    def _field(self, node: Node) -> Value:
        selector = self.selector(node)
        return Value(str, lambda machine: "".join(found.text for found in selector.find(machine)))

    def word(self, node: Node) -> Value | None:
        """None if the word is not a value."""
        name = name_of(node)
        if name == "mfn":
            return Value(float, lambda machine: machine.record.mfn)
        if name == "maxmfn":
            return Value(float, _next_mfn)
        if name in ("occ", "iocc"):
            return Value(float, lambda machine: machine.round.number)
        if name in ("db", "mstname"):
            return Value(str, lambda machine: machine.cased(machine.context.name))
        if pattern := _DATES.get(name + "".join(map(str, bracketed_numbers(node)))):
            return Value(str, lambda machine: datetime.now().astimezone().strftime(pattern))
        if name == "date":
            return Value(str, lambda machine: functions.stamp(datetime.now().astimezone()))
        if len(name) == 2 and name[0] in "es" and name[1].isdigit():
            at = int(name[1])
            if name[0] == "e":
                return Value(float, lambda machine: machine.numbers[at])
            return Value(str, lambda machine: machine.texts[at])
        return None

    def call(self, node: Node) -> Value | None:
        """None if the call is a command rather than a value."""
        name, arguments = name_of(node), arguments_of(node)
        if name in ("p", "a", "nocc"):
            return self._about_field(node, name, arguments)
        if name == "type":
            return self._type(node, arguments)
        if name == "s" and len(branches(node)) > 1:
            format, cut = branches(node)
            text, kept = self.text(format), self._cut(tokens(cut)[0])
            return Value(str, lambda machine: text(machine)[kept])
        if not (function := FUNCTIONS.get(name)):
            return None
        self.count_arguments(node, function.required, len(function.takes))
        given = [
            self.text(argument) if sort is str else self.number(argument)
            for sort, argument in zip(function.takes, arguments, strict=False)
        ]

        def run(machine: Machine) -> object:
            result = function.run(machine, *[argument(machine) for argument in given])
            return result if function.gives is str else _finite(machine, result)

        return Value(function.gives, run)

    def count_arguments(self, node: Node, least: int, most: int) -> None:
        if not least <= (count := len(arguments_of(node))) <= most:
            wanted = str(most) if least == most else f"{least} to {most}"
            noun = "argument" if most == 1 else "arguments"
            message = f'"{name_of(node)}" takes {wanted} {noun}, and here it has {count}.'
            self._stretch.error(node, Code.ARGUMENTS, message)

    def _about_field(self, node: Node, name: str, arguments: list[Part]) -> Value:
        field = arguments[0]
        if len(arguments) > 1 or isinstance(field, Token) or field.data != "field":
            self._stretch.error(node, Code.ARGUMENTS, f'"{name}" takes one field: {name}(v24).')
            selector = Selector(0)
        else:
            selector = self.selector(field)
        if name == "nocc":
            return Value(float, lambda machine: len(selector.everywhere(machine)))
        return Value(bool, lambda machine: bool(selector.find(machine)) == (name == "p"))

    def _type(self, node: Node, arguments: list[Part]) -> Value:
        self.count_arguments(node, 1, 2)
        text = (
            self._written(arguments[-1:]).of
            if _is_piece(arguments[-1])
            else self.text(arguments[-1])
        )
        if len(arguments) == 1:
            return Value(str, lambda machine: functions.class_of(machine, text(machine)))
        kind = self._value(arguments[0])
        fits: Callable[[Any, str], bool] = functions.is_of_kind
        if kind.sort is str:
            fits = functions.fits_pattern
        return Value(float, lambda machine: int(fits(kind.of(machine), text(machine))))

    def _sign(self, node: Node) -> Value:
        factor, number = -1 if node.children[0] == "-" else 1, self.number(node.children[1])
        return Value(float, lambda machine: 0 + factor * number(machine))

    def _arithmetic(self, node: Node) -> Value:
        first, *others = map(self.number, node.children[::2])
        signs = [s if isinstance(s, Token) else tokens(s)[0] for s in node.children[1::2]]
        rest = [(_ARITHMETIC[sign], term) for sign, term in zip(signs, others, strict=True)]

        def run(machine: Machine) -> float:
            result = float(first(machine))
            for operation, term in rest:
                machine.step()
                try:
                    result = operation(result, term(machine))
                except ZeroDivisionError:
                    raise machine.fault(Code.INVALID_VALUE, "this divides by zero.") from None
            return _finite(machine, result)

        return Value(float, run)

    def relation(self, first: Part, sign: Part, second: Part) -> Value:
        if sign == ":":
            whole, sought = (self._as(str, part, self._value(part)) for part in (first, second))
            return Value(bool, lambda m: m.context.upper(sought(m)) in m.context.upper(whole(m)))
        left, holds = self.comparable(first), _RELATIONS[str(sign)]
        right = self.like(left, second)
        return Value(bool, lambda machine: holds(left.of(machine), right(machine)))

    def comparable(self, part: Part) -> Value:
        value = self._value(part)
        if value.sort is bool:
            self._as(float, part, value)
        return value

    def like(self, other: Value, part: Part) -> Callable[[Machine], Any]:
        return self._as(other.sort, part, self._value(part))

    def _opposite(self, node: Node) -> Value:
        test = self.test(node.children[0])
        return Value(bool, lambda machine: not test(machine))

    def _junction(self, node: Node) -> Value:
        tests, join = list(map(self.test, node.children)), any if node.data == "any_of" else all

        def run(machine: Machine) -> bool:
            # Every field must be looked at, for each may have more occurrences for its group.
            results = [test(machine) for test in tests]
            return join(results)

        return Value(bool, run)


def _is_piece(part: Part) -> bool:
    return kind_of(part) in ("field", "LITERAL")


def _is_all(index: Node) -> bool:
    """Whether it is `[1..]`."""
    return index.children == ["1", ".."]


def _next_mfn(machine: Machine) -> float:
    if machine.context.next_mfn is None:
        raise machine.fault(Code.EXECUTION, '"maxmfn" is not known here.')
    return machine.context.next_mfn()


def _is_word(part: Part, name: str) -> bool:
    return not isinstance(part, Token) and part.data == "word" and name_of(part) == name


def _finite(machine: Machine, number: float) -> float:
    if not math.isfinite(number):
        raise machine.fault(Code.INVALID_VALUE, "a number here is too large.")
    return number
