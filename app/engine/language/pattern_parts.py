"""The parts of a regular expression, for the common share of the `regex` package's syntax."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

import regex

_MEMBERS = r"(?:\\.|[^][\\])"
_TOKEN = r"""(?xs)
    (?P<character> {set} | \\[pP]\{{[^}}]*\}} | \\U[0-9a-fA-F]{{8}} | \\u[0-9a-fA-F]{{4}}
                 | \\[dDsSwWnt] | \\[^0-9A-Za-z] | [^\\[(){{|*+?^$] )
  | (?P<place> \\[AZbB] | [$^] )
  | (?P<opener> \((?![?*]) | \(\?(?:[:|>=!] | <[=!] | -?[is]: | P?<\w+>) )
  | (?P<repeat> (?:[*+?] | \{{[0-9]{{1,5}}(?:,[0-9]{{0,5}})?\}}) [?+]? )
  | (?P<caseless> \A\(\?i\) )
  | (?P<end> [|)] | \Z )
  | (?P<unknown> . )
"""
# Only in the package's second syntax may a set hold another.
_FLAT = re.compile(_TOKEN.format(set=rf"\[\^?+{_MEMBERS}+\]"))
_NESTED = re.compile(_TOKEN.format(set=rf"\[\^?+(?:{_MEMBERS}|\[\^?+{_MEMBERS}+\])+\]"))
_KNOWN_FLAGS = regex.V0 | regex.V1 | regex.U | regex.M | regex.I | regex.F
_COUNTS = {"*": (0, inf), "+": (1, inf), "?": (0, 1)}
_LONGEST, _DEEPEST = 5_000, 20


@dataclass(frozen=True, slots=True)
class Character:
    """Matches one character. But where case is ignored, "ß" and "ss" match each other."""

    written: str
    caseless: bool


@dataclass(frozen=True, slots=True)
class Group:
    # As it is written, such as "(?=".
    opener: str
    alternatives: list[list["Part"]]


@dataclass(frozen=True, slots=True)
class Repetition:
    part: "Part"
    least: int
    most: float
    possessive: bool


Part = Character | Group | Repetition


class _UnknownError(Exception):
    pass


def parts_of(pattern: regex.Pattern[str]) -> Group | None:
    """None if the pattern uses anything rare. Places, such as `^`, become empty groups."""
    if pattern.flags & ~_KNOWN_FLAGS or len(pattern.pattern) > _LONGEST:
        return None
    tokens = (_NESTED if pattern.flags & regex.V1 else _FLAT).finditer(pattern.pattern)
    try:
        return _group("(", tokens, bool(pattern.flags & regex.I), 0)
    except _UnknownError:
        return None


def _group(opener: str, tokens: Iterator[re.Match[str]], caseless: bool, depth: int) -> Group:
    alternatives: list[list[Part]] = [[]]
    for token in tokens:
        kind, text, parts = token.lastgroup, token[0], alternatives[-1]
        if kind == "character":
            parts.append(Character(text, caseless))
        elif kind == "place":
            parts.append(Group("(", [[]]))
        elif kind == "opener" and depth < _DEEPEST:
            inside = {"(?i:": True, "(?-i:": False}.get(text, caseless)
            parts.append(_group(text, tokens, inside, depth + 1))
        elif kind == "repeat" and parts and not isinstance(parts[-1], Repetition):
            parts.append(_repetition(parts.pop(), text))
        elif kind == "caseless":
            caseless = True
        elif text == "|":
            alternatives.append([])
        elif kind == "end":
            break
        else:
            raise _UnknownError
    return Group(opener, alternatives)


def _repetition(part: Part, written: str) -> Repetition:
    possessive = written[1:].endswith("+")
    if written[0] in _COUNTS:
        return Repetition(part, *_COUNTS[written[0]], possessive)
    counts = written.strip("{}?+").split(",")
    return Repetition(part, int(counts[0]), float(counts[-1] or inf), possessive)
