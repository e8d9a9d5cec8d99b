"""Field definitions: what the fields of a MARC format are called, and what they may hold."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace
from functools import cache, lru_cache
from typing import Any, Literal, cast

from lark import Token

from app import resources
from app.engine import textfile
from app.engine.codes import Code
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Node, Source
from app.engine.language.syntax import Syntax
from app.engine.marc.record import is_control_tag

FILE_NAME = "unimarc.def"

_SYNTAX = Syntax(
    r"""
    start: (extends | field | subfield | indicators | like | excludes | broken | _NL)*
    extends: "extends" NAME _NL
    field: "field" NUMBER STRING option* _NL
    subfield: CODE STRING option* _NL
    indicators: "indicators" STRING STRING _NL
    like: "like" NUMBER _NL
    excludes: "excludes" NUMBER+ _NL
    option: NAME NUMBER?
    broken: ERROR _NL
    CODE: /\$[0-9A-Za-z]/
    NUMBER: /[0-9]+/
    """,
    {"CODE": 'a subfield code such as "$a"'},
    lines=True,
)
_OPTIONS = ("mandatory", "repeatable", "length")
_KEYWORDS = {
    "extends": "Begins with the definitions that come with the workbench: extends unimarc",
    "field": 'Begins a field, with its tag and name: field 205 "Edition" repeatable',
    "indicators": 'What each indicator may be, with "#" for a blank: indicators "01" "#"',
    "like": "Takes the indicators and subfields of an earlier field: like 700",
    "excludes": "Names the fields that cannot stand in a record with this one: excludes 710 720",
    "mandatory": "A record must have this field, or a field this subfield.",
    "repeatable": "It may occur more than once.",
    "length": "It is coded data of exactly this many characters: length 36",
}


@dataclass(frozen=True, slots=True)
class Element:
    """What fields and subfields have in common."""

    name: str
    mandatory: bool = False
    repeatable: bool = False
    # Of coded data; 0 for any length.
    length: int = 0


@dataclass(frozen=True, slots=True)
class FieldDefinition(Element):
    # The characters that each indicator may be.
    indicators: tuple[str, str] = (" ", " ")
    subfields: Mapping[str, Element] = field(default_factory=dict)
    excludes: frozenset[str] = frozenset()
    # Where the project's own file defines it; 0 for a field that comes with the workbench.
    line: int = field(default=0, compare=False)


Definitions = Mapping[str, FieldDefinition]


class _Reader:
    def __init__(self, source: Source, compilation: Compilation) -> None:
        self._source, self._compilation = source, compilation
        self._originals: Definitions = {}
        self._fields: dict[str, FieldDefinition] = {}
        self._symbols: dict[str, Symbol] = {}
        self._exclusions: list[tuple[str, Token]] = []
        self._tag = ""
        # What the lines of the present field have stated so far.
        self._stated: set[str] = set()

    def read(self, lines: Sequence[Node]) -> Definitions:
        for line in lines:
            tokens = [child for child in line.children if isinstance(child, Token)]
            if line.data == "field":
                self._begin(line, *tokens)
            elif line.data == "extends":
                self._extend(tokens[0], is_first=line is lines[0])
            elif line.data == "broken":
                # It may have begun a field, and then what follows is not stated twice.
                self._stated.clear()
            elif self._tag:
                self._add(line, tokens)
            elif not self._compilation.has_errors:
                self._error(tokens[0], 'A line that begins with "field" must come before this.')
        for tag, other in self._exclusions:
            if other == tag:
                self._error(other, "A field cannot exclude itself.")
            elif self._is_known(other):
                for one, two in ((tag, str(other)), (str(other), tag)):
                    self._change(one, excludes=self._fields[one].excludes | {two})
        return self._fields

    def _extend(self, name: Token, *, is_first: bool) -> None:
        if name != "unimarc":
            self._compilation.undefined(self._source, name, "format", name, ["unimarc"])
        elif not is_first:
            self._error(name, '"extends" must be the first line.')
        else:
            self._originals = originals(self._compilation)
            self._fields.update(self._originals)

    def _error(self, at: Token, message: str, code: Code = Code.INVALID_VALUE) -> None:
        self._compilation.error(self._source, at, code, message)

    def _change(self, tag: str, **changes: Any) -> None:
        self._fields[tag] = replace(self._fields[tag], **changes)

    def _is_known(self, tag: Token, where: str = "in this file") -> bool:
        if tag in self._symbols:
            self._compilation.mention(self._source, tag, self._symbols[tag])
        elif tag not in self._fields:
            self._error(tag, f"There is no field {tag} {where}.", Code.UNDEFINED)
        return tag in self._fields

    def _begin(self, line: Node, tag: Token, name: Token) -> None:
        if len(tag) != 3 or tag == "000":
            self._error(tag, "A tag has three digits, from 001 to 999.")
        elif tag in self._symbols:
            self._error(tag, f"Field {tag} is defined twice.", Code.DUPLICATE)
        self._tag, self._stated = str(tag), set()
        own = self._element(line, name)
        if own.length and not is_control_tag(tag):
            self._error(tag, "This field has subfields, so the length belongs to one of them.")
        # An exclusion holds both ways, so it outlasts the replacing of one of its fields.
        excludes = self._originals[tag].excludes if tag in self._originals else frozenset()
        self._fields[self._tag] = replace(
            FieldDefinition(*astuple(own)), excludes=excludes, line=self._source.span(tag).line
        )
        symbol = self._compilation.define(self._source, tag, "tag", self._tag, own.name)
        self._symbols[self._tag] = symbol

    def _add(self, line: Node, tokens: list[Token]) -> None:
        tag, first = self._tag, tokens[0]
        if line.data == "excludes":
            self._exclusions += [(tag, other) for other in tokens]
            return
        what = str(first if line.data == "subfield" else line.data)
        if is_control_tag(tag):
            self._error(
                first, f"Field {tag} is a control field: it has no indicators or subfields."
            )
        elif what in self._stated:
            self._error(first, f'Field {tag} has "{what}" twice.', Code.DUPLICATE)
        elif line.data == "subfield":
            own = {first[1]: self._element(line, tokens[1])}
            self._change(tag, subfields={**self._fields[tag].subfields, **own})
        elif line.data == "indicators":
            self._change(tag, indicators=tuple(map(self._indicator, tokens)))
        elif self._stated:
            self._error(first, '"like" must come before the indicators and subfields.')
        elif first == tag and tag not in self._originals:
            self._error(first, "A field cannot be like itself.")
        elif self._is_known(first, "above this line"):
            model = (self._originals if first == tag else self._fields)[first]
            self._change(tag, indicators=model.indicators, subfields=model.subfields)
        self._stated.add(what)

    def _indicator(self, token: Token) -> str:
        values = strings.unquoted(token)
        if not re.fullmatch("[0-9A-Za-z#| ]+", values):
            self._error(token, 'An indicator is a digit, a letter, "|", or "#" for a blank.')
        return values.replace("#", " ")

    def _element(self, line: Node, name: Token) -> Element:
        given, length = set(), 0
        for option in line.find_data("option"):
            word, *number = cast(list[Token], option.children)
            given.add(str(word))
            if word not in _OPTIONS:
                self._compilation.undefined(self._source, word, "property", word, _OPTIONS)
            elif word != "length":
                if number:
                    self._error(number[0], f'"{word}" takes no number.')
            elif number and len(number[0]) <= 4 and int(number[0]):
                length = int(number[0])
            else:
                self._error(word, '"length" needs a number from 1 to 9999.')
        text = strings.literal(name, self._source, self._compilation)
        return Element(text, "mandatory" in given, "repeatable" in given, length)


def translate(source: Source, compilation: Compilation) -> Definitions | None:
    tree = _SYNTAX.parse(source, compilation)
    return _Reader(source, compilation).read(cast(list[Node], tree.children)) if tree else None


def originals(compilation: Compilation) -> Definitions:
    """The definitions that come with the workbench."""
    return _originals(compilation.files.read(str(resources.FOLDER / FILE_NAME)))


@cache
def shipped(dialect: Literal["unimarc", "marc21"]) -> Definitions:
    """The workbench's definitions of either format, for records that belong to no project."""
    return _originals((resources.FOLDER / f"{dialect}.def").read_bytes())


@lru_cache(maxsize=1)
def _originals(data: bytes) -> Definitions:
    fields = LANGUAGE.compile(Source(FILE_NAME, textfile.decode(data)))
    return {tag: replace(definition, line=0) for tag, definition in fields.items()}


LANGUAGE: Language[Definitions] = Language(
    "definitions",
    "Field definitions",
    translate,
    tuple(Symbol(word, "keyword", help) for word, help in _KEYWORDS.items()),
    (".def",),
)
