"""The routines' registry, which the checker and the editors read."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar, get_args

import regex

from app.engine.language import pattern_size
from app.engine.marc.conversion.notation import NotationError
from app.engine.marc.conversion.rule import Work

F = TypeVar("F", bound=Callable[..., None])
T = TypeVar("T")

_PATIENCE_SECONDS = 1.0
_MOST_REPEATED = 10_000
# Most patterns are tried on short codes, which come again in record after record.
_LONGEST_CODE, _ANSWERS_KEPT = 6, 500


class Pattern:
    """A user's regular expression. One that runs away is stopped, and counts as no match."""

    def __init__(self, written: str) -> None:
        if objection := pattern_size.objection(written, _MOST_REPEATED):
            raise NotationError(objection)
        try:
            self.compiled = regex.compile(written)
        except (regex.error, ValueError, KeyError, OverflowError) as error:
            raise NotationError(f"This pattern cannot be read: {error}.") from None
        self._answers: dict[str, regex.Match[str] | None] = {}

    def search(self, text: str, work: Work) -> regex.Match[str] | None:
        if text in self._answers:
            return self._answers[text]
        try:
            found = self.compiled.search(text, timeout=_PATIENCE_SECONDS)
        except TimeoutError:
            return self._gave_up(work, None)
        if len(text) <= _LONGEST_CODE and len(self._answers) < _ANSWERS_KEPT:
            self._answers[text] = found
        return found

    def substitute(self, new: str, text: str, work: Work) -> str:
        try:
            return self.compiled.sub(new, text, timeout=_PATIENCE_SECONDS)
        except TimeoutError:
            return self._gave_up(work, text)

    def split(self, text: str, work: Work) -> list[str]:
        try:
            pieces = self.compiled.split(text, timeout=_PATIENCE_SECONDS)
        except TimeoutError:
            return self._gave_up(work, [text])
        return pieces[:: self.compiled.groups + 1]

    def _gave_up(self, work: Work, result: T) -> T:
        work.warn(f'the pattern "{self.compiled.pattern}" took too long, and was given up.')
        return result


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    # str, int, Pattern, Address or Lookup.
    kind: type
    is_optional: bool


@dataclass(frozen=True, slots=True)
class Routine:
    name: str
    help: str
    parameters: tuple[Parameter, ...]
    # Takes the rule and the parameters, and makes the rule do its work. May raise NotationError.
    prepare: Callable[..., None]

    @property
    def signature(self) -> str:
        names = (f"[{p.name}]" if p.is_optional else p.name for p in self.parameters)
        return " ".join([self.name, *names])


ROUTINES: dict[str, Routine] = {}


def routine(function: F) -> F:
    """Offer a function to tables. Its annotations say what it takes; its docstring is its help."""
    _, *declared = inspect.signature(function).parameters.values()
    parameters = tuple(
        Parameter(p.name.upper(), (*get_args(p.annotation), p.annotation)[0], p.default != p.empty)
        for p in declared
    )
    help = " ".join((function.__doc__ or "").split())
    ROUTINES[function.__name__] = Routine(function.__name__, help, parameters, function)
    return function
