"""Turning away a user's pattern that would fill the memory, which no timeout prevents."""

import re

_ELEMENT = r"""(?xs)
    (?P<comment> \(\?\#(?:\\.|[^)\\])*+\)? )
  | (?P<call> \(\?(?:R|[+-]?[0-9]|&|P[>&]) )
  | (?P<count> \{{(?=[0-9])0*+(?P<least>[0-9]*+)(?P<range>,[0-9]*+)?\}}[?+]? | \+[?+]? )
  | (?P<optional> (?:[*?]|\{{,[0-9]*+\}})[?+]? )
  | (?P<opener> \((?:\?[a-z-]*+:)? )
  | \[\^?\]?(?:\\.|\[:\^?\w++:\]{inner}|[^\]\\])*+\]?
  | \\[pPN]\{{[^{{}}()]*+\}} | \\. | .
"""
# Only in the `regex` package's second syntax may a set hold another.
_FLAT = re.compile(_ELEMENT.format(inner=""))
_NESTED = re.compile(_ELEMENT.format(inner=r"|\[(?:\\.|[^][\\])*+\]"))
_FREE_SPACING = re.compile(r"\(\?[A-Za-z0-9]*x")
# A long pattern may hold a repetition within a repetition, whatever the limit on counts.
_FREE_COPIES = 4


def objection(pattern: str, most_repeated: int, *, nested_sets: bool = False) -> str:
    """Why the pattern must not be compiled, or "".

    The package writes out `x{1000}` a thousand times and `x+` twice, so nesting multiplies.
    """
    if _FREE_SPACING.search(pattern):
        if "\n" in pattern.partition("#")[2].rstrip():
            return "With (?x), a pattern can have a comment only at its end."
        pattern = "".join(pattern.split())
    most = most_repeated + _FREE_COPIES * len(pattern)
    sizes, last = [0], 0
    for element in (_NESTED if nested_sets or "V1" in pattern else _FLAT).finditer(pattern):
        kind = element.lastgroup
        if kind == "call":
            return "A pattern cannot call itself or its groups."
        if kind == "opener":
            sizes.append(1)
        elif element[0] == ")" and len(sizes) > 1:
            last = sizes.pop()
            sizes[-1] += last
        elif kind == "count":
            repeated = last * _copies(element)
            sizes[-1] += repeated - last
            last = repeated
        elif kind is None:
            last = 1
            sizes[-1] += 1
        if sizes[-1] > most:
            break
    if sum(sizes) > most:
        return f"This pattern repeats too much: it asks for more than {most_repeated:,} characters."
    return ""


def _copies(count: re.Match[str]) -> int:
    if count["least"] is None:
        return 2
    least = int(count["least"][:12] or 0)
    return least + 1 if count["range"] or least != 1 else 1
