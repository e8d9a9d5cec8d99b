"""Telling from a card's layout where its paragraphs end."""

from dataclasses import dataclass, field
from functools import cached_property

import regex
from msgspec import Struct

from app.engine import alarm
from app.engine.programs.ssub import patterns
from app.engine.programs.tidy.phrases import Gaps
from app.engine.programs.tidy.sheet import Change, Instruction, Sheet
from app.engine.programs.tidy.words import JoinWords

# No card is narrower. Beyond the widest, lines were not broken to fit a card at all.
_NARROWEST, _WIDEST = 30, 120
# Typists stop short of the margin, so a line that ends in mid-sentence counts as full sooner.
_RAGGED = 0.8
# OCR and earlier corrections make the longest line a little longer than it was typed.
_SLACK = 2
_CLOSING = '.!?)]"”»'
# What stands this far to the right of the text is a note in the margin.
_FAR = " " * 4
# Named groups, flags and the like would act on the other hints in one pattern with them.
_OWN_WAYS = regex.compile(r"\(\*|\(\?(?![:|>=!]|<[=!]|-?[is]:)|\\[GKg]")


class _Line(Struct, gc=False):
    # Without blanks at its ends; `start` is where that begins in the card's text.
    words: str
    start: int
    indent: int
    below_empty_line: bool


@dataclass(frozen=True)
class Hint:
    goes_on: bool
    line_ends: Gaps


@dataclass(frozen=True)
class JoinParagraphs(Instruction):
    words: JoinWords
    hints: list[Hint] = field(default_factory=list)

    def apply(self, sheet: Sheet) -> None:
        lines = _lines(sheet.text)
        seams = self.words.seams(sheet)
        known = self._known(lines, seams, sheet)
        changes: list[Change] = []
        done = 0
        for line, goes_on in zip(lines, _by_layout(lines, known), strict=True):
            joint = " " if goes_on else "\n" if done else ""
            changes.append(seams.get(line.start) or (done, line.start, joint))
            done = line.start + len(line.words)
        sheet.change([*changes, (done, len(sheet.text), "")])

    def _known(
        self, lines: list[_Line], seams: dict[int, Change], sheet: Sheet
    ) -> list[bool | None]:
        """For each line, whether it goes on from the one above; None where only layout can tell."""
        bare = "\n".join([line.words for line in lines])
        hinted = self._hinted(bare, sheet.budget)
        known: list[bool | None] = []
        at = -1
        for line in lines:
            known.append(line.start in seams or (not line.below_empty_line and hinted.get(at)))
            at += len(line.words) + 1
        return known

    def _hinted(self, text: str, budget: patterns.Budget) -> dict[int, bool]:
        """What the first hint that fits says, by the place of the line end."""
        if self._all_hints is None:
            return {
                at: hint.goes_on
                for hint in reversed(self.hints)
                for at in hint.line_ends.find(text, budget)
            }
        pattern, timed = self._all_hints
        found = alarm.matches(pattern, text, budget.seconds() if timed else None)
        return {match.start(): len(match[0]) > 1 for match in found}

    @cached_property
    def _all_hints(self) -> tuple[patterns.Pattern, bool] | None:
        """One pattern for them, and whether it needs a timeout.

        Where the paragraph goes on, it also takes the line's first character.
        """
        gaps = [hint.line_ends for hint in self.hints]
        if not gaps or not all(
            each.in_one and not _OWN_WAYS.search(each.condition) for each in gaps
        ):
            return None
        choices = [hint.line_ends.condition + "." * hint.goes_on for hint in self.hints]
        return patterns.build(f"\n(?|{'|'.join(choices)})"), any(each.timed for each in gaps)


def _lines(text: str) -> list[_Line]:
    lines, start, below_empty_line = [], 0, True
    for line in text.split("\n"):
        if words := line.strip():
            indent = line.index(words[0])
            lines.append(_Line(words, start + indent, indent, below_empty_line))
        below_empty_line = not words
        start += len(line) + 1
    return lines


def _by_layout(lines: list[_Line], known: list[bool | None]) -> list[bool]:
    if None not in known:
        return list(map(bool, known))
    width = max([line.indent + len(line.words.partition(_FAR)[0]) for line in lines])
    width = max(width, _NARROWEST)
    indention = _Indention()
    open_questions = []
    for number, (line, goes_on) in enumerate(zip(lines, known, strict=True)):
        if goes_on is not None:
            indention.learn(line.indent, goes_on)
            continue
        above = lines[number - 1]
        closed = above.words[-1] in _CLOSING
        needed = above.indent + len(above.words) + 1 + len(line.words.partition(" ")[0])
        full = width <= _WIDEST and needed > (width - _SLACK if closed else width * _RAGGED)
        if full != closed:
            indention.suspect(line.indent, full)
        open_questions.append((number, full, closed))
    verdicts = list(map(bool, known))
    for number, full, closed in open_questions:
        told = indention.tells(lines[number].indent, closed)
        verdicts[number] = full if told is None else told
    return verdicts


class _Indention:
    """What one card shows about the columns in which paragraphs begin and go on."""

    __slots__ = ("_begins", "_goes_on", "_votes")

    def __init__(self) -> None:
        self._votes: dict[int, int] = {}
        self._goes_on: set[int] = set()
        self._begins: set[int] = set()

    def learn(self, indent: int, goes_on: bool) -> None:
        (self._goes_on if goes_on else self._begins).add(indent)
        self._votes[indent] = self._votes.get(indent, 0) + (2 if goes_on else -2)

    def suspect(self, indent: int, goes_on: bool) -> None:
        self._votes[indent] = self._votes.get(indent, 0) + (1 if goes_on else -1)

    def tells(self, indent: int, after_sentence: bool) -> bool | None:
        # OCR is often a column out.
        near = left, _, right = indent - 1, indent, indent + 1
        votes = self._votes
        score = votes.get(left, 0) + votes.get(indent, 0) + votes.get(right, 0)
        if score > 0:
            return True if self._begins.isdisjoint(near) else None
        if not self._goes_on.isdisjoint(near):
            return None
        if any(count > 0 and column not in near for column, count in votes.items()):
            return False
        return False if score < 0 and after_sentence and min(votes) < left else None
