"""The text of a control file, and places in it."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Self

from lark import Token, Tree

from app.engine import textfile
from app.engine.diagnostics import Span

Node = Tree[Token]
# A token, a subtree, or the offsets of a start and an end.
Place = Token | Node | tuple[int, int]


@dataclass(frozen=True)
class Source:
    path: str
    text: str
    # How its bytes were read. None for a text that was typed.
    encoding: textfile.Encoding | None = None

    @classmethod
    def decoded(cls, path: str, data: bytes) -> Self:
        encoding = textfile.detect(data)
        return cls(path, textfile.decode(data, encoding), encoding)

    @property
    def name(self) -> str:
        return Path(self.path).name

    @cached_property
    def _line_starts(self) -> list[int]:
        starts = [0]
        for line in self.text.split("\n")[:-1]:
            starts.append(starts[-1] + len(line) + 1)
        return starts

    def span(self, place: Place) -> Span:
        if isinstance(place, Token):
            start, end = place.start_pos or 0, place.end_pos or 0
        elif isinstance(place, Tree):
            start, end = (0, 0) if place.meta.empty else (place.meta.start_pos, place.meta.end_pos)
        else:
            start, end = place
        line = bisect_right(self._line_starts, start)
        return Span(start, end, line, start - self._line_starts[line - 1] + 1)
