"""Texts and numbers, and the operators on them."""

import math
import operator
import re
from collections.abc import Callable
from enum import Enum
from typing import Any, NoReturn

from app.engine.codes import Code
from app.engine.programs.fform import budget
from app.engine.programs.fform.faults import ScriptError, described, invalid, over_budget

Number = int | float
Value = str | Number

NUMERAL = re.compile(r"[+-]?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")
MIXED_SUM = '"+" cannot join a text and a number. Use str() or num() on one of them.'
MIXED_COMPARISON = "A text cannot be compared with a number. Use str() or num() on one of them."
_TOO_LARGE = 10**budget.DIGITS
_RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Sort(Enum):
    """What an expression gives, or a function takes, as a message calls it."""

    TEXT = "a text"
    WHOLE = "a whole number"
    NUMBER = "a number"
    TRUTH = "1 or 0"
    ANY = "a value"
    PIECES = "pieces of text"
    NOTHING = "nothing"

    @property
    def is_numeric(self) -> bool:
        return self in (Sort.WHOLE, Sort.NUMBER, Sort.TRUTH)


def as_text(value: Value) -> str:
    if isinstance(value, str):
        return value
    # Fifteen digits hide the binary noise of 0.1 + 0.2, and adding 0.0 turns -0 into 0.
    return str(value) if isinstance(value, int) else f"{value + 0.0:.15g}"


def as_number(value: Value, complaint: str) -> Number:
    if isinstance(value, str):
        refuse(value, complaint)
    return value


def as_whole(value: Value, complaint: str) -> int:
    if isinstance(value, str) or value != int(value):
        refuse(value, complaint)
    return int(bounded(int(value)))


def from_numeral(text: str) -> Number:
    numeral = NUMERAL.fullmatch(text.strip())
    if not numeral:
        raise invalid("num() needs a text that is a number.", text)
    if numeral.lastindex:
        return bounded(float(numeral[0]))
    size = int(numeral[0].lstrip("+-0")[: budget.DIGITS + 1] or "0")
    return bounded(-size if numeral[0].startswith("-") else size)


def bounded(number: Number) -> Number:
    if isinstance(number, int):
        if not -_TOO_LARGE < number < _TOO_LARGE:
            raise over_budget(f"A whole number would have more than {budget.DIGITS} digits.")
    elif not math.isfinite(number):
        raise over_budget("A number has grown too large.")
    return number


def refuse(value: Value, complaint: str) -> NoReturn:
    raise invalid(complaint, value)


def unset(name: str) -> NoReturn:
    raise invalid(f'The variable "{name}" is used before it has been given a value.')


def no_result(name: str) -> NoReturn:
    raise invalid(f'The function "{name}" ended without returning a value.')


def compare(relation: str, left: Value, right: Value) -> bool:
    if isinstance(left, str) is not isinstance(right, str):
        raise _mismatch(MIXED_COMPARISON, left, right)
    return _RELATIONS[relation](left, right)


def add_numbers(total: Number, terms: tuple[Value, ...]) -> Number:
    for term in terms:
        if isinstance(term, str):
            raise _mismatch(MIXED_SUM, total, term)
        total = bounded(total + term)
    return total


def subtract(left: Value, right: Value) -> Number:
    complaint = '"-" needs numbers.'
    return bounded(as_number(left, complaint) - as_number(right, complaint))


def multiply(left: Value, right: Value) -> Value:
    if isinstance(right, str):
        left, right = right, left
    if isinstance(left, str):
        times = max(as_whole(right, "A text can be multiplied only by a whole number."), 0)
        budget.check_length(len(left) * times)
        return left * times if left else ""
    return bounded(left * as_number(right, '"*" needs numbers.'))


def divide(left: Value, right: Value) -> Number:
    dividend, divisor = _division(left, right, '"/" needs numbers.')
    if isinstance(dividend, int) and isinstance(divisor, int):
        quotient = abs(dividend) // abs(divisor)
        return quotient if (dividend < 0) == (divisor < 0) else -quotient
    return bounded(dividend / divisor)


def remainder(left: Value, right: Value) -> Number:
    dividend, divisor = _division(left, right, '"%" needs numbers.')
    rest = abs(dividend) % abs(divisor)
    return -rest if dividend < 0 else rest


def positive(value: Value) -> Number:
    return as_number(value, 'The sign "+" needs a number.')


def negative(value: Value) -> Number:
    return -as_number(value, 'The sign "-" needs a number.')


def _division(left: Value, right: Value, complaint: str) -> tuple[Number, Number]:
    dividend, divisor = as_number(left, complaint), as_number(right, complaint)
    if not divisor:
        raise ScriptError(Code.EXECUTION, "A number cannot be divided by 0.")
    return dividend, divisor


def _mismatch(cause: str, left: Value, right: Value) -> ScriptError:
    detail = f"They are {described(left)} and {described(right)}."
    return ScriptError(Code.INVALID_VALUE, cause, detail)
