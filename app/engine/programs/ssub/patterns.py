"""Regular expressions as control files write them, and the new strings that use their groups."""

import time
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

import regex
from lark import Token

from app.engine.codes import Code
from app.engine.language import pattern_size, strings
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source

Pattern = regex.Pattern[str]


class Group(NamedTuple):
    number: int
    recase: Callable[[str], str]

    def text(self, match: regex.Match[str]) -> str:
        return self.recase(match[self.number] or "")


# Text to write, and groups to copy.
Replacement = tuple[str | Group, ...]

SECONDS_A_CARD = 2.0
_MOST_UNTIMED = 100
TOO_SLOW = (
    "The pattern takes too long on this card. "
    "A repetition inside another, as in (x+)+, is the usual cause."
)
_MOST_REPEATED = 10_000

_ESCAPE = r"\$\{[^${}]*\}?"
_PATTERN_PIECE = regex.compile(
    rf"{_ESCAPE}|\\[pPN]\{{[^}}]*\}}|\\.|\[:\^?[a-z]+:\]|\{{[0-9]+(?:,[0-9]*)?\}}|.", regex.DOTALL
)
_REPLACEMENT_PIECE = regex.compile(
    rf"{_ESCAPE}|\\(?P<way>g|upper|lower|capital)<(?P<name>[^<>]*)>|\\.?|.", regex.DOTALL
)
_WRITTEN = {r"\n": "\n", r"\t": "\t", "\\\\": "\\"}
# An apostrophe ends "O'" and "d'", but not "Queen's".
_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{M}\p{N}]*+(?:['\u2019][sS]\b)?")


def _capitalised(text: str) -> str:
    return _WORD.sub(lambda word: word[0].capitalize(), text)


_CASES: dict[str, Callable[[str], str]] = {
    "upper": str.upper,
    "lower": str.lower,
    "capital": _capitalised,
}


class Budget:
    """The time that patterns have left on one card."""

    __slots__ = ("_deadline", "_quick_runs")

    def __init__(self) -> None:
        self._deadline: float | None = None
        self._quick_runs = 0

    def seconds(self, is_quick: bool = False) -> float | None:
        """A timeout. A few runs that are sure to be quick get none, as the clock is dear."""
        if is_quick and self._quick_runs < _MOST_UNTIMED:
            self._quick_runs += 1
            return None
        # Processor time, so that a busy or sleeping computer fails no card.
        now = time.process_time()
        if self._deadline is None:
            self._deadline = now + SECONDS_A_CARD
        elif now >= self._deadline:
            raise TimeoutError
        return self._deadline - now


def build(expression: str, *, word: bool = False, caseless: bool = False) -> Pattern:
    if word:
        expression = rf"(?<![\p{{L}}\p{{N}}\p{{M}}])(?:{expression})(?![\p{{L}}\p{{N}}\p{{M}}])"
    flags = regex.VERSION1 | regex.MULTILINE | (regex.IGNORECASE if caseless else 0)
    return regex.compile(expression, flags)


def of_atom(atom: strings.Atom) -> str:
    if isinstance(atom, str):
        return regex.escape(atom)
    # ${UpCase} means a capital in a caseless string too.
    return f"(?-i:{atom.pattern})"


def read_pattern(
    token: Token,
    source: Source,
    compilation: Compilation,
    *,
    word: bool = False,
    caseless: bool = False,
) -> Pattern | None:
    """The pattern in a string; None, and an error, if it is not one."""
    expression = "".join(_pattern_pieces(token, source, compilation))
    if objection := pattern_size.objection(expression, _MOST_REPEATED, nested_sets=True):
        compilation.error(source, token, Code.LIMIT, objection)
        return None
    try:
        # Alone first: inside the brackets that `word` adds, "a)(b" would pass.
        if not build(expression).flags & regex.REVERSE:
            return build(expression, word=word, caseless=caseless)
        cause = "it cannot search backwards"
    except regex.error as error:
        # Its position counts in the translated pattern, and would mislead.
        cause = str(error).partition(" at position")[0]
    # The package has no error of its own for some odd flags and numbers.
    except (ValueError, KeyError, OverflowError, RuntimeError):
        cause = "it has a flag or a number that cannot be used"
    hint = "To match one of ( ) [ { . * + ? itself, put \\ before it."
    compilation.error(source, token, Code.SYNTAX, f"This pattern cannot be read: {cause}.", hint)
    return None


def _pattern_pieces(token: Token, source: Source, compilation: Compilation) -> Iterator[str]:
    """The pattern in the package's syntax. A whole `[set]` is one piece."""
    members = ""
    for found in _PATTERN_PIECE.finditer(strings.unquoted(token)):
        piece = found[0]
        if piece.startswith("${"):
            for atom in _escaped(found, token, source, compilation):
                if members:
                    members += f"\\U{ord(atom):08x}" if isinstance(atom, str) else atom.members
                else:
                    yield f"\\U{ord(atom):08x}" if isinstance(atom, str) else of_atom(atom)
        elif not members:
            if piece == "[":
                members = piece
            else:
                yield piece
        elif piece == "]" and members not in ("[", "[^"):
            yield members + piece
            members = ""
        else:
            # Nested sets are on for the wildcards' sake; the user's own signs stay plain.
            special = piece in ("[", "]", "|", "&", "~") or piece == members[-1] == "-"
            members += "\\" + piece if special else piece
    yield members


def read_replacement(
    token: Token, pattern: Pattern, source: Source, compilation: Compilation
) -> Replacement:
    parts: list[str | Group] = []
    for found in _REPLACEMENT_PIECE.finditer(strings.unquoted(token)):
        piece = found[0]
        if piece.startswith("${"):
            parts.append(strings.literal(_as_string(found, token), source, compilation))
        elif piece in _WRITTEN or not piece.startswith("\\"):
            parts.append(_WRITTEN.get(piece, piece))
        else:
            number = _group(found, token, pattern, source, compilation)
            parts.append(Group(number, _CASES.get(found["way"], str)))
    merged: list[str | Group] = []
    for is_text, run in groupby(parts, lambda part: isinstance(part, str)):
        alike = list(run)
        merged += ["".join(map(str, alike))] if is_text else alike
    return tuple(merged)


def _group(
    found: regex.Match[str],
    token: Token,
    pattern: Pattern,
    source: Source,
    compilation: Compilation,
) -> int:
    written, offset = found[0], (token.start_pos or 0) + 1
    at = (offset + found.start(), offset + found.end())
    name = found["name"] if found["way"] else written[1:]
    if regex.fullmatch("[0-9]{1,4}", name):
        if int(name) <= pattern.groups:
            return int(name)
        hint = "Put round brackets about each part that you want to keep."
        compilation.error(source, at, Code.UNDEFINED, f"The pattern has no group {name}.", hint)
    elif not found["way"]:
        hint = r"Write \1 or \upper<1> for a group, or \\ for a backslash."
        compilation.error(source, at, Code.SYNTAX, f'"{written}" means nothing here.', hint)
    elif name in pattern.groupindex:
        return pattern.groupindex[name]
    else:
        compilation.undefined(source, at, "group", name, pattern.groupindex)
    return 0


def _escaped(
    found: regex.Match[str], token: Token, source: Source, compilation: Compilation
) -> list[strings.Atom]:
    return strings.atoms(_as_string(found, token), source, compilation)


def _as_string(found: regex.Match[str], token: Token) -> Token:
    """A piece of a string as a string of its own, in the same place of the file."""
    start = (token.start_pos or 0) + found.start()
    return Token("STRING", f'"{found[0]}"', start_pos=start, end_pos=start + len(found[0]) + 2)
