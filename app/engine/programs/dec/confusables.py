"""The table of characters that OCR mistakes for each other."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import cast

from lark import Token

from app.engine.codes import Code
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Node, Source
from app.engine.language.syntax import Syntax

_SYNTAX = Syntax(
    r"""
    start: (pair | broken)*
    pair: STRING ARROW STRING NUMBER "."
    broken: ERROR "."
    ARROW: "->" | "<->"
    NUMBER: /[0-9]+/
    """,
    {"ARROW": '"->" or "<->"', "NUMBER": "a cost"},
)
MOST_COST = 1000


class Confusables:
    def __init__(self, costs: Mapping[tuple[str, str], int]) -> None:
        # By what was read and what was meant. Either may be "".
        self.costs = costs
        self._by_initial: dict[str, list[tuple[str, str, int]]] = defaultdict(list)
        for (read, meant), cost in costs.items():
            self._by_initial[read[:1]].append((read, meant, cost))

    def at(self, text: str, start: int) -> list[tuple[str, str, int]]:
        """What was read, what may have been meant and the cost, for the text from `start` on."""
        pairs = self._by_initial.get(text[start], []) if start < len(text) else []
        return [pair for pair in pairs if text.startswith(pair[0], start)]

    @property
    def missing(self) -> dict[str, int]:
        return {meant: cost for _, meant, cost in self._by_initial.get("", [])}


def cost(number: Token, source: Source, compilation: Compilation, least: int = 0) -> int:
    # Python refuses to read a number of thousands of digits.
    if len(number) < 10 and least <= int(number) <= MOST_COST:
        return int(number)
    message = f"A cost is a whole number from {least} to {MOST_COST}."
    compilation.error(source, number, Code.LIMIT, message)
    return least


def _plain(string: Token, source: Source, compilation: Compilation) -> str:
    atoms = strings.atoms(string, source, compilation)
    if not all(isinstance(atom, str) for atom in atoms):
        message = "A wildcard cannot stand in this table."
        compilation.error(
            source, string, Code.SYNTAX, message, "Write an entry for each character."
        )
    return "".join(atom if isinstance(atom, str) else atom.name for atom in atoms)


def translate(source: Source, compilation: Compilation) -> Confusables:
    tree = _SYNTAX.parse(source, compilation)
    costs: dict[tuple[str, str], int] = {}
    for node in cast(list[Node], tree.children) if tree else ():
        if node.data == "broken":
            continue
        left, arrow, right, number = cast(list[Token], node.children)
        pair = _plain(left, source, compilation), _plain(right, source, compilation)
        pairs = [pair, pair[::-1]] if arrow == "<->" else [pair]
        if pair[0] == pair[1]:
            compilation.error(source, node, Code.SYNTAX, "Both sides of this entry are the same.")
        elif any(each in costs for each in pairs):
            compilation.error(source, node, Code.DUPLICATE, "This pair has a cost already.")
        costs.update(dict.fromkeys(pairs, cost(number, source, compilation, least=1)))
    return Confusables(costs)


LANGUAGE = Language(
    "confusables",
    "Confusable characters",
    translate,
    (
        Symbol("->", "keyword", "What stands on the left may be a misreading of the right."),
        Symbol("<->", "keyword", "Either side may be a misreading of the other."),
    ),
    (".cnf",),
)


@cache
def built_in() -> Confusables:
    starter = files("app") / "resources" / "starters" / "confusables.txt"
    return LANGUAGE.compile(Source(starter.name, starter.read_text(encoding="utf-8")))
