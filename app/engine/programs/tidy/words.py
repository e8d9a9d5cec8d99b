"""Words that the typist spaced out, or divided at the end of a line."""

import re
from dataclasses import dataclass, field

import regex

from app.engine.programs.tidy.phrases import Context
from app.engine.programs.tidy.sheet import Change, Instruction, Sheet

# Scripts without capitals are left alone: in some of them one character is a word.
_LETTER = r"[\p{Lu}\p{Ll}]\p{M}*+"
_ALONE = r"(?![\w\p{M}]|['\u2019]\w\w)"
_SPACED_WORD = rf"""
    (?: (?<=^[ ]*) \p{{Lu}}\p{{Ll}} (?=(?:[ ]\p{{Ll}}\b){{3}}) | {_LETTER} ) {_ALONE}
    (?: (?: [ ] | [ ]?[-'\u2019][ ]? ) {_LETTER} {_ALONE}
      # OCR reads a letter as a figure, or misses a blank.
      | [ ]\d (?=[ ]{_LETTER}{_ALONE} | (?<=\p{{Ll}}[ ][01])[ ]?,)
      | (?<=\w[ ]\w[ ]\w) [ ]\p{{Ll}}{{2}} (?=[ ]\p{{Ll}}[ ,] | ,)
    )*+
"""
_SPACED = regex.compile(
    rf"""(?mx) (?<![\w\p{{M}}'\u2019]|\w[.]) (?=\w\p{{M}}*+\w?[-'\u2019 ])
    (?P<word>{_SPACED_WORD}) (?:[ ]{{2,3}}(?P<word>{_SPACED_WORD}))*+ (?P<mark>[ ](?=[,.](?![.])))?
    """
)
# Far quicker to look for, and most cards do not have it.
_SIGN_OF_SPACING = regex.compile(r" \w\p{M}*+ \w\b")
_AMID_WORDS = regex.compile(r"(?<=\S )\S \S \S \S")
_INNER_BLANK = regex.compile(r" (?!(?<=\p{Ll} )(?<!M (?:a )?c )\p{Lu})")
_FEWEST_LETTERS = 3


@dataclass(frozen=True)
class CloseUp(Instruction):
    in_place: bool

    def apply(self, sheet: Sheet) -> None:
        if not _SIGN_OF_SPACING.search(text := sheet.text):
            return
        changes: list[Change] = []
        for run in filter(_is_spaced, _SPACED.finditer(text)):
            gone: list[tuple[int, int]] = []
            done = run.start()
            for start, end in run.spans("word"):
                if start > done:
                    gone.append((done + 1, start))
                gone += (blank.span() for blank in _INNER_BLANK.finditer(text, start, end))
                done = end
            gone += run.spans("mark")
            changes += ((start, end, "") for start, end in gone)
            if self.in_place:
                # After the word's own punctuation, and before the next word begins.
                at = run.end()
                while at < len(text) and not (text[at].isspace() or text[at].isalnum()):
                    at += 1
                if text[at : at + 1].isspace():
                    changes.append((at, at, " " * sum(end - start for start, end in gone)))
        sheet.change(changes)


def _is_spaced(run: regex.Match[str]) -> bool:
    longest = max(run.captures("word"), key=len)
    letters, figures = sum(map(str.isalpha, longest)), sum(map(str.isdigit, longest))
    if letters < _FEWEST_LETTERS or letters <= 2 * figures or longest.count(" ") < 2:
        return False
    # Three small words of one letter do meet in a sentence: "il y a à faire".
    small = letters == _FEWEST_LETTERS and run[0] == longest and longest.islower()
    return not (small and _AMID_WORDS.match(run.string, run.start()))


_HYPHENS = "-\u2010\u00ad¬\u2e17"
_BREAK = regex.compile(
    rf"[{_HYPHENS}](?<=[\p{{L}}\p{{M}}].)[^\S\n]*+\n"
    r"(?:[^\S\n]*+(?=[\p{L}\p{N}])|\s*+(?=\p{Ll}))(?=(\S+))"
)
# Far quicker to look for, since it begins with the line end.
_SIGN_OF_BREAK = re.compile(rf"\n(?:(?<=[{_HYPHENS}]\n)(?<![ -]-\n)|(?<=[^\S\n]\n))")


@dataclass(frozen=True)
class JoinWords(Instruction):
    in_place: bool = False
    kept_hyphens: list[Context] = field(default_factory=list)

    def apply(self, sheet: Sheet) -> None:
        changes: list[Change] = []
        for found in _BREAK.finditer(sheet.text):
            start, end, new = self._seam(sheet, found)
            if not self.in_place:
                changes.append((start, end, new))
            elif not new and (not changes or changes[-1][1] <= start):
                tail = slice(*found.span(1))
                changes.append((start, found.start() + 1, tail))
                changes.append((tail.start, tail.stop, " " * len(found[1])))
        sheet.change(changes)

    def seams(self, sheet: Sheet) -> dict[int, Change]:
        """How each broken word is mended, by the place of its second part."""
        if not _SIGN_OF_BREAK.search(sheet.text):
            return {}
        return {found.end(): self._seam(sheet, found) for found in _BREAK.finditer(sheet.text)}

    def _seam(self, sheet: Sheet, found: regex.Match[str]) -> Change:
        text, (hyphen, rest) = sheet.text, found.span()
        for context in self.kept_hyphens:
            if context.fits(text, hyphen, rest, sheet.budget):
                return hyphen + 1, rest, "" if context.after else " "
        in_capitals = text[max(hyphen - 2, 0) : hyphen].isupper() and found[1][:2].isupper()
        new_word = text[rest].isdigit() or (text[rest].isupper() and not in_capitals)
        return hyphen + (new_word and text[hyphen] != "\u00ad"), rest, ""
