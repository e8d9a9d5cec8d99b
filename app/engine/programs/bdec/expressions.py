"""BDEC's expressions, each built once as a function of the cursor."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from app.engine.programs.bdec.layout import Cursor, Value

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

    @property
    def row_test(self) -> Value | None:
        return self.value if self.of_row else self.needs


def number(value: float) -> Expression:
    return Expression(lambda _: value, of_row=True, constant=value)


def binary(left: Expression, sign: str, right: Expression) -> Expression:
    apply, first, second, constant = OPERATORS[sign], left.value, right.value, right.constant
    if constant is None:
        of_row = left.of_row and right.of_row and sign != "/"
        return Expression(lambda at: apply(first(at), second(at)), of_row)
    if left.constant is not None:
        return number(apply(left.constant, constant))
    return Expression(lambda at: apply(first(at), constant), left.of_row)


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
    )


def disjunction(*operands: Expression) -> Expression:
    tests = [test for operand in operands if (test := operand.row_test)]
    return Expression(
        _any([operand.value for operand in operands]),
        all(operand.of_row for operand in operands),
        _any(tests) if len(tests) == len(operands) else None,
    )


# These run for every word, where the built-ins' generators would double the time.
def _all(values: Sequence[Value]) -> Value:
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
