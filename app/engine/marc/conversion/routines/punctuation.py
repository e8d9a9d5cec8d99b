"""Routines for ISBD punctuation and for articles that do not sort."""

import re
import unicodedata

import regex

from app.engine.marc.conversion.notation import NotationError
from app.engine.marc.conversion.routines.registry import routine
from app.engine.marc.conversion.rule import Rule, Work
from app.engine.marc.record import DataField

_BEGIN, _END = "\x98", "\x9c"
# Records that began in ISO 6630 have U+0088 and U+0089 for the same marks.
# French has a no-break space before a colon or semicolon.
_BLANKS = " \xa0\u202f"
_MARKS = re.compile("[\x98\x9c\x88\x89]")
_ARTICLE = re.compile("([\\W_]*?[\x98\x88].*?|[^\x98\x88]*?)[\x9c\x89]([\\W_]*)")
_STOP_THAT_STAYS = regex.compile(r"(?r)(?:\.\.|(?<![\p{L}\p{M}\p{N}'’°])\p{L}\p{M}*)\.\Z")
_LONGEST_ARTICLE = 9


@routine
def cnv_before(rule: Rule, mark: str) -> None:
    """Ends the subfield before this one with the mark, if there is one and it lacks the mark."""
    rule.mark = mark


@routine
def cnv_end(rule: Rule, mark: str, unless: str | None = None) -> None:
    """Ends the field with the mark, unless it ends with that or with one of UNLESS."""
    usual = ".?!-" if mark == "." else ""
    rule.ending = mark, usual if unless is None else unless


@routine
def cnv_strip(rule: Rule, marks: str = ",:;/=+.") -> None:
    """Takes ISBD punctuation off the end. The stop of an initial or of ... stays."""
    others, takes_stop = marks.replace(".", "") + _BLANKS, "." in marks

    def step(value: str, work: Work) -> str:
        bare = value.rstrip(others)
        # A stop that another mark follows is an abbreviation's, as in "310 p. :".
        is_last = len(bare) == len(value.rstrip(_BLANKS))
        if takes_stop and is_last and bare.endswith(".") and not _STOP_THAT_STAYS.search(bare[-8:]):
            return bare[:-1].rstrip(_BLANKS)
        return bare

    rule.steps.append(step)


@routine
def cnv_unwrap(rule: Rule, pairs: str = "()") -> None:
    """Takes off brackets that enclose the value or have no partner in it."""
    if not pairs or len(pairs) % 2:
        raise NotationError('Brackets are given in pairs, as in "()[]".')
    brackets = list(zip(pairs[::2], pairs[1::2], strict=True))

    def step(value: str, work: Work) -> str:
        for opening, closing in brackets:
            value = _unwrapped(value, opening, closing)
        return value

    rule.steps.append(step)


def _unwrapped(text: str, opening: str, closing: str) -> str:
    if not text.startswith(opening) and not text.endswith(closing):
        return text
    waiting: list[int] = []
    partners: dict[int, int] = {}
    for at, character in enumerate(text):
        if character == closing and waiting:
            partners[waiting.pop()] = at
        elif character == opening:
            waiting.append(at)
    last = len(text) - 1
    if partners.get(0) == last:
        return text[1:-1]
    if text.endswith(closing) and last not in partners.values():
        text = text[:-1]
    return text[1:] if text.startswith(opening) and 0 not in partners else text


def _check_indicator(indicator: int) -> None:
    if indicator not in (1, 2):
        raise NotationError("The indicator is 1 or 2.")


@routine
def cnv_nonsort_count(rule: Rule, indicator: int) -> None:
    """Takes the non-sorting marks out, and puts the article's length into indicator 1 or 2."""
    _check_indicator(indicator)

    def step(value: str, work: Work) -> str:
        if not (rule.copies and work.at):
            article = _ARTICLE.match(value) if _MARKS.search(value) else None
            # MARC 21 counts an accent as a character, and all up to the first that sorts.
            count = len(unicodedata.normalize("NFD", _MARKS.sub("", article[0]))) if article else 0
            if count > _LONGEST_ARTICLE:
                work.warn(f"{count} characters do not sort, and an indicator can count only 9.")
                count = 0
            work.indicator = indicator, str(count)
        return _MARKS.sub("", value)

    rule.steps.append(step)


@routine
def cnv_nonsort_marks(rule: Rule, indicator: int) -> None:
    """Puts non-sorting marks around as many characters as the source's indicator 1 or 2 says."""
    _check_indicator(indicator)

    def step(value: str, work: Work) -> str:
        count = work.field.indicators[indicator - 1] if isinstance(work.field, DataField) else "0"
        if count not in "123456789" or _MARKS.search(value) or (rule.copies and work.at):
            return value
        left, end = int(count), 0
        while left > 0 and end < len(value):
            left -= len(unicodedata.normalize("NFD", value[end]))
            end += 1
        # Many systems count a letter with its accent as one, which leaves the blank outside.
        if value[end : end + 1] == " ":
            end += 1
        if end >= len(value) or (value[end - 1].isalpha() and value[end].islower()):
            work.warn(
                f'its indicator says that "{value[:end]}" does not sort, which is no article.'
            )
            return value
        return _BEGIN + value[:end] + _END + value[end:]

    rule.steps.append(step)


@routine
def cnv_nonsort_drop(rule: Rule) -> None:
    """Takes the non-sorting marks out."""
    rule.steps.append(lambda value, work: _MARKS.sub("", value))
