"""Texts that remember which field each character came from. Only a traced card makes them."""

from collections.abc import Callable, Iterable, Iterator
from difflib import SequenceMatcher
from functools import wraps
from itertools import groupby
from typing import Self, SupportsIndex

from app.engine.trace import TEXT, Written

# An origin is kept as one character, so that origins are cut and joined just as their text is.
_NOWHERE = "\0"
_OFFSET = 1 - TEXT
# Aligning two texts takes time in proportion to the product of their lengths.
_LARGEST_ALIGNMENT = 4_000_000


class Marked(str):
    origins: str

    def __new__(cls, text: str, origins: str) -> Self:
        marked = super().__new__(cls, text)
        marked.origins = origins
        return marked

    def __getitem__(self, key: SupportsIndex | slice) -> str:
        return Marked(super().__getitem__(key), self.origins[key])

    def __add__(self, other: str) -> str:
        return glue((self, other))

    def __radd__(self, other: str) -> str:
        return glue((other, self))

    def __mul__(self, times: SupportsIndex) -> str:
        return Marked(super().__mul__(times), self.origins * times)

    def strip(self, chars: str | None = None) -> str:
        start = len(self) - len(self.lstrip(chars))
        return self[start : len(self.rstrip(chars))]

    def split(self, sep: str | None = None, maxsplit: SupportsIndex = -1) -> list[str]:
        return located(self, super().split(sep, maxsplit), len(sep or ""))


def from_field(text: str, field: int) -> Marked:
    return Marked(text, chr(field + _OFFSET) * len(text))


def glue(pieces: Iterable[str]) -> str:
    """Join texts, with their origins."""
    texts = list(pieces)
    return Marked("".join(texts), "".join(map(_origins, texts)))


def located(text: str, pieces: Iterable[str], gap: int = 0) -> list[str]:
    """Pieces that stand in `text` in this order, with the origins that they have there."""
    found, done = [], 0
    for piece in pieces:
        start = text.index(piece, done)
        found.append(text[start : start + len(piece)])
        done = start + len(piece) + gap
    return found


def stretches(output: str) -> Iterator[Written]:
    start = 0
    for origin, run in groupby(_origins(output)):
        end = start + sum(1 for _ in run)
        if origin != _NOWHERE:
            yield Written(start, end, ord(origin) - _OFFSET)
        start = end


def following(function: Callable[..., object]) -> Callable[..., object]:
    """The function, changed to pass the origins of its arguments on to the text that it gives.

    One that only cuts and joins does so of itself. For the others, the texts are aligned.
    """

    @wraps(function)
    def traced(*arguments: object) -> object:
        result = function(*arguments)
        if type(result) is not str:
            return result
        return carried(glue(text for text in arguments if isinstance(text, Marked)), result)

    return traced


def carried(source: str, result: str, *, whole: bool = False) -> str:
    """`result`, with the origins of the characters of `source` from which it was made.

    `whole` says that nothing was added at its ends.
    """
    source = source.strip()
    origins = _origins(source)
    if not result or not origins.strip(_NOWHERE):
        return result
    if (start := source.find(result)) >= 0:
        return source[start : start + len(result)]
    if (start := result.rfind(source)) >= 0:
        return glue((result[:start], source, result[start + len(source) :]))
    if len(source) == len(result) and source.casefold() == result.casefold():
        return Marked(result, origins)
    if len(source) * len(result) > _LARGEST_ALIGNMENT:
        return Marked(result, origins[0] * len(result)) if len(set(origins)) == 1 else result
    return Marked(result, "".join(_aligned(str(source), origins, result, whole=whole)))


def _aligned(source: str, origins: str, result: str, *, whole: bool) -> Iterator[str]:
    changes = SequenceMatcher(None, source, result, autojunk=False).get_opcodes()
    for change, start, end, new_start, new_end in changes:
        if change == "equal":
            yield origins[start:end]
        elif change == "replace":
            origin, length = origins[start], new_end - new_start
            # At the ends, what is longer than the text that it replaces is the function's own.
            at_an_end = start == 0 or end == len(source)
            own = max(length - (end - start), 0) if at_an_end and not whole else 0
            pieces = (_NOWHERE * own, origin * (length - own))
            yield from pieces if start == 0 else reversed(pieces)
        else:
            inside = 0 < start < len(origins) and origins[start - 1] == origins[start]
            yield (origins[start] if inside else _NOWHERE) * (new_end - new_start)


def _origins(text: str) -> str:
    return text.origins if isinstance(text, Marked) else _NOWHERE * len(text)
