"""The rules of a grammar, as trees of expressions."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from lark import Token

from app.engine.diagnostics import Span
from app.engine.language.source import Source
from app.engine.language.strings import Atom


@dataclass(frozen=True, eq=False)
class Expression:
    parts: tuple["Expression", ...] = field(default=(), kw_only=True)

    def walk(self) -> Iterator["Expression"]:
        """Every expression in this one, the parts before the whole."""
        found, waiting = [], [self]
        while waiting:
            found.append(waiting.pop())
            waiting += found[-1].parts
        return reversed(found)


class Sequence(Expression):
    """Each part in turn. Without parts it matches nothing, and always holds."""


class Choice(Expression):
    """The first part that lets the rest match."""


class Repeat(Expression):
    """Its one part, as often as the rest allows."""


class Caseless(Expression):
    """Its one part, whatever the letter case."""


class Upto(Expression):
    """Characters up to the first place where its one part matches."""


class Text(Expression):
    """As few characters as the rest allows. Its part, if it has one, is the fence."""


@dataclass(frozen=True, eq=False)
class Ahead(Expression):
    negated: bool = False


@dataclass(frozen=True, eq=False)
class String(Expression):
    """Never empty."""

    atoms: tuple[Atom, ...]


@dataclass(frozen=True, eq=False)
class OneOf(Expression):
    atoms: tuple[Atom, ...]
    negated: bool


@dataclass(frozen=True, eq=False)
class After(Expression):
    strings: tuple[String, ...]
    negated: bool


class LineStart(Expression):
    """The start of the text, or the place after a line end."""


class End(Expression):
    """The end of the text."""


@dataclass(frozen=True, eq=False)
class Reference(Expression):
    name: str
    token: Token


@dataclass(frozen=True, eq=False)
class Lookup(Expression):
    name: str
    token: Token
    # Whether words near an entry will do.
    is_near: bool = False
    # Known only where it is a mark.
    is_caseless: bool = False


@dataclass(frozen=True, eq=False)
class Constant(Expression):
    field: str
    value: str


@dataclass(frozen=True, eq=False)
class Doubt(Expression):
    reason: str
    file: str
    line: int


@dataclass(frozen=True, eq=False)
class Penalty(Expression):
    """Makes its way through the grammar worse than repairs that cost less."""

    cost: int


@dataclass(frozen=True, eq=False)
class Number(Expression):
    """Only ever an element's argument."""

    token: Token


NOTHING = Sequence()

# What one pattern of the `regex` package can test, in one way only.
Leaf = String | OneOf | After | LineStart | End


@dataclass(frozen=True, eq=False)
class Rule:
    name: str
    # The field that stores what it matches, or "".
    field: str
    body: Expression
    source: Source
    span: Span


# What a match leaves behind, with its start and its end.
Mark = Rule | Constant | Doubt | Penalty | Lookup
Marked = tuple[Mark, int, int]
