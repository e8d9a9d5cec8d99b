"""Reading and checking grammar files, with the files that they include."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Generic, TypeVar, cast

import regex
from lark import Token

from app.engine import limits
from app.engine.codes import Code
from app.engine.diagnostics import did_you_mean
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Node, Place, Source
from app.engine.language.syntax import Syntax
from app.engine.programs.dec import elements
from app.engine.programs.dec.dictionary import Dictionary
from app.engine.programs.dec.grammar import Grammar
from app.engine.programs.dec.outline import Outline
from app.engine.programs.dec.rules import Lookup, Reference, Rule

# Whether `name (...)` is a built-in element depends on the rules, so `elements` decides that.
_SYNTAX = Syntax(
    """
    start: (heading | definition | include | broken)*
    heading: "[" NAME "]"
    include: STRING "."
    definition: head choice? "." | head ERROR "."
    broken: ERROR "."
    head: (NAME ":")? NAME "="
    ?choice: sequence ("|" sequence)*
    sequence: (NAME | STRING | NUMBER | group | option | repeat | head)+
    group: "(" (choice ("," choice)*)? ")"
    option: "[" choice "]"
    repeat: "{" choice "}"
    NUMBER: /[0-9]+/
    """,
    # A number can stand only in `cost(...)`, so a message does not offer one.
    {"NUMBER": ""},
)
_START = "Card"
_SECTIONS = {
    "rules": "rule",
    "rule": "rule",
    "dictionaries": "dictionary",
    "dictionary": "dictionary",
    "include": "include",
    "includes": "include",
}
_FORMS = {
    "rule": "Under [Rules], an entry has the form: Name = ... .",
    "dictionary": 'Under [Dictionaries], an entry has the form: Name = "file.tbl" .',
    "include": 'Under [Include], an entry has the form: "file.syn" .',
}
# What a broken entry may have swallowed.
_DEFINED = regex.compile(r"\b(\w+)\s*=")
_HEADING = regex.compile(rf"(?im)^[ \t]*\[ *({'|'.join(_SECTIONS)}) *\]")

Value = TypeVar("Value")


@dataclass(frozen=True, eq=False)
class _Definition(Generic[Value]):
    value: Value
    symbol: Symbol
    file: "_File"


@dataclass(eq=False)
class _File:
    source: Source
    # By name: its own definitions, and then those that it includes and does not replace.
    rules: dict[str, _Definition[Rule]] = field(default_factory=dict)
    dictionaries: dict[str, _Definition[Dictionary]] = field(default_factory=dict)
    # All that it includes, directly or not.
    included: set["_File"] = field(default_factory=set)
    # Names that a broken entry may have been meant to define.
    swallowed: set[str] = field(default_factory=set)
    # Whether a file that should have supplied names could not be read.
    is_incomplete: bool = False


class Library:
    """The grammars and dictionaries of one compilation. Each file is read once."""

    def __init__(self, compilation: Compilation) -> None:
        self.compilation = compilation
        self._files: dict[str, _File] = {}
        self._grammars: dict[_File, Grammar] = {}
        self._dictionaries: dict[str, Dictionary] = {}
        self._being_read: dict[str, Source] = {}

    def grammar(self, source: Source) -> Grammar:
        """It must not be matched if the compilation has errors."""
        return self._grammars[self._file(source)]

    def include(self, source: Source, name: Token) -> _File | None:
        found = self.compilation.load(
            source, name, strings.unquoted(name), "grammar", Code.OPEN_RULES
        )
        if found and (key := _identity(found)) in self._being_read:
            circle = list(self._being_read.values())[list(self._being_read).index(key) :]
            names = " → ".join(each.name for each in [*circle, found])
            message = f"These files include each other in a circle: {names}."
            self.compilation.error(source, name, Code.CYCLE, message)
            return None
        return self._file(found) if found else None

    def dictionary(self, source: Source, name: Token) -> Dictionary:
        written, limit = strings.unquoted(name), limits.DICTIONARY_BYTES
        found = self.compilation.load(source, name, written, "dictionary", Code.OPEN_RULES, limit)
        if found is None:
            return Dictionary("")
        return self._dictionaries.setdefault(_identity(found), Dictionary(found.text))

    def _file(self, source: Source) -> _File:
        key = _identity(source)
        if key not in self._files:
            file = _File(source)
            self._being_read[key] = source
            self._grammars[file] = _Checker(self, file).check()
            del self._being_read[key]
            self._files[key] = file
        return self._files[key]


def _identity(source: Source) -> str:
    return os.path.normcase(os.path.abspath(source.path))  # noqa: PTH100 - the disk is not asked


class _Checker:
    def __init__(self, library: Library, file: _File) -> None:
        self.library = library
        self.compilation = library.compilation
        self.file = file
        self.source = file.source

    def check(self) -> Grammar:
        file, reported = self.file, len(self.compilation.diagnostics)
        entries = list(self._entries())
        includes = [self._include(node) for kind, node in entries if kind == "include"]
        found = [(token, each) for token, each in includes if each]
        names = {_name(node) for kind, node in entries if kind == "rule"} | file.swallowed
        reader = elements.Reader(
            self.source, self.compilation, names.union(*(each.rules for _, each in found))
        )
        own = [self._rule(node, reader) for kind, node in entries if kind == "rule"]
        for kind, node in entries:
            if kind == "dictionary":
                self._dictionary(node)
        self._inherit(file.rules, [(token, each.rules) for token, each in found])
        self._inherit(file.dictionaries, [(token, each.dictionaries) for token, each in found])
        for rule in own:
            self._check_names(rule)
        outline = Outline({name: each.value for name, each in file.rules.items()})
        self._check_left_recursion(outline)
        is_sound = not any(each.is_error for each in self.compilation.diagnostics[reported:])
        if is_sound and _START in names and _START in file.rules:
            self._check_use(outline)
        start = _START if _START in file.rules else next((rule.name for rule in own), "")
        dictionaries = {name: each.value for name, each in file.dictionaries.items()}
        return Grammar(self.source.name, outline, dictionaries, start)

    def _error(self, at: Place, code: Code, message: str, hint: str = "") -> None:
        self.compilation.error(self.source, at, code, message, hint)

    def _entries(self) -> Iterator[tuple[str, Node]]:
        """Each entry that has the form of its section, with the kind of that section."""
        tree = _SYNTAX.parse(self.source, self.compilation)
        self.file.is_incomplete = tree is None
        if tree and all(cast(Node, node).data == "heading" for node in tree.children):
            self._error(tree, Code.EMPTY_DEFINITION, "This file has no rules.", _FORMS["rule"])
        section: str | None = None
        done = 0
        for node in cast(list[Node], tree.children) if tree else ():
            start, done = done, self.source.span(node).end
            if node.data == "heading":
                section = self._heading(cast(Token, node.children[0]))
            elif self._is_broken(node):
                if node.data == "definition" and section in ("rule", "dictionary"):
                    yield section, Node("definition", node.children[:1])
                self.file.is_incomplete |= section == "include"
                self.file.swallowed.update(_DEFINED.findall(self.source.text, start, done))
                for name in _HEADING.findall(self.source.text, start, done):
                    section = _SECTIONS[name.lower()]
            elif not section:
                if section is None:
                    hint = "Put [Rules], [Dictionaries] or [Include] above it."
                    self._error(node, Code.SYNTAX, "This entry is in no section.", hint)
                self.file.is_incomplete, section = True, ""
            elif self._fits(node, section):
                yield section, node

    def _heading(self, name: Token) -> str:
        if name.lower() not in _SECTIONS:
            hint = did_you_mean(name, ["Rules", "Dictionaries", "Include"])
            self._error(name, Code.SYNTAX, f"There is no section [{name}].", hint)
        return _SECTIONS.get(name.lower(), "")

    def _is_broken(self, entry: Node) -> bool:
        if entry.data == "include":
            return False
        last = entry.children[-1]
        if isinstance(last, Token):
            return True
        heads = [each for each in entry.find_data("head") if each is not entry.children[0]]
        for head in heads:
            message = "The entry before this one has no full stop at its end."
            self._error(head, Code.SYNTAX, message)
        return bool(heads)

    def _fits(self, entry: Node, section: str) -> bool:
        fits = (entry.data == "include") == (section == "include")
        if fits and section == "dictionary":
            head, *body = cast(list[Node], entry.children)
            kinds = [getattr(child, "type", "") for each in body for child in each.children]
            fits = len(head.children) == 1 and kinds == ["STRING"]
        if not fits:
            self._error(entry, Code.SYNTAX, "This entry does not fit its section.", _FORMS[section])
            self.file.is_incomplete = True
        elif section == "rule" and len(entry.children) == 1:
            name = _name(entry)
            self._error(name, Code.EMPTY_DEFINITION, f'The rule "{name}" is empty.')
        return fits

    def _include(self, entry: Node) -> tuple[Token, _File | None]:
        name = cast(Token, entry.children[0])
        other = self.library.include(self.source, name)
        self.file.is_incomplete |= other is None or other.is_incomplete
        if other:
            self.file.included |= {other, *other.included}
            self.file.swallowed |= other.swallowed
        return name, other

    def _rule(self, entry: Node, reader: elements.Reader) -> Rule:
        head, *body = cast(list[Node], entry.children)
        *stores, name = cast(list[Token], head.children)
        for token in stores:
            reader.sets_field(token)
        expression = reader.read(body[0]) if body else elements.BROKEN
        rule = Rule(str(name), "".join(stores), expression, self.source, self.source.span(name))
        help = f"Stores the field {rule.field}." if rule.field else ""
        self._define(self.file.rules, name, "rule", rule, help)
        return rule

    def _dictionary(self, entry: Node) -> None:
        dictionary, help = Dictionary(""), ""
        for body in cast(list[Node], entry.children[1:]):
            file_name = cast(Token, body.children[0])
            dictionary = self.library.dictionary(self.source, file_name)
            help = f"The entries of {file_name}."
        self._define(self.file.dictionaries, _name(entry), "dictionary", dictionary, help)

    def _define(
        self, known: dict[str, _Definition[Value]], name: Token, kind: str, value: Value, help: str
    ) -> None:
        if name in known and (span := known[name].symbol.span):
            message = f'There is a {kind} named "{name}" already, on line {span.line}.'
            self._error(name, Code.DUPLICATE, message)
        else:
            symbol = self.compilation.define(self.source, name, kind, str(name), help)
            known[str(name)] = _Definition(value, symbol, self.file)

    def _inherit(
        self,
        known: dict[str, _Definition[Value]],
        includes: list[tuple[Token, dict[str, _Definition[Value]]]],
    ) -> None:
        offers: dict[str, dict[_Definition[Value], Token]] = {}
        for token, definitions in includes:
            for name, definition in definitions.items():
                if name not in known:
                    offers.setdefault(name, {}).setdefault(definition, token)
        for name, offered in offers.items():
            standing = [a for a in offered if not any(a.file in b.file.included for b in offered)]
            known[name] = first = standing[0]
            for other in standing[1:]:
                files = f"{first.file.source.name} and {other.file.source.name}"
                message = f'Both {files} have a {first.symbol.kind} named "{name}".'
                hint = "Rename one of them, or define it in this file to replace both."
                self._error(offered[other], Code.DUPLICATE, message, hint)

    def _check_names(self, rule: Rule) -> None:
        file = self.file
        for each in rule.body.walk():
            if not isinstance(each, Reference | Lookup):
                continue
            known = file.rules if isinstance(each, Reference) else file.dictionaries
            if each.name in known:
                self.compilation.mention(self.source, each.token, known[each.name].symbol)
            elif not file.is_incomplete and each.name not in file.swallowed:
                self._undefined(each)

    def _undefined(self, use: Reference | Lookup) -> None:
        name, file = use.name, self.file
        if isinstance(use, Lookup):
            self.compilation.undefined(
                self.source, use.token, "dictionary", name, file.dictionaries
            )
            return
        if name in file.dictionaries:
            hint = f"To match an entry of that dictionary, write dictlookup({name})."
        else:
            hint = did_you_mean(name, [*file.rules, *(f"{each}()" for each in elements.SYMBOLS)])
        self._error(use.token, Code.UNDEFINED, f'There is no rule named "{name}".', hint)

    def _check_left_recursion(self, outline: Outline) -> None:
        for rule, reference in outline.left_recursion():
            through = "" if rule.name == reference.name else f', through "{rule.name}",'
            message = f'"{reference.name}" uses itself{through} before it has matched a character.'
            hint = 'Use a repetition instead, as in: List = Item { "," Item } .'
            self.compilation.error(rule.source, reference.token, Code.CYCLE, message, hint)

    def _check_use(self, outline: Outline) -> None:
        rules = set(outline.used_by(_START))
        bodies = (outline.rules[name].body for name in rules)
        looked_up = {e.name for body in bodies for e in body.walk() if isinstance(e, Lookup)}
        for known, used in ((self.file.rules, rules), (self.file.dictionaries, looked_up)):
            for name, each in known.items():
                if each.file is self.file and name not in used and (span := each.symbol.span):
                    message = f'The {each.symbol.kind} "{name}" is not used.'
                    self.compilation.warn(self.source, (span.start, span.end), Code.UNUSED, message)


def _name(definition: Node) -> Token:
    return cast(Token, cast(Node, definition.children[0]).children[-1])


def translate(source: Source, compilation: Compilation) -> Grammar:
    return Library(compilation).grammar(source)


LANGUAGE = Language(
    "grammar",
    "Grammar",
    translate,
    (
        Symbol("Rules", "keyword", _FORMS["rule"]),
        Symbol("Dictionaries", "keyword", _FORMS["dictionary"]),
        Symbol("Include", "keyword", _FORMS["include"]),
        *elements.SYMBOLS.values(),
        *strings.VOCABULARY,
    ),
    (".syn",),
)
