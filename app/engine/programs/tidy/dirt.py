"""What the scanner saw and the cataloguer never wrote. It gives way to blanks."""

from dataclasses import dataclass, field

import regex

from app.engine.programs.tidy.phrases import Phrases
from app.engine.programs.tidy.sheet import Instruction, Sheet


def _set_apart(what: str) -> regex.Pattern[str]:
    return regex.compile(rf"(?m)(?:^ *+|(?<! ) {{3,}}+)\K(?:{what})(?= *+$|   )")


_SIGN = r"[\p{P}\p{S}]"
_SPECK = _set_apart(
    rf"{_SIGN}{{1,2}}(?: {{1,2}}{_SIGN}{{1,2}}){{0,3}}"
    rf"|{_SIGN}\p{{Ll}}|\p{{Ll}}(?![.,;:)\]]){_SIGN}?"
)
_GOES_ON = regex.compile(r"""(?<=\S *\n *)[-\u2013\u2014.,;:/=&+?!)\]"'”»]++(?!\S)""")
_HOLE = _set_apart("[Oo0@©®○●◯•]")
# The hole is punched in the middle of the card's foot, never at its margin.
_HOLE_COLUMN, _FOOT = 8, 2 / 3

_STROKE = r"[-_=~\u2010-\u2015\u2500-\u257f¯]"
_BAR = "[|¦│]"
_RULE = regex.compile(
    rf"""(?mx)
      ^[ ]*+ \K (?: (?![.]{{3}}[ ]*+$) {_STROKE} (?:[ ]*+(?:{_STROKE}|[.]|{_BAR})){{2,}}+ (?=[ ]*+$)
                  | {_BAR}++ (?!\S) )
    | _{{3,}}+
    | (?<!\S) (?: {_STROKE}{{4,}}+ | (?:[-_.][ ]){{4,}}[-_.] | {_BAR}++ (?=[ ]*+$) ) (?!\S)
    | (?<![\w.]) [.]{{5,}}+
    # The first stop after a word may be its own.
    | (?<=\w[.]) [.]{{4,}}+
    """
)


@dataclass(frozen=True)
class _Drop(Instruction):
    kept: list[Phrases] = field(default_factory=list)

    def _drop(self, sheet: Sheet, found: list[regex.Match[str]]) -> None:
        for phrases in self.kept:
            found = [match for match in found if not phrases.fit(match[0], 0, sheet.budget)]
        sheet.blank_out([match.span() for match in found])


class DropSpecks(_Drop):
    def apply(self, sheet: Sheet) -> None:
        text = sheet.text
        self._drop(sheet, [m for m in _SPECK.finditer(text) if not _GOES_ON.match(text, m.start())])


class DropRules(_Drop):
    def apply(self, sheet: Sheet) -> None:
        self._drop(sheet, list(_RULE.finditer(sheet.text)))
        text = sheet.text
        # A card has one hole, so the lowest candidate is it.
        for hole in list(_HOLE.finditer(text))[-1:]:
            at = hole.start()
            row, rows = text.count("\n", 0, at), text.rstrip().count("\n")
            if at - text.rfind("\n", 0, at) > _HOLE_COLUMN and row >= max(1, rows * _FOOT):
                self._drop(sheet, [hole])


@dataclass(frozen=True)
class DropLines(Instruction):
    phrases: Phrases

    def apply(self, sheet: Sheet) -> None:
        stretches, start = [], 0
        for line in sheet.text.split("\n"):
            if (words := line.strip()) and self.phrases.fit(words, 0, sheet.budget):
                stretches.append((start, start + len(line)))
            start += len(line) + 1
        sheet.blank_out(stretches)
