"""What an expression can begin with, so that a pattern may run over text where it cannot.

Blanks are too common to stop at, so it is the first character after them that counts.
"""

from collections.abc import Iterable, Mapping
from functools import reduce
from typing import NamedTuple

import regex

from app.engine.language.strings import Atom
from app.engine.programs.dec import characters, rules
from app.engine.programs.dec.dictionary import Dictionary
from app.engine.programs.dec.rules import Expression, Rule

_EVERYTHING = r"\s\S"
_COMMONEST = " et"


class Opening(NamedTuple):
    """It may allow more than the expression does, but never less."""

    # The first character that is no blank, as parts of a character class.
    members: frozenset[str] = frozenset()
    may_be_empty: bool = False
    may_be_blanks: bool = False

    def __or__(self, other: "Opening") -> "Opening":
        return Opening(
            self.members | other.members,
            self.may_be_empty or other.may_be_empty,
            self.may_be_blanks or other.may_be_blanks,
        )

    @property
    def is_settled(self) -> bool:
        """Whether what follows has no say in it."""
        return not (self.may_be_empty or self.may_be_blanks)

    @property
    def is_rare(self) -> bool:
        """Whether it leaves whole words of an ordinary text alone."""
        listed = regex.compile(f"[{''.join(self.members)}\0]")
        return not self.may_be_blanks and not listed.search(_COMMONEST)

    def then(self, other: "Opening") -> "Opening":
        if self.is_settled:
            return self
        return Opening(
            self.members | other.members,
            self.may_be_empty and other.may_be_empty,
            other.may_be_blanks or (self.may_be_blanks and other.may_be_empty),
        )

    def run(self) -> str:
        """A pattern for characters at none of which it can start, or "" if there may be none."""
        if self.may_be_empty or _EVERYTHING in self.members:
            return ""
        stops = "".join(sorted(self.members))
        if self.may_be_blanks:
            return f"[^{stops} ]*"
        return f"(?:[^{stops}]*(?<! )|)" if stops else "(?:.*(?<! )|)"


EMPTY = Opening(may_be_empty=True)
AT_END = Opening()
_ANYTHING = Opening(frozenset([_EVERYTHING]))


class Openings:
    def __init__(self, rules: Mapping[str, Rule], dictionaries: Mapping[str, Dictionary]) -> None:
        self._rules = rules
        self._dictionaries = dictionaries
        self._known: dict[tuple[Expression, bool], Opening] = {}

    def of(self, expression: Expression, caseless: bool) -> Opening:
        if (expression, caseless) not in self._known:
            self._known[expression, caseless] = self._found(expression, caseless)
        return self._known[expression, caseless]

    def _found(self, expression: Expression, caseless: bool) -> Opening:
        parts = (self.of(part, caseless) for part in expression.parts)
        match expression:
            case rules.String(atoms):
                return _in_turn(_of_atom(atom, caseless) for atom in atoms)
            case rules.OneOf(atoms, negated=False):
                return Opening(frozenset(_members(atom, caseless) for atom in atoms))
            case rules.OneOf() | rules.Upto() | rules.Text() | rules.Lookup(is_near=True):
                return _ANYTHING
            case rules.Lookup(name):
                initials = self._dictionaries[name].index(caseless).initials
                return Opening(frozenset(_members(each, caseless) for each in initials))
            case rules.End():
                return AT_END
            case rules.Reference(name):
                return self.of(self._rules[name].body, caseless)
            case rules.Caseless():
                return self.of(expression.parts[0], True)
            case rules.Sequence():
                return _in_turn(parts)
            case rules.Choice():
                return reduce(Opening.__or__, parts)
            case rules.Repeat():
                return next(parts) | EMPTY
        return EMPTY


def _in_turn(parts: Iterable[Opening]) -> Opening:
    whole = EMPTY
    for part in parts:
        if (whole := whole.then(part)).is_settled:
            break
    return whole


def _of_atom(atom: Atom, caseless: bool) -> Opening:
    if isinstance(atom, str) and not (atom := atom.lstrip(" ")[:1]):
        return Opening(may_be_blanks=True)
    return Opening(frozenset([_members(atom, caseless)]))


def _members(atom: Atom, caseless: bool) -> str:
    if isinstance(atom, str):
        return characters.members(atom, caseless)
    return _EVERYTHING if characters.is_opposite(atom) else atom.members[1:-1]
