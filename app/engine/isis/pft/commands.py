"""Checking a format's commands, and turning them into functions of the machine."""

import re
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from lark import Token

from app.engine.codes import Code
from app.engine.diagnostics import did_you_mean
from app.engine.isis.pft import fields, flow, neighbours, styling, writing
from app.engine.isis.pft.expressions import Expressions, Value
from app.engine.isis.pft.fields import Literal, Prelude, Selector
from app.engine.isis.pft.machine import Command, Machine, nothing
from app.engine.isis.pft.pages import Indent, RichPage
from app.engine.isis.pft.syntax import (
    Part,
    Site,
    Stretch,
    arguments_of,
    bracketed_numbers,
    branches,
    kind_of,
    name_of,
    tokens,
)
from app.engine.isis.pft.vocabulary import VOCABULARY
from app.engine.language.source import Node

DEEPEST = 50
_WITH_NUMBERS = ("mfn", "date", "box", "np")
_PARAGRAPH_CALLS = ("m", "lw", *styling.TABS)


@dataclass
class Shared:
    """What a format has in common with those that it includes."""

    exits: neighbours.Exits = field(default_factory=neighbours.Exits)
    # By path, with the tags that each names. None while it is being read.
    included: dict[Path, tuple[Command, list[int]] | None] = field(default_factory=dict)
    depth: int = 0


class Commands:
    def __init__(self, stretch: Stretch, shared: Shared) -> None:
        self._stretch, self._shared = stretch, shared
        self._values = Expressions(stretch, self._argument)
        self._is_in_group = False
        self._braces: list[Token] = []

    def whole(self) -> Command:
        tree = self._stretch.parse()
        command = self._sequence(tree.children) if tree else nothing
        for brace in self._braces:
            message = 'This "{" has no "}", so what it sets lasts to the end of the format.'
            self._stretch.warn(brace, Code.SYNTAX, message)
        return command

    def _argument(self, parts: list[Part]) -> Command:
        outer, self._is_in_group = self._is_in_group, False
        command = self._sequence(parts)
        self._is_in_group = outer
        return command

    def _sequence(self, parts: list[Part]) -> Command:
        if self._shared.depth >= DEEPEST and parts:
            message = f"Commands stand within each other more than {DEEPEST} deep here."
            self._stretch.error(parts[0], Code.LIMIT, message)
            return nothing
        self._shared.depth += 1
        commands: list[tuple[Site, Command]] = []
        # A literal that depends on a field, and all that follows it until that field.
        waiting: list[Part] = []
        rest = deque(parts)
        while rest:
            part = rest.popleft()
            kind = kind_of(part)
            if kind == "COMMA":
                continue
            if kind in ("CONDITIONAL", "REPEATED") or (waiting and _may_depend(part)):
                waiting.append(part)
                continue
            if kind in ("field", "DUMMY") or _is_exit(part):
                command = self._dependent(part, self._prelude(waiting), rest)
            else:
                commands += self._without_field(waiting)
                command = self._command(part)
                # Straight after `%`, the line that `#` would begin has been begun.
                if part == "%" and (following := _next_command(rest)) == "#":
                    rest[rest.index(following)] = Token.new_borrow_pos("SLASH", "/", following)
            waiting = []
            commands.append((self._stretch.site(part), command))
        commands += self._without_field(waiting)
        self._shared.depth -= 1
        return flow.sequence(commands)

    def _prelude(self, waiting: list[Part]) -> Prelude:
        prelude: Prelude = []
        for part in waiting:
            if not _is_dependent_literal(part):
                prelude.append(self._command(part))
                continue
            if str(part).startswith("+"):
                message = 'A literal after "+" must directly follow its field: v70+|; |.'
                self._stretch.error(part, Code.SYNTAX, message)
            prelude.append(_literal(str(part)))
        return prelude

    def _without_field(self, waiting: list[Part]) -> list[tuple[Site, Command]]:
        for part in filter(_is_dependent_literal, waiting):
            if _literal(str(part)).text:
                message = "This literal belongs to no field, so it never appears."
                hint = "A literal in 'single quotes' always appears."
                self._stretch.warn(part, Code.UNUSED, message, hint)
        others = [part for part in waiting if not _is_dependent_literal(part)]
        return [(self._stretch.site(part), self._command(part)) for part in others]

    def _dependent(self, part: Part, prelude: Prelude, rest: deque[Part]) -> Command:
        if isinstance(part, Token):
            tag, _, code = part[1:].partition("^")
            self._values.tags.append(int(tag))
            selector = Selector(int(tag), code.lower())
            return fields.dummy_command(selector, prelude, if_present=part[0] in "dD")
        if part.data == "call":
            return self._exit(part, prelude)
        suffixes = [
            _literal(str(rest.popleft()))
            for kind in ("REPEATED", "CONDITIONAL")
            if rest and kind_of(rest[0]) == kind and not str(rest[0]).endswith("+")
        ]
        return fields.field_command(self._values.selector(part), prelude, suffixes, _indent(part))

    def _exit(self, node: Node, prelude: Prelude) -> Command:
        start = tokens(node)[0].start_pos or 0
        at = (start, start + len(name_of(node)))
        function = self._shared.exits.find(self._stretch, at, name_of(node)[1:])
        before = len(self._values.tags)
        argument = self._values.text(branches(node)[0])
        if function is None:
            return nothing
        names_fields = len(self._values.tags) > before
        indent = _indent(node)
        return flow.exit_command(function, argument, prelude, indent, names_fields=names_fields)

    def _command(self, part: Part) -> Command:
        if isinstance(part, Token):
            return self._token(part)
        readers: dict[str, Callable[[Node], Command]] = {
            "word": self._word,
            "call": self._call,
            "group": self._group,
            "choice": self._choice,
            "select": self._select,
            "loop": self._loop,
            "assignment": self._assignment,
            "link": lambda node: styling.link(*map(self._body, branches(node))),
        }
        return readers[part.data](part)

    def _body(self, format: Node) -> Command:
        return self._sequence(format.children)

    def _token(self, token: Token) -> Command:
        match token.type:
            case "LITERAL":
                return writing.literal(token[1:-1], self._stretch.site(token))
            case "ESCAPE":
                return writing.escape_sequence(token[2:-1])
            case "SLASH":
                return lambda machine: machine.new_line() if machine.page.column else None
            case "MARK":
                return self._mark(token)
            case "INCLUDE":
                return self._include(token)
            case "TABLE":
                try:
                    return styling.table(token)
                except ValueError as error:
                    self._stretch.error(token, Code.INVALID_VALUE, str(error))
            case "OPEN_LITERAL":
                self._stretch.error(token, Code.SYNTAX, f"This literal has no closing {token[0]}.")
            case "APOSTROPHE":
                at = (token.start_pos or 0) + token.index("'", 1)
                message = "This apostrophe ends the literal, and what follows it is no command."
                hint = "Enclose the literal in `grave accents`, or write \u2019 for the apostrophe."
                self._stretch.error((at, at + 1), Code.SYNTAX, message, hint)
        return nothing

    def _mark(self, token: Token) -> Command:
        if token == "#":
            return Machine.new_line
        if token == "%":
            return lambda machine: machine.page.drop_empty_lines()
        # WinISIS hands braces to RTF unchecked, so they need not nest with anything else.
        if token == "{":
            self._braces.append(token)
            return styling.rich(RichPage.open_braces)
        if self._braces:
            self._braces.pop()
        else:
            self._stretch.warn(token, Code.SYNTAX, 'This "}" has no "{".')
        return styling.rich(RichPage.close_braces)

    def _include(self, token: Token) -> Command:
        source, known = neighbours.included(self._stretch, token, token[1:]), self._shared.included
        if source is None:
            return nothing
        path = Path(source.path).resolve()
        if path not in known:
            known[path] = None
            stretch = Stretch(source, 0, len(source.text), self._stretch.compilation)
            inner = Commands(stretch, self._shared)
            known[path] = inner.whole(), sorted(set(inner._values.tags))
        if (read := known[path]) is None:
            self._stretch.error(token, Code.CYCLE, f'"{source.name}" comes to include itself.')
            return nothing
        self._values.tags += read[1]
        return read[0]

    def _word(self, node: Node) -> Command:
        name, numbers = name_of(node), bracketed_numbers(node)
        command = writing.word(name, numbers) or styling.word(name)
        if command is None and (value := self._values.word(node)):
            command = self._shown(node, value)
        if command is None:
            hint = did_you_mean(name, (symbol.name for symbol in VOCABULARY if symbol.name != name))
            message = f'There is no command "{tokens(node)[0]}".'
            self._stretch.error(tokens(node)[0], Code.UNDEFINED, message, hint)
        elif numbers and name not in _WITH_NUMBERS:
            self._stretch.error(node, Code.ARGUMENTS, f'"{name}" takes no numbers in brackets.')
        return command or nothing

    def _shown(self, node: Node, value: Value) -> Command:
        if value.sort is not str:
            sort, hint = "a condition", "It belongs after if or while."
            if value.sort is float:
                sort, hint = "a number", "f(...,1,0) gives a number as text."
            self._stretch.error(node, Code.INVALID_VALUE, f"This is {sort}, not a text.", hint)
        indent = _indent(node) if name_of(node) == "s" else (0, 0)
        return lambda machine: machine.write(value.of(machine), indent)

    def _call(self, node: Node) -> Command:
        name, arguments, values = name_of(node), arguments_of(node), self._values
        if name == "s" and len(node.children) == 2:
            return writing.enclosed(self._argument(branches(node)[0].children))
        if name == "newline":
            end = values.text(arguments[0])
            return lambda machine: setattr(machine.page, "line_end", end(machine))
        if name == "ref":
            number = values.number(arguments[0])
            return flow.reference(number, self._argument(branches(node)[-1].children))
        if name in _PARAGRAPH_CALLS:
            values.count_arguments(node, 1, 2 if name == "m" else 1)
            first, *others = map(values.number, arguments)
            if name == "m":
                return styling.margins(first, others[0] if others else lambda machine: 0)
            if name == "lw":
                return lambda machine: machine.page.set_width(int(first(machine)))
            return styling.tab(name, first)
        if value := values.call(node):
            return self._shown(node, value)
        message = f'"{name}" is not available: a format only reads its own database.'
        self._stretch.error(tokens(node)[0], Code.UNDEFINED, message)
        return nothing

    def _group(self, node: Node) -> Command:
        if self._is_in_group:
            at = (node.meta.start_pos, node.meta.start_pos + 1)
            self._stretch.error(at, Code.SYNTAX, "A repeatable group cannot stand within another.")
        outer, self._is_in_group, before = self._is_in_group, True, len(self._values.tags)
        body = self._body(branches(node)[0])
        self._is_in_group = outer
        return flow.group(body, set(self._values.tags[before:]))

    def _choice(self, node: Node) -> Command:
        test = self._values.test(node.children[0])
        bodies = [self._body(branch) for branch in branches(node) if branch.data == "format"]
        return flow.choice(test, bodies[0], bodies[1] if len(bodies) > 1 else nothing)

    def _select(self, node: Node) -> Command:
        subject, last = self._values.comparable(node.children[0]), branches(node)[-1]
        cases = [
            (self._values.like(subject, case.children[0]), self._body(branches(case)[-1]))
            for case in branches(node)
            if case.data == "case"
        ]
        return flow.select(subject.of, cases, nothing if last.data == "case" else self._body(last))

    def _loop(self, node: Node) -> Command:
        return flow.loop(self._values.test(node.children[0]), self._body(branches(node)[-1]))

    def _assignment(self, node: Node) -> Command:
        variable = tokens(node)[0]
        at = int(variable[1])
        if variable.type == "NUMBER_VARIABLE":
            number = self._values.number(node.children[1])
            return lambda machine: machine.numbers.__setitem__(at, number(machine))
        text = self._values.text(node.children[1])
        return lambda machine: machine.texts.__setitem__(at, text(machine))


def _literal(written: str) -> Literal:
    text = written.strip("+").strip()[1:-1]
    if written.startswith('"'):
        return Literal(text, at_edge=True, elsewhere=False)
    return Literal(text, at_edge="+" not in (written[0], written[-1]), elsewhere=True)


def _indent(node: Node) -> Indent:
    first, rest, *_ = *bracketed_numbers(node), 0, 0
    return first, rest


def _next_command(rest: deque[Part]) -> Token | None:
    following = next((part for part in rest if kind_of(part) != "COMMA"), None)
    return following if isinstance(following, Token) else None


def _is_dependent_literal(part: Part) -> bool:
    return kind_of(part) in ("CONDITIONAL", "REPEATED")


def _is_exit(part: Part) -> bool:
    return not isinstance(part, Token) and part.data == "call" and name_of(part).startswith("&")


def _may_depend(part: Part) -> bool:
    """Whether it is a spacing, a mode or a style, which may stand between literal and field."""
    if isinstance(part, Token):
        return part.type in ("SLASH", "MARK", "ESCAPE")
    if part.data == "word":
        name = name_of(part)
        return bool(re.fullmatch(r"m[phd][lu]|[xc][0-9]+|newline", name) or styling.word(name))
    return part.data == "call" and name_of(part) in _PARAGRAPH_CALLS
