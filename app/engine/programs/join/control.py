"""JOIN's control file."""

from dataclasses import dataclass
from typing import cast

import regex
from lark import Token

from app.engine import paths
from app.engine.codes import Code
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Node, Source
from app.engine.language.syntax import Syntax
from app.engine.programs.join import conditions
from app.engine.programs.join.conditions import Condition
from app.engine.programs.join.joiner import Joiner
from app.engine.programs.join.seam import Seam
from app.engine.programs.ssub import patterns

_SYNTAX = Syntax(
    """
    start: (section | entry | broken)*
    section: "[" NAME "]"
    entry: any "."
    broken: ERROR "."
    ?any: all ("or"i all)*
    ?all: term ("and"i term)*
    ?term: string | "(" any ")" | "not"i term -> negation | "above"i term -> above
         | "announced"i -> announced | "repeated"i -> repeated
    string: (CASELESS | WORD | PATTERN)* STRING
    CASELESS: "caseless"i
    WORD: "word"i
    PATTERN: "pattern"i
    """
)
_SECTIONS = {
    "Announces": "The cards that say that another follows.",
    "Continues": "The cards that continue the card before.",
    "Doubt": "The continuation cards that are joined, but need a look.",
    "DropLines": "The lines that are left out in joining.",
    "DropWords": "The strings that are left out in joining; the rest of their line stays.",
}
_BY_KEY = {name.casefold(): name for name in _SECTIONS}
_ALLOWED_IN = {
    "announced": ("Continues", "Doubt"),
    "repeated": ("DropLines",),
    "above": ("DropLines",),
}


@dataclass(frozen=True)
class _Reader:
    source: Source
    compilation: Compilation

    def joiner(self, tree: Node) -> Joiner:
        found: dict[str, list[Condition]] = {name: [] for name in _SECTIONS}
        words: list[patterns.Pattern] = []
        section = None
        for node in cast(list[Node], tree.children):
            if node.data == "section":
                section = self._section(cast(Token, node.children[0]))
            elif node.data == "entry":
                body = cast(Node, node.children[0])
                if section is None:
                    hint = "Put a line such as [Continues] above it."
                    self._error(node, "This entry stands in no section.", hint)
                elif section == "DropWords" and body.data != "string":
                    hint = "End each string with a full stop."
                    self._error(body, "An entry of [DropWords] is one string.", hint)
                elif section == "DropWords":
                    words.append(self._pattern(body))
                elif section:
                    found[section].append(self._condition(body, section))
        holds = {name: conditions.any_of(entries) for name, entries in found.items()}
        seam, file = Seam(holds["DropLines"], words), paths.last_part(self.source.path)
        return Joiner(holds["Announces"], holds["Continues"], holds["Doubt"], seam, file)

    def _section(self, name: Token) -> str:
        if name.casefold() not in _BY_KEY:
            self.compilation.undefined(self.source, name, "section", name, _SECTIONS)
        return _BY_KEY.get(name.casefold(), "")

    def _condition(self, node: Node, section: str) -> Condition:
        if node.data == "string":
            return conditions.holding(self._pattern(node))
        if section not in (allowed := _ALLOWED_IN.get(node.data, (section,))):
            places = " and ".join(f"[{name}]" for name in allowed)
            self._error(node, f'"{node.data}" has a meaning only in {places}.')
        parts = [self._condition(cast(Node, child), section) for child in node.children]
        match node.data:
            case "announced":
                return conditions.announced
            case "repeated":
                return conditions.repeated
            case "above":
                return conditions.above(parts[0])
            case "negation":
                return conditions.negation(parts[0])
            case "any":
                return conditions.any_of(parts)
        return conditions.all_of(parts)

    def _pattern(self, node: Node) -> patterns.Pattern:
        *before, string = cast(list[Token], node.children)
        given = {token.type for token in before}
        word, caseless = "WORD" in given, "CASELESS" in given
        if not strings.unquoted(string):
            message = "This string is empty, so every card would fit it."
            self.compilation.error(self.source, string, Code.EMPTY_DEFINITION, message)
        if "PATTERN" not in given:
            expression = strings.pattern(string, self.source, self.compilation, sets=True)
            return patterns.build(expression, word=word, caseless=caseless)
        read = patterns.read_pattern(
            string, self.source, self.compilation, word=word, caseless=caseless
        )
        return read or regex.compile("(?!)")

    def _error(self, node: Node, message: str, hint: str = "") -> None:
        self.compilation.error(self.source, node, Code.SYNTAX, message, hint)


def translate(source: Source, compilation: Compilation) -> Joiner | None:
    tree = _SYNTAX.parse(source, compilation)
    return None if tree is None else _Reader(source, compilation).joiner(tree)


_KEYWORDS = _SECTIONS | {
    "and": "Holds if both sides hold.",
    "or": "Holds if either side holds.",
    "not": "Holds if what follows does not.",
    "announced": "Holds if the card before announces a continuation.",
    "repeated": "Holds for a line at the top of a continuation card that the first card has too.",
    "above": "Holds for a line of a continuation card if what follows is found further down.",
    "caseless": "Capitals and small letters count as the same in the string.",
    "word": "The string counts only where no letter or digit stands directly before or after it.",
    "pattern": "The string is a regular expression, as in SSUB.",
}

LANGUAGE = Language(
    "join",
    "JOIN control file",
    translate,
    (*(Symbol(name, "keyword", help) for name, help in _KEYWORDS.items()), *strings.VOCABULARY),
)
