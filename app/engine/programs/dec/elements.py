"""The right-hand side of a rule, and the built-in elements that it may use."""

from collections.abc import Callable, Container
from dataclasses import dataclass
from functools import partial

from lark import Token

from app.engine.codes import Code
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Symbol
from app.engine.language.source import Node, Source
from app.engine.programs.dec import confusables, rules
from app.engine.programs.dec.rules import NOTHING, Expression

# Stands for what could not be read. It is never empty, so it causes no false left recursion.
BROKEN = rules.String(("?",))


@dataclass(frozen=True, slots=True)
class _Use:
    reader: "Reader"
    token: Token
    arguments: tuple[Expression, ...]


@dataclass(frozen=True, slots=True)
class _Element:
    usage: str
    help: str
    counts: tuple[int, ...]
    # Gives None if the arguments are of the wrong kind.
    make: Callable[[_Use], Expression | None]


def _lookup(use: _Use, is_near: bool = False) -> Expression | None:
    match use.arguments:
        case [rules.Reference(name, token)]:
            return rules.Lookup(name, token, is_near)
    return None


def _check(use: _Use) -> Expression | None:
    lookup = _lookup(use)
    return rules.Ahead(parts=(lookup,)) if lookup else None


def _one_of(use: _Use, negated: bool) -> Expression | None:
    match use.arguments:
        case [rules.String(atoms)]:
            return rules.OneOf(atoms, negated)
    return None


def _after(use: _Use, negated: bool) -> Expression | None:
    (argument,) = use.arguments
    choices = argument.parts if isinstance(argument, rules.Choice) else use.arguments
    found = tuple(each for each in choices if isinstance(each, rules.String))
    return rules.After(found, negated) if len(found) == len(choices) else None


def _set(use: _Use) -> Expression | None:
    match use.arguments:
        case [rules.Reference(name, token), rules.String([str(value)])]:
            use.reader.sets_field(token)
            return rules.Constant(name, value)
    return None


def _doubt(use: _Use) -> Expression | None:
    match use.arguments:
        case [rules.String([str(reason)])]:
            source = use.reader.source
            return rules.Doubt(reason, source.name, source.span(use.token).line)
    return None


def _cost(use: _Use) -> Expression | None:
    match use.arguments:
        case [rules.Number(token)]:
            return rules.Penalty(confusables.cost(token, use.reader.source, use.reader.compilation))
    return None


_ELEMENTS: dict[str, _Element] = {}


def _element(
    usage: str, help: str, make: Callable[[_Use], Expression | None], optional: bool = False
) -> None:
    count = 0 if usage.endswith("()") else usage.count(",") + 1
    counts = (0, count) if optional else (count,)
    _ELEMENTS[usage.partition("(")[0]] = _Element(usage, help, counts, make)


_element("dictlookup(Dictionary)", "An entry of the dictionary, the longest first.", _lookup)
_element(
    "dictnear(Dictionary)",
    "An entry of the dictionary, or else words near one, which are repaired.",
    partial(_lookup, is_near=True),
)
_element("dictcheck(Dictionary)", "Holds where an entry of the dictionary begins.", _check)
_element(
    "upto(X)",
    "One or more characters, up to the first place where X matches.",
    lambda use: rules.Upto(parts=use.arguments),
)
_element(
    "text(X)",
    "As few characters as let the rest match, never running over X. X may be left out.",
    lambda use: rules.Text(parts=use.arguments),
    optional=True,
)
_element('oneof("abc")', "One of these characters.", partial(_one_of, negated=False))
_element('noneof("abc")', "One character that is none of these.", partial(_one_of, negated=True))
_element(
    "caseless(X)",
    "X, whatever the letter case of its strings and dictionaries.",
    lambda use: rules.Caseless(parts=use.arguments),
)
_element("ahead(X)", "Holds where X comes next.", lambda use: rules.Ahead(parts=use.arguments))
_element(
    "notahead(X)",
    "Holds where X does not come next.",
    lambda use: rules.Ahead(negated=True, parts=use.arguments),
)
_element('after("abc")', "Holds just after this string.", partial(_after, negated=False))
_element('notafter("abc")', "Holds except just after this string.", partial(_after, negated=True))
_element("linestart()", "Holds at the start of a line.", lambda _: rules.LineStart())
_element("end()", "Holds at the end of the text.", lambda _: rules.End())
_element('set(Field, "value")', "Stores the value in the field.", _set)
_element('doubt("reason")', "Marks the card for review, with this reason.", _doubt)
_element("cost(12)", "Makes this way worse than repairs that cost less.", _cost)

SYMBOLS = {
    name: Symbol(name, "function", f"{element.usage}: {element.help}")
    for name, element in _ELEMENTS.items()
}


@dataclass(frozen=True)
class Reader:
    source: Source
    compilation: Compilation
    # The rules that this file can use. Their names go before those of the built-in elements.
    names: Container[str]

    def sets_field(self, name: Token) -> None:
        self.compilation.sets_field(self.source, name, str(name))
        if name.casefold() in ("text", "id"):
            message = f'Every card has a field "{name}" already, and later stages read that one.'
            self.compilation.warn(self.source, name, Code.DUPLICATE, message, "Use another name.")

    def read(self, body: Node) -> Expression:
        # From the inside out, since 200 levels of brackets would overflow Python's stack.
        made: dict[int, tuple[Expression, ...]] = {}
        for node in body.iter_subtrees():
            if node.data == "sequence":
                parts = self._items(node, made)
                made[id(node)] = (parts[0] if len(parts) == 1 else rules.Sequence(parts=parts),)
                continue
            parts = tuple(part for child in node.children for part in made.get(id(child), ()))
            if node.data == "choice":
                parts = (rules.Choice(parts=parts),)
            elif node.data == "option":
                parts = (rules.Choice(parts=(*parts, NOTHING)),)
            elif node.data == "repeat":
                parts = (rules.Repeat(parts=parts),)
            made[id(node)] = parts
        for each in made[id(body)][0].walk():
            if isinstance(each, rules.Number):
                message = "A number can stand only in cost(...)."
                hint = "Put quotes round digits that are to be matched."
                self.compilation.error(self.source, each.token, Code.SYNTAX, message, hint)
        return made[id(body)][0]

    def _items(
        self, sequence: Node, made: dict[int, tuple[Expression, ...]]
    ) -> tuple[Expression, ...]:
        items: list[Expression] = []
        name = None
        for child in sequence.children:
            if isinstance(child, Token):
                items.append(self._token(child))
            elif child.data == "group" and name and self._is_element(name, made[id(child)]):
                items[-1] = self._element(name, made[id(child)])
            elif len(made[id(child)]) == 1:
                items += made[id(child)]
            else:
                self._stray_arguments(name, child)
                items.append(BROKEN)
            name = child if isinstance(child, Token) and child.type == "NAME" else None
        return tuple(items)

    def _token(self, token: Token) -> Expression:
        if token.type == "NAME":
            return rules.Reference(str(token), token)
        if token.type == "NUMBER":
            return rules.Number(token)
        atoms = strings.atoms(token, self.source, self.compilation)
        return rules.String(tuple(atoms)) if atoms else NOTHING

    def _is_element(self, name: Token, arguments: tuple[Expression, ...]) -> bool:
        return name.lower() in _ELEMENTS and (name not in self.names or len(arguments) != 1)

    def _element(self, name: Token, arguments: tuple[Expression, ...]) -> Expression:
        element = _ELEMENTS[name.lower()]
        self.compilation.mention(self.source, name, SYMBOLS[name.lower()])
        if len(arguments) in element.counts and (made := element.make(_Use(self, name, arguments))):
            return made
        message = f'"{name}" does not take what stands in its brackets.'
        hint = f"Write it as {element.usage}."
        self.compilation.error(self.source, name, Code.ARGUMENTS, message, hint)
        return BROKEN

    def _stray_arguments(self, name: Token | None, group: Node) -> None:
        # An unknown name before the brackets is the mistake, and is reported as such.
        if name is None or name in self.names:
            message = f"These brackets hold {'a comma' if group.children else 'nothing'}."
            hint = 'Put "|" between alternatives, and quotes round a comma that is to be matched.'
            self.compilation.error(self.source, group, Code.SYNTAX, message, hint)
