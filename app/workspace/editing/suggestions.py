"""The names at a place in a control file: what one means, and how one might go on."""

import re
from collections.abc import Iterable

from pygments.token import Comment, String

from app.engine import registry
from app.engine.language import highlighting
from app.engine.language.compilation import Symbol
from app.workspace.editing.analysis import Insight

_QUOTES = '"“”„'
_BEFORE_A_FILE = {
    "dec": "",
    "grammar": r"(?:\w+\s*=)?",
    "fform": "include|values",
    "fform-library": "include|values",
}


def word_at(line: str, offset: int) -> str:
    words = re.finditer(r"\w+", line)
    return next((word[0] for word in words if word.start() <= offset <= word.end()), "")


def symbol_at(insight: Insight, line: str, number: int, offset: int) -> Symbol | None:
    """What stands at an offset in `line`, which is the file's line `number`."""
    language = registry.LANGUAGES.get(insight.language)
    if language is None or highlighting.is_prose(language):
        return None
    for mention in insight.mentions:
        span = mention.span
        if span.line == number and 0 <= offset - (span.column - 1) <= span.end - span.start:
            return mention.symbol
    kinds = [kind for start, _, kind in highlighting.stretches(language, line) if start <= offset]
    if not kinds or kinds[-1] in (Comment, String):
        return None
    word, is_wildcard = word_at(line, offset), kinds[-1] is String.Escape
    known = [
        symbol
        for symbol in (*insight.symbols, *language.vocabulary)
        if (symbol.kind == "wildcard") == is_wildcard and symbol.name.casefold() == word.casefold()
    ]

    def fit(symbol: Symbol) -> tuple[bool, bool]:
        return symbol.name == word, bool(symbol.span and symbol.span.line == number)

    return max(known, key=fit, default=None)


def completions(insight: Insight, before: str) -> tuple[str, list[Symbol]]:
    """The beginning of a name with which `before` ends, and the names that begin so."""
    language = registry.LANGUAGES.get(insight.language)
    if language is None or highlighting.is_prose(language):
        return "", []
    # A letter more is still within a string only if that string is open.
    tokens = list(highlighting.stretches(language, before + "x"))
    start, _, kind = tokens[-1]
    typed = re.split(r"\W", before)[-1]
    offered: Iterable[Symbol]
    if kind is Comment:
        offered = []
    elif kind is String and before.endswith("${" + typed):
        offered = [symbol for symbol in language.vocabulary if symbol.kind == "wildcard"]
    elif kind is String and before[start : start + 1] in tuple(_QUOTES):
        typed, offered = before[start + 1 :], _in_string(insight, before[:start])
    elif kind is String:
        offered = []
    else:
        words = [symbol for symbol in language.vocabulary if symbol.kind != "wildcard"]
        offered = [*insight.symbols, *words, *(insight.fields if before[:1] == "[" else ())]
    fitting: dict[str, Symbol] = {}
    for symbol in offered:
        if symbol.name.casefold().startswith(typed.casefold()):
            fitting.setdefault(symbol.name, symbol)
    return typed, sorted(fitting.values(), key=lambda symbol: symbol.name.casefold())


def _in_string(insight: Insight, before: str) -> Iterable[Symbol]:
    """Fields as the first thing in brackets, and files where a string begins an entry."""
    if insight.language.startswith("fform") and before.rstrip().endswith(("[", "(")):
        return insight.fields
    if re.fullmatch(_BEFORE_A_FILE.get(insight.language, "(?!)"), before.strip()):
        return [Symbol(name, "file") for name in insight.neighbours]
    return []
