"""Making one text of a run of cards."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import regex

from app.engine import blanks
from app.engine.programs.join.conditions import Condition, Passage
from app.engine.programs.ssub.patterns import SECONDS_A_CARD, Pattern

_WORD = regex.compile(r"[\p{L}\p{N}\p{M}]+")


def _words(text: str) -> str:
    """The words with a blank on either side of each, so that `in` finds only whole ones."""
    return " ".join(["", *_WORD.findall(blanks.plain(text).casefold()), ""])


@dataclass(slots=True)
class Joined:
    # What is left of each card.
    parts: list[str] = field(default_factory=list)
    dropped: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "\n".join(filter(None, self.parts))


@dataclass(frozen=True)
class Seam:
    drops_line: Condition
    drops_words: Sequence[Pattern]

    def join(self, texts: Sequence[str]) -> Joined:
        joined, first = Joined(), _words(texts[0])
        for at, text in enumerate(texts):
            part = "\n".join(self._kept(text, first if at else None, joined.dropped)).rstrip()
            # The first card keeps its rows, since BDEC counts them.
            joined.parts.append(regex.sub(r"\A\s*\n", "", part) if at else part)
        return joined

    def _kept(self, text: str, first: str | None, dropped: list[str]) -> Iterator[str]:
        """`first` holds the words of the first card, or is None on that card itself."""
        end, at_top = 0, True
        text_as_seen = blanks.plain(text)
        for as_read, line in zip(text.split("\n"), text_as_seen.split("\n"), strict=True):
            end += len(line) + 1
            if not line.strip():
                yield line
                continue
            rest, erased = self._without_words(line)
            passage = Passage(line)
            if first is not None:
                passage.below = text_as_seen[end:]
                passage.is_repeated = at_top and _words(rest) in first
            if self.drops_line(passage) or (erased and not _WORD.search(rest)):
                dropped.append(line.strip())
            else:
                at_top = False
                dropped += erased
                yield as_read if rest == line else rest

    def _without_words(self, line: str) -> tuple[str, list[str]]:
        erased: list[str] = []

        def erase(found: regex.Match[str]) -> str:
            if words := found[0].strip():
                erased.append(words)
            return ""

        for pattern in self.drops_words:
            line = pattern.sub(erase, line, timeout=SECONDS_A_CARD)
        return line.rstrip() if erased else line, erased
