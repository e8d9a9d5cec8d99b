"""Cutting, joining and searching texts."""

from functools import lru_cache
from typing import Annotated

import regex

from app.engine.programs.fform import budget, values
from app.engine.programs.fform.faults import invalid
from app.engine.programs.fform.functions.registry import builtin
from app.engine.programs.fform.values import Number, Value

_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{N}\p{M}]*+(?:['’](?=\p{L}))?")
_WHOLE_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{N}\p{M}]*+(?:['’-][\p{L}\p{N}\p{M}]++)*+")
_MARKS = '/:;=,.?!()[]"'


def _not_empty(text: str) -> None:
    if not text:
        raise invalid("The text to look for is empty.")


def _one_character(text: str) -> None:
    if len(text) != 1:
        raise invalid("The filler must be one character.", text)


Sought = Annotated[str, _not_empty]
Filler = Annotated[str, _one_character]


def folded(word: str) -> str:
    return word.casefold().replace("’", "'")


@lru_cache(maxsize=32)
def word_list(words: str) -> frozenset[str]:
    return frozenset(folded(words).split())


@builtin
def copy(text: str, start: int, count: int | None = None) -> str:
    """The characters from position `start` on: all of them, or `count`."""
    skipped = max(start - 1, 0)
    return text[skipped:] if count is None else text[skipped : skipped + max(count, 0)]


@builtin
def left(text: str, count: int) -> str:
    """The first `count` characters."""
    return text[: max(count, 0)]


@builtin
def right(text: str, count: int) -> str:
    """The last `count` characters."""
    return text[-count:] if count > 0 else ""


@builtin
def length(text: str) -> int:
    """How many characters the text has."""
    return len(text)


@builtin
def instr(text: str, sought: str) -> int:
    """The position at which `sought` first stands; 0 if it is absent or empty."""
    return text.find(sought) + 1 if sought else 0


@builtin
def upper(text: str) -> str:
    """The text in capital letters."""
    return text.upper()


@builtin
def lower(text: str) -> str:
    """The text in small letters."""
    return text.lower()


@builtin
def capitalise(text: str) -> str:
    """The text with a capital first letter."""
    return text[:1].title() + str(text[1:])


@builtin
def num(text: Value) -> Number:
    """The number that the text spells. It is an error if it spells none."""
    return values.from_numeral(text) if isinstance(text, str) else text


@builtin
def str_(number: Value) -> str:
    """The number as a text."""
    return values.as_text(number)


@builtin
def is_number(text: str) -> bool:
    """Whether the text spells a number."""
    return bool(values.NUMERAL.fullmatch(text.strip()))


@builtin
def digits(text: str) -> str:
    """Only the digits of the text."""
    return "".join(filter(str.isdecimal, text))


@builtin
def trim(text: str, characters: str = "") -> str:
    """The text without white space, or else these characters, at its ends."""
    return text.strip(characters or None)


@builtin
def squeeze(text: str) -> str:
    """The text trimmed, with each run of white space as one blank."""
    return " ".join(text.split())


@builtin
def replace(text: str, old: Sought, new: str) -> str:
    """The text with every `old` replaced."""
    if old not in text:
        return text
    budget.check_length(len(text) + text.count(old) * (len(new) - len(old)))
    return text.replace(old, new)


@builtin
def before(text: str, delimiter: Sought) -> str:
    """What precedes the first delimiter; all of the text without one."""
    at = text.find(delimiter)
    return text if at < 0 else text[:at]


@builtin
def before_last(text: str, delimiter: Sought) -> str:
    """What precedes the last delimiter; all of the text without one."""
    at = text.rfind(delimiter)
    return text if at < 0 else text[:at]


@builtin
def after(text: str, delimiter: Sought) -> str:
    """What follows the first delimiter; `""` without one."""
    at = text.find(delimiter)
    return "" if at < 0 else text[at + len(delimiter) :]


@builtin
def after_last(text: str, delimiter: Sought) -> str:
    """What follows the last delimiter; `""` without one."""
    at = text.rfind(delimiter)
    return "" if at < 0 else text[at + len(delimiter) :]


@builtin
def starts_with(text: str, start: str) -> bool:
    """Whether the text starts so."""
    return text.startswith(start)


@builtin
def ends_with(text: str, end: str) -> bool:
    """Whether the text ends so."""
    return text.endswith(end)


@builtin
def contains(text: str, sought: str) -> bool:
    """Whether `sought` stands anywhere in the text."""
    return sought in text


@builtin
def join(first: str, separator: str, second: str) -> str:
    """Both texts, with the separator between them if neither is empty."""
    return first + separator + second if first and second else first or second


@builtin
def otherwise(text: str, fallback: str) -> str:
    """The text, or the fallback if the text is empty."""
    return text or fallback


@builtin
def pad_left(text: str, width: int, filler: Filler = " ") -> str:
    """The text, filled up to a width on its left. A longer text is not cut."""
    budget.check_length(width)
    return filler * max(width - len(text), 0) + text


@builtin
def pad_right(text: str, width: int, filler: Filler = " ") -> str:
    """The text, filled up to a width on its right. A longer text is not cut."""
    budget.check_length(width)
    return text + filler * max(width - len(text), 0)


@builtin
def split(text: str, delimiter: Sought) -> list[str]:
    """For `for each`: the pieces between delimiters, trimmed, less the empty ones."""
    return [piece for untrimmed in text.split(delimiter) if (piece := untrimmed.strip())]


@builtin
def words(text: str) -> list[str]:
    """For `for each`: the pieces between white space."""
    return text.split()


@builtin
def in_list(word: str, list: str) -> bool:
    """Whether the word is in the list."""
    return folded(word.strip()) in word_list(list)


@builtin
def count_words(text: str, list: str) -> int:
    """How many words of the text are in the list. `l'eau` counts as `l'` and `eau`."""
    known, (simple, compound) = word_list(list), _words_of(text)
    found = 0 if known.isdisjoint(simple) else sum(map(known.__contains__, simple))
    for word, pieces in compound:
        found += word in known or sum(map(known.__contains__, pieces))
    return found


@lru_cache(maxsize=32)
def _named_lists(lists: str) -> tuple[list[str], dict[str, list[int]]]:
    """The names of the lists, and for each word the indexes of the lists that have it."""
    names: list[str] = []
    holders: dict[str, list[int]] = {}
    for entry in filter(str.strip, str(lists).split(";")):
        name, colon, listed = entry.partition(":")
        if not colon or ":" in listed or not name.strip():
            raise invalid('Each list is a name, ":", its words and ";".', entry.strip())
        for word in set(folded(listed).split()):
            holders.setdefault(word, []).append(len(names))
        names.append(name.strip())
    return names, holders


@builtin
def best_list(text: str, lists: Annotated[str, _named_lists], favourite: str) -> str:
    """The name of the list for which `countwords` is highest, of lists such as
    `"eng: the of; ger: der von;"`. A tie goes to the favourite, or else to the earlier list. With
    no word in any list, it is the favourite."""
    (names, holders), (simple, compound) = _named_lists(lists), _words_of(text)
    scores = [0] * len(names)
    for found in filter(None, map(holders.get, simple)):
        for at in found:
            scores[at] += 1
    for word, pieces in compound:
        whole = holders.get(word, [])
        for at in whole + [at for p in pieces for at in holders.get(p, ()) if at not in whole]:
            scores[at] += 1
    best = max(scores) if scores else 0
    if not best or (favourite in names and scores[names.index(favourite)] == best):
        return favourite
    return names[scores.index(best)]


# A program may try one text against several lists in a row.
@lru_cache(maxsize=1)
def _words_of(text: str) -> tuple[list[str], list[tuple[str, list[str]]]]:
    """The simple words, and those with a hyphen or an apostrophe together with their pieces."""
    simple, compound = [], []
    for stretch in folded(text).split():
        if stretch.isalnum() or (stretch := stretch.strip(_MARKS)).isalnum():
            simple.append(stretch)
        elif stretch:
            for word in _WHOLE_WORD.findall(stretch):
                if word.isalnum():
                    simple.append(word)
                else:
                    compound.append((word, _WORD.findall(word)))
    return simple, compound
