"""The front end of BDEC's control files."""

from collections.abc import Callable
from typing import cast

import regex
from lark import Token

from app.engine import limits
from app.engine.codes import Code
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.foresight import Foresight
from app.engine.language.source import Node, Source
from app.engine.language.syntax import Syntax
from app.engine.programs.bdec import expressions
from app.engine.programs.bdec.expressions import Expression
from app.engine.programs.bdec.layout import PROPERTIES, Cursor, without_accents
from app.engine.programs.bdec.rules import Rule, WordTaker
from app.engine.programs.ssub import patterns

_SYNTAX = Syntax(
    r"""
    start: (rule | broken)*
    rule: "[" NAME "]" disjunction?
    broken: ERROR

    ?disjunction: conjunction ("or"i conjunction)*
    ?conjunction: negated ("and"i negated)*
    ?negated: comparison | "not"i negated -> negation
    ?comparison: ranged | ranged COMPARISON ranged -> binary
    ?ranged: sum | sum "between"i sum "and"i sum -> between
    ?sum: product | sum (PLUS | MINUS) product -> binary
    ?product: factor | product (STAR | SLASH) factor -> binary
    ?factor: NUMBER "%"? -> number
        | NAME -> property
        | NAME "(" STRING? ")" -> call
        | "-" factor -> negative
        | "(" disjunction ")"

    COMPARISON: /<=|<>|>=|!=|[<=>]/
    NUMBER: /[0-9]+(\.[0-9]+)?/
    PLUS: "+"
    MINUS: "-"
    STAR: "*"
    SLASH: "/"
    """,
    {"COMPARISON": "a comparison"},
)
_COMBINERS: dict[str, Callable[..., Expression]] = {
    "disjunction": expressions.disjunction,
    "conjunction": expressions.conjunction,
    "negation": expressions.negation,
    "between": expressions.between,
    "negative": lambda operand: expressions.binary(operand, "*", expressions.number(-1)),
}
_TESTS = {
    "contains": 'contains("x") holds when the word contains the string.',
    "like": 'like("[A-F]${Digit}") holds when the whole word fits the string.',
    "matches": 'matches("${Digit}+") holds when the whole word fits the regular expression.',
    "rowcontains": 'rowcontains("x") holds when the word\'s row contains the string.',
}
_KEYWORDS = {
    "and": "Holds when both sides hold.",
    "or": "Holds when at least one side holds.",
    "not": "Holds when what follows does not.",
    "between": "x between a and b holds when x is at least a and at most b.",
}
_NAMES = {
    **{name: Symbol(name, "variable", found.help) for name, found in PROPERTIES.items()},
    **{name: Symbol(name, "function", help) for name, help in _TESTS.items()},
}
# Stands in for an expression with an error, so that checking can go on.
_UNKNOWN = Expression(lambda _: 0)


class _Checker:
    def __init__(self, source: Source, compilation: Compilation) -> None:
        self._source = source
        self._compilation = compilation
        self._lines: dict[str, int] = {}

    def _error(self, at: Token | Node, code: Code, message: str, hint: str = "") -> Expression:
        self._compilation.error(self._source, at, code, message, hint)
        return _UNKNOWN

    def rules(self, nodes: list[Node]) -> list[Rule]:
        rules = []
        for node, following in zip(nodes, [*nodes[1:], None], strict=False):
            if node.data != "rule":
                continue
            name = cast(Token, node.children[0])
            field = self._field(name)
            if node.children[1:]:
                condition = self._expression(cast(Node, node.children[1]), 0)
                line = self._source.span(name).line
                rules.append(
                    Rule(field, line, condition.value, condition.row_test, condition.last_row)
                )
            elif following is None or following.data != "broken":
                self._error(name, Code.EMPTY_DEFINITION, f'"{name}" has no condition.')
        return rules

    def _field(self, name: Token) -> str | None:
        key = name.casefold()
        if key == "text":
            return None
        if key == "id":
            self._error(name, Code.INVALID_VALUE, "A card's ID cannot be changed.")
        elif key in self._lines:
            message = f'"{name}" already has a rule, on line {self._lines[key]}.'
            self._error(name, Code.DUPLICATE, message, 'Join the two conditions with "or".')
        else:
            self._lines[key] = self._source.span(name).line
            self._compilation.define(self._source, name, "field", str(name))
            self._compilation.sets_field(self._source, name, str(name))
        return str(name)

    def _expression(self, node: Node, depth: int) -> Expression:
        if depth > limits.NESTING:
            return self._error(node, Code.LIMIT, "This condition is nested too deeply.")
        tokens = [child for child in node.children if isinstance(child, Token)]
        if node.data == "number":
            return expressions.number(float(tokens[0]))
        if node.data in ("property", "call"):
            return self._named(*tokens)
        operands = [
            self._expression(child, depth + 1)
            for child in node.children
            if not isinstance(child, Token)
        ]
        if node.data != "binary":
            return _COMBINERS[node.data](*operands)
        if tokens[0] == "/" and operands[1].constant == 0:
            return self._error(node, Code.INVALID_VALUE, "This divides by zero.")
        return expressions.binary(operands[0], str(tokens[0]), operands[1])

    def _named(self, token: Token, string: Token | None = None) -> Expression:
        name = token.casefold()
        if name not in _NAMES:
            kind = "test" if string else "property"
            self._compilation.undefined(self._source, token, kind, token, _NAMES)
            return _UNKNOWN
        self._compilation.mention(self._source, token, _NAMES[name])
        if string is None:
            if name in PROPERTIES:
                return expressions.named(name)
            return self._error(token, Code.ARGUMENTS, f'"{token}" needs a string.', _TESTS[name])
        if name == "length":
            text = strings.literal(string, self._source, self._compilation)
            return expressions.number(len(without_accents(text)))
        if name in PROPERTIES:
            return self._error(string, Code.ARGUMENTS, f'"{token}" takes no string.')
        return self._test(name, string)

    def _test(self, name: str, string: Token) -> Expression:
        if name == "matches":
            pattern = patterns.read_pattern(string, self._source, self._compilation)
            if pattern is None:
                return _UNKNOWN
            quick = Foresight(pattern).quick_match

            def matches(at: Cursor) -> bool:
                timeout = at.budget.seconds(len(at.word) < quick)
                return pattern.fullmatch(at.word, timeout=timeout) is not None

            return Expression(matches)
        written = strings.pattern(string, self._source, self._compilation, sets=name == "like")
        if name == "like":
            fits = regex.compile(written).fullmatch
            return Expression(lambda at: fits(at.word) is not None)
        find = regex.compile(written + r"(?!\p{M})").search
        if name == "contains":
            return Expression(
                lambda at: find(at.word) is not None, needs=lambda at: find(at.line) is not None
            )
        return Expression(lambda at: find(at.line) is not None, of_row=True)


def translate(source: Source, compilation: Compilation) -> WordTaker | None:
    tree = _SYNTAX.parse(source, compilation)
    if tree is None:
        return None
    rules = _Checker(source, compilation).rules(cast(list[Node], tree.children))
    return WordTaker(source.name, rules)


LANGUAGE = Language(
    "bdec",
    "BDEC rules",
    translate,
    (
        *(Symbol(name, "keyword", help) for name, help in _KEYWORDS.items()),
        *_NAMES.values(),
        *strings.VOCABULARY,
    ),
)
