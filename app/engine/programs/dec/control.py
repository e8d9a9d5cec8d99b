"""DEC's control file, and the stage that it describes."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import cast

import regex
from lark import Token

from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Node, Source
from app.engine.language.syntax import Syntax
from app.engine.programs.dec import settings
from app.engine.programs.dec.grammar import Grammar
from app.engine.programs.dec.grammar_file import Library
from app.engine.programs.dec.recovery import Reading, read
from app.engine.programs.dec.rules import Constant, Doubt, Rule
from app.engine.stages import CardStage
from app.engine.trace import TEXT, Trace

_SYNTAX = Syntax(
    """
    start: field? (entry | setting | broken)*
    setting: NAME "=" (NAME | STRING | NUMBER) "."
    NUMBER: /[0-9]+/
    field: "[" NAME "]"
    entry: STRING ":" any? "."
    broken: ERROR "."
    ?any: all ("or"i all)*
    ?all: term ("and"i term)*
    ?term: STRING | "(" any ")" | "not"i term -> negation
    """
)
# Stands for `Card.id`, which has no place in the text.
_ID = -2

Condition = Callable[[str], object]


@dataclass(frozen=True)
class Decomposer(CardStage):
    # The field to decompose, in small letters.
    field: str
    choices: tuple[tuple[Condition, Grammar], ...]
    default: Grammar
    recovery: settings.Settings = dataclasses.field(default_factory=settings.Settings)

    def process(self, card: Card, trace: Trace | None = None) -> None:
        if card.is_blank:
            return
        for parent, value in self._values(card):
            reading = self.read(value)
            card.grammar = reading.grammar.name
            card.problems += reading.problems
            fields, text, is_plain = card.fields, reading.text, not reading.respellings
            for mark, start, end in reading.marks:
                if isinstance(mark, Rule):
                    if trace:
                        trace.derived(len(card.fields), parent, [reading.origin(start, end)])
                    fields.append(
                        (mark.field, text[start:end] if is_plain else reading.value(start, end))
                    )
                elif isinstance(mark, Constant):
                    card.fields.append((mark.field, mark.value))
                elif isinstance(mark, Doubt):
                    reason = mark.reason
                    doubt = Problem(Code.DOUBT, reason, Weight.DOUBT, reason, mark.file, mark.line)
                    if doubt not in card.problems:
                        card.problems.append(doubt)
            for start, end in reading.unread:
                if trace:
                    trace.derived(len(card.fields), parent, [(start, end)])
                card.fields.append((self.recovery.unread, value[start:end]))

    def warm_up(self) -> None:
        self.default.warm_up()

    @cached_property
    def grammars(self) -> tuple[Grammar, ...]:
        """Those that an entry can choose, the default first."""
        return self.default, *(grammar for _, grammar in self.choices)

    def read(self, value: str) -> Reading:
        return read(value, self.choose(value), self.grammars, self.recovery)

    def choose(self, value: str) -> Grammar:
        for holds, grammar in self.choices:
            if holds(value):
                return grammar
        return self.default

    def _values(self, card: Card) -> list[tuple[int, str]]:
        """The values to decompose, each with the number by which a trace knows it."""
        if self.field == "text":
            return [(TEXT, card.text)]
        if self.field == "id":
            return [(_ID, card.id)]
        numbered = enumerate(card.fields)
        return [(at, value) for at, (name, value) in numbered if name.casefold() == self.field]


def translate(source: Source, compilation: Compilation) -> Decomposer | None:
    tree = _SYNTAX.parse(source, compilation)
    if tree is None:
        return None
    library = Library(compilation)
    field, is_whole = "text", True
    reader = settings.Reader(source, compilation, lambda name: _grammar(name, source, library))
    choices = []
    defaults: list[Grammar | None] = []
    for node in cast(list[Node], tree.children):
        first = cast(Token, node.children[0])
        if node.data == "field":
            compilation.reads_field(source, first, str(first))
            field = first.casefold()
        elif node.data == "setting":
            reader.read(first, cast(Token, node.children[1]))
        elif node.data == "broken":
            is_whole = False
        elif node.children[1:]:
            condition = _condition(node.children[1], source, compilation)
            if grammar := _grammar(first, source, library):
                choices.append((condition, grammar))
        else:
            if defaults:
                message = "There is a default grammar already."
                hint = "Only one entry may have nothing after its colon."
                compilation.error(source, first, Code.DUPLICATE, message, hint)
            defaults.append(_grammar(first, source, library))
    if is_whole and not defaults:
        hint = 'Add an entry with nothing after its colon, as in: "book.syn" : .'
        compilation.error(source, tree, Code.SYNTAX, "There is no default grammar.", hint)
    default = next(iter(defaults), None)
    compilation.sets_field(source, reader.given.get("Unread", (0, 0)), reader.settings.unread)
    return Decomposer(field, tuple(choices), default, reader.settings) if default else None


def _grammar(name: Token, source: Source, library: Library) -> Grammar | None:
    compilation, written = library.compilation, strings.unquoted(name)
    found = compilation.load(source, name, written, "grammar", Code.OPEN_RULES)
    if found is None:
        return None
    grammar = library.grammar(found)
    if not grammar.start and not compilation.has_errors:
        message = f'"{written}" has no rule of its own, and includes none named "Card".'
        compilation.error(source, name, Code.EMPTY_DEFINITION, message)
    return grammar


def _condition(node: Node | Token, source: Source, compilation: Compilation) -> Condition:
    if isinstance(node, Token):
        return regex.compile(strings.pattern(node, source, compilation, sets=True)).search
    parts = [_condition(child, source, compilation) for child in node.children]
    if node.data == "negation":
        return lambda text: not parts[0](text)
    combine = any if node.data == "any" else all
    return lambda text: combine(part(text) for part in parts)


LANGUAGE = Language(
    "dec",
    "DEC control file",
    translate,
    (
        Symbol("and", "keyword", "Holds if both sides hold."),
        Symbol("or", "keyword", "Holds if either side holds."),
        Symbol("not", "keyword", "Holds if what follows does not."),
        *settings.VOCABULARY,
        *strings.VOCABULARY,
    ),
)
