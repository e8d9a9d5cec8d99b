"""Pygments lexers, made from each language's vocabulary.

No token runs over a line end, so an editor can colour just the lines that it shows.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from pygments.lexer import Lexer, RegexLexer, bygroups
from pygments.token import (
    Comment,
    Keyword,
    Name,
    Number,
    Operator,
    String,
    Text,
    _TokenType,
    string_to_tokentype,
)

from app.engine.language.compilation import Language

Kind = _TokenType
_Rule = tuple[Any, ...]

# As syntax.py reads them; a string that is still being typed runs to the end of its line.
_STRING = r'"[^"\n]*"|[“”„](?:(?!"\s*//)[^“”\n])*[“”]|["“”„][^"“”\n]*["“”]|["“”„][^\n]*'
_ESCAPE = re.compile(r"(\$\{[^${}]*\})")
_STORED_FIELD = bygroups(Name.Attribute, Text, Operator)  # type: ignore[no-untyped-call]
_WORD_KINDS = {"keyword": Keyword, "function": Name.Builtin, "variable": Name.Builtin}
# In a dictionary quotes and slashes are part of an entry.
_PLAIN_LINES = [(r"^[^\S\n]*//.*", Comment), (r".+|\n", Text)]
_OWN_RULES: dict[str, list[_Rule]] = {"dictionary": _PLAIN_LINES}
# Elsewhere a word may differ from a keyword by its letter case alone, and be a name.
_CASE_MATTERS = ("fform", "fform-library", "grammar")


@cache
def lexer_for(language: Language[object]) -> Lexer:
    rules: list[_Rule] = [(found, string_to_tokentype(kind)) for found, kind in language.spellings]
    rules += _OWN_RULES.get(language.name) or _usual_rules(language)
    lexer: Lexer = type("FacitLexer", (RegexLexer,), {"tokens": {"root": rules}})()
    return lexer


def stretches(language: Language[object], line: str) -> Iterator[tuple[int, int, Kind]]:
    """The start, end and kind of each token. `get_tokens` would alter the line ends."""
    for start, kind, text in lexer_for(language).get_tokens_unprocessed(line):
        yield start, start + len(text), kind


def is_prose(language: Language[object]) -> bool:
    """Whether brackets and words are just text in it."""
    return _OWN_RULES.get(language.name) is _PLAIN_LINES


def _usual_rules(language: Language[object]) -> list[_Rule]:
    fold = str if language.name in _CASE_MATTERS else str.casefold
    words = {
        fold(symbol.name): _WORD_KINDS[symbol.kind]
        for symbol in language.vocabulary
        if symbol.kind in _WORD_KINDS
    }

    def word(lexer: Lexer, match: re.Match[str]) -> Iterator[tuple[int, Kind, str]]:
        yield match.start(), words.get(fold(match[0]), Name), match[0]

    if language.has_columns:
        return [
            (rf"^[^\S\n]*{re.escape(language.comment)}.*", Comment),
            (r'(?<!\S)(?:"(?:[^"\n]|"")*"?|[“„][^“”\n]*[“”]?)', String),
            (r"^\[.*\]", Keyword.Namespace),
            (r"\\?\$\S", Name.Attribute),
            (r"[^\W\d]\w*", word),
            (r"\d+", Number),
            (r"\s+", Text),
            (r".", Operator),
        ]
    return [
        (re.escape(language.comment) + ".*", Comment),
        (_STRING, _string),
        (r"^\[[\w, ]+\](?=[^\S\n]*(?://|$))", Keyword.Namespace),
        (r"^([^\W\d]\w*)( *)(:)(?!=)", _STORED_FIELD),
        (r"[^\W\d]\w*", word),
        (r"&[0-9A-Fa-f]+|\d+", Number),
        (r"\s+", Text),
        (r".", Operator),
    ]


def _string(lexer: Lexer, match: re.Match[str]) -> Iterator[tuple[int, Kind, str]]:
    at = match.start()
    for number, piece in enumerate(_ESCAPE.split(match[0])):
        if piece:
            yield at, String.Escape if number % 2 else String, piece
        at += len(piece)
