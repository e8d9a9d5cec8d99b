"""BDEC's expressions, each built once as a function of the cursor."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf

from app.engine.programs.bdec.layout import PROPERTIES, ROW_NUMBERS, Cursor, Value

Operator = Callable[[float, float], float]

OPERATORS: dict[str, Operator] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


@dataclass(frozen=True, slots=True)
class Expression:
    value: Value
    # Whether it can be worked out once for a whole row, and without fail.
    of_row: bool = False
    # For any other: a test of the row that must hold for the expression to hold.
    needs: Value | None = None
    constant: float | None = None
    # The property's name, if it is nothing more.
    name: str = ""
    # Below this `textrow` it does not hold.
    last_row: float = inf

    @property
    def row_test(self) -> Value | None:
        return self.value if self.of_row else self.needs


def number(value: float) -> Expression:
    return Expression(lambda _: value, of_row=True, constant=value)


def named(name: str) -> Expression:
    return Expression(PROPERTIES[name].value, PROPERTIES[name].of_row, name=name)


def binary(left: Expression, sign: str, right: Expression) -> Expression:
    apply, first, second, constant = OPERATORS[sign], left.value, right.value, right.constant
    if constant is None:
        of_row = left.of_row and right.of_row and sign != "/"
        return Expression(lambda at: apply(first(at), second(at)), of_row)
    if left.constant is not None:
        return number(apply(left.constant, constant))
    limits_rows = left.name in ROW_NUMBERS and sign in ("<", "<=", "=")
    return Expression(
        lambda at: apply(first(at), constant),
        left.of_row,
        _within_reach(left, sign, constant),
        last_row=constant if limits_rows else inf,
    )


def _within_reach(left: Expression, sign: str, constant: float) -> Value | None:
    """A test of whether any word of a row could pass a comparison."""
    if not left.name or not (bounds := PROPERTIES[left.name].bounds):
        return None
    least, most = bounds
    if sign in ("<", "<=", "="):
        return lambda at: least(at) <= constant
    return (lambda at: most(at) >= constant) if sign in (">", ">=") else None


def between(*operands: Expression) -> Expression:
    value, low, high = (operand.value for operand in operands)
    of_row = all(operand.of_row for operand in operands)
    return Expression(lambda at: low(at) <= value(at) <= high(at), of_row)


def negation(operand: Expression) -> Expression:
    value = operand.value
    return Expression(lambda at: not value(at), operand.of_row)


def conjunction(*operands: Expression) -> Expression:
    tests = [test for operand in operands if (test := operand.row_test)]
    return Expression(
        _all([operand.value for operand in operands]),
        all(operand.of_row for operand in operands),
        _all(tests) if tests else None,
        last_row=min(operand.last_row for operand in operands),
    )


def disjunction(*operands: Expression) -> Expression:
    tests = [test for operand in operands if (test := operand.row_test)]
    return Expression(
        _any([operand.value for operand in operands]),
        all(operand.of_row for operand in operands),
        _any(tests) if len(tests) == len(operands) else None,
        last_row=max(operand.last_row for operand in operands),
    )


# These run for every word, where the built-ins' generators would double the time.
def _all(values: Sequence[Value]) -> Value:
    if len(values) == 1:
        return values[0]

    def holds(at: Cursor) -> bool:
        for value in values:  # noqa: SIM110
            if not value(at):
                return False
        return True

    return holds


def _any(values: Sequence[Value]) -> Value:
    def holds(at: Cursor) -> bool:
        for value in values:  # noqa: SIM110
            if value(at):
                return True
        return False

    return holds
