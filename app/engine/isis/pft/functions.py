"""The functions that work out a text or a number from their arguments alone."""

import inspect
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, TypeVar

from app.engine.codes import Code
from app.engine.isis.pft.machine import Machine

# A full stop after a letter or a number, as in "p.12" or "1.5.1990", starts no fraction.
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|(?<![\w.])\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
# In scientific notation, ISIS keeps this many columns for the sign, the point and the exponent.
_BESIDE_DECIMALS = 6
_MOMENT = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})(?:.([0-9]{2})([0-9]{2})?([0-9]{2})?)?")
_Implementation = TypeVar("_Implementation", bound=Callable[..., Any])


@dataclass(frozen=True, slots=True)
class Function:
    run: Callable[..., Any]
    # `str` or `float`, for each argument after the machine.
    takes: tuple[type, ...]
    required: int
    gives: type
    help: str


FUNCTIONS: dict[str, Function] = {}


def _function(name: str) -> Callable[[_Implementation], _Implementation]:
    def register(run: _Implementation) -> _Implementation:
        signature = inspect.signature(run)
        parameters = list(signature.parameters.values())[1:]
        FUNCTIONS[name] = Function(
            run,
            tuple(str if each.annotation is str else float for each in parameters),
            sum(each.default is each.empty for each in parameters),
            signature.return_annotation,
            f"`{name}({', '.join(each.name for each in parameters)})` {run.__doc__}",
        )
        return run

    return register


def _numbers(text: str) -> list[float]:
    return [float(number) for number in _NUMBER.findall(text)]


@_function("s")
def _text(machine: Machine, format: str) -> str:
    """The format's text."""
    return format


@_function("f")
def _figure(
    machine: Machine, number: float, width: float | None = None, decimals: float | None = None
) -> str:
    """The number as text. Without decimals, in scientific notation."""
    if width is None:
        return f"{number:.10E}"
    columns, places = max(int(width), 0), max(int(decimals or 0), 0)
    machine.spend(columns + places)
    if decimals is None:
        return f"{number: .{max(columns - _BESIDE_DECIMALS, 0)}E}".rjust(columns)
    return f"{number:.{places}f}".rjust(columns)


@_function("val")
def _value(machine: Machine, format: str) -> float:
    """The first number in the text, or 0."""
    first = _NUMBER.search(format)
    return float(first[0]) if first else 0


@_function("rsum")
def _sum(machine: Machine, format: str) -> float:
    """The sum of the numbers in the text."""
    return sum(_numbers(format))


@_function("rmin")
def _least(machine: Machine, format: str) -> float:
    """The least of the numbers in the text."""
    return min(_numbers(format), default=0)


@_function("rmax")
def _greatest(machine: Machine, format: str) -> float:
    """The greatest of the numbers in the text."""
    return max(_numbers(format), default=0)


@_function("ravr")
def _average(machine: Machine, format: str) -> float:
    """The average of the numbers in the text."""
    numbers = _numbers(format)
    return sum(numbers) / len(numbers) if numbers else 0


@_function("size")
def _size(machine: Machine, format: str) -> float:
    """How many characters the text has."""
    return len(format)


@_function("left")
def _left(machine: Machine, format: str, count: float) -> str:
    """The first characters of the text."""
    return format[: max(int(count), 0)]


@_function("right")
def _right(machine: Machine, format: str, count: float) -> str:
    """The last characters of the text."""
    return format[-int(count) :] if count >= 1 else ""


@_function("mid")
def _middle(machine: Machine, format: str, start: float, count: float) -> str:
    """So many characters from a position on."""
    return format[max(int(start), 1) - 1 :][: max(int(count), 0)]


@_function("ss")
def _substring(machine: Machine, start: float, count: float, format: str) -> str:
    """So many characters from a position on. A count of 0 takes all the rest."""
    return _middle(machine, format, start, count or len(format))


@_function("instr")
def _position(machine: Machine, format: str, sought: str) -> float:
    """Where the second text stands in the first, or 0."""
    return format.find(sought) + 1 if sought else 0


@_function("replace")
def _replace(machine: Machine, format: str, old: str, new: str) -> str:
    """The text with every `old` replaced."""
    if not old:
        return format
    machine.spend(format.count(old) * max(len(new) - len(old), 0))
    return format.replace(old, new)


@_function("seconds")
def _seconds(machine: Machine, format: str) -> float:
    """The seconds from 1970 to a local time, which is written `YYYYMMDD hhmmss`."""
    if found := _MOMENT.match(format):
        year, month, day, hour, minute, second = map(int, found.groups("0"))
        with suppress(ValueError, OverflowError, OSError):
            return datetime(year, month, day, hour, minute, second).astimezone().timestamp()
    raise machine.fault(Code.INVALID_VALUE, f'"{format[:40]}" is no date of the form YYYYMMDD.')


@_function("datex")
def _date_of(machine: Machine, seconds: float) -> str:
    """The local time so many seconds after 1970, written as `date` writes it."""
    with suppress(ValueError, OverflowError, OSError):
        return stamp(datetime.fromtimestamp(seconds, UTC).astimezone())
    raise machine.fault(Code.INVALID_VALUE, f"there is no date {seconds:g} seconds after 1970.")


def stamp(moment: datetime) -> str:
    return f"{moment:%Y%m%d %H%M%S %w} {moment.timetuple().tm_yday - 1:3}"


@_function("l")
def _look_up(machine: Machine, key: str) -> float:
    """The number of the first record that the index has under this key, or 0."""
    return next(iter(machine.look_up(key)), 0)


@_function("npst")
@_function("npost")
def _postings(machine: Machine, key: str) -> float:
    """How many postings the index has under this key."""
    return len(machine.look_up(key))


@_function("citype")
def class_of(machine: Machine, format: str) -> str:
    """A for letters, N for a number, X for any other text."""
    if not format:
        return ""
    return "N" if _NUMBER.fullmatch(format) else "A" if format.replace(" ", "").isalpha() else "X"


def is_of_kind(kind: float, text: str) -> bool:
    is_number = bool(_NUMBER.fullmatch(text.lstrip()))
    is_whole = is_number and text.lstrip(" +-").isdigit()
    kinds = (text.isalnum(), text.isalpha(), text.isdigit(), is_whole, is_number)
    return not text or (1 <= kind <= len(kinds) and kinds[int(kind) - 1])


def fits_pattern(pattern: str, text: str) -> bool:
    return len(pattern) == len(text) and all(
        {"9": found.isdigit(), "A": found.isalpha(), "X": True}.get(sign.upper(), sign == found)
        for sign, found in zip(pattern, text, strict=True)
    )
