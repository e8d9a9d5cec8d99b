"""Taking the card's punctuation and line breaks out of a value."""

import re
from functools import lru_cache

import regex

from app.engine.programs.fform.functions.registry import builtin
from app.engine.programs.fform.functions.text import folded, word_list

NON_SORTING_START, NON_SORTING_END = "\x98", "\x9c"

# Those that often end an element of a description, and are not also everyday words.
_ABBREVIATIONS = word_list(
    """
    abt al approx aufl augm ausg bd bde bearb bl bros ca cie co col cols comp corp corr dept diagr
    diagrs diss dr ed éd eds enl erw esq etc facsim facsims fasc ff figs fol front govt hrsg ill
    illus impr inc introd jahrg jg jr jun ltd mr mrs ms mss nos nr pbk pl ports pp prof pseud pt pts
    publ repr rev ser sr st suppl taf tr transl univ usw verb verl vol vols
    """
)
_LONGEST_ABBREVIATION = 30
_SEPARATORS = ",:;/="
_DASHES = "-–—"
_CLOSER_OF = {"(": ")", "[": "]"}
_BRACKET = re.compile(r"[][()]")
_LAST_WORD = regex.compile(r"(?r)[\p{L}\p{M}\p{N}'’]*+\Z")
_BROKEN_WORD = re.compile(r"(?<=\S)([-‐\xad¬⸗])[^\S\n]*+\n\s*+(?=(\w{1,5}))")
# In "Kinder- und Jugendbuch" the hyphen stands for a word, wherever the line ends.
_AFTER_A_HANGING_HYPHEN = ("und", "oder", "sowie", "bzw")
_FIRST_WORD = re.compile(r"([^\s'’-]+)(['’-]\s*|\s+)(?=\S)")


@builtin
def trim_punctuation(text: str, abbreviations: str = "") -> str:
    """The text without ISBD punctuation at its ends. Balanced brackets stay, as do `...`, the dash
    of an open date, and the full stop of an initial, a common abbreviation or one in the list."""
    if not text:
        return text
    if text[0].isalnum():
        if (last := text[-1]).isalnum():
            return text
        if last == "." and text[-2].isalnum():
            return text if _stop_is_own(text, len(text), abbreviations) else text[:-1]
    return _trimmed(text, abbreviations)


def _trimmed(text: str, abbreviations: str) -> str:
    unpaired = _unpaired_brackets(text)
    start, end = 0, len(text)
    while start < end and (cut := start in unpaired or _leading(text, start)):
        start += cut
    while start < end and (cut := end - 1 in unpaired or _trailing(text, end, abbreviations)):
        end -= cut
    return text[start : max(start, end)]


def _unpaired_brackets(text: str) -> set[int]:
    unpaired: set[int] = set()
    opened: list[int] = []
    for bracket in _BRACKET.finditer(text):
        if bracket[0] in _CLOSER_OF:
            opened.append(bracket.start())
        elif opened and _CLOSER_OF[text[opened[-1]]] == bracket[0]:
            opened.pop()
        else:
            unpaired.add(bracket.start())
    return unpaired.union(opened)


def _leading(text: str, start: int) -> int:
    """How many characters of punctuation to cut next at the start."""
    first, second = text[start], text[start + 1 : start + 2]
    if first.isalnum():
        return 0
    if first.isspace() or first in _SEPARATORS or first in "–—":
        return 1
    if text.startswith("--", start):
        return 2
    # "...and more", ".NET" and "-1950" keep their first character.
    return first in ".+-" and not second.isalnum() and not text.startswith("...", start)


def _trailing(text: str, end: int, abbreviations: str) -> int:
    """How many characters of punctuation to cut next at the end."""
    last = text[end - 1]
    if last.isalnum():
        return 0
    if last.isspace() or last in _SEPARATORS:
        return 1
    previous = text[max(end - 2, 0) : end - 1]
    if last == "+":
        return previous.isspace()
    if last in _DASHES:
        stem = text[max(end - 4, 0) : end].rstrip(_DASHES)
        is_open_date = stem[-1:].isdigit() or (stem[-2:-1].isdigit() and stem[-1] in "]?")
        return not is_open_date and not (last == "-" and previous.isalpha())
    if last != ".":
        return 0
    if text.endswith(("...", ". . ."), 0, end):
        return text.endswith("....", 0, end)
    return not _stop_is_own(text, end, abbreviations)


def _stop_is_own(text: str, end: int, abbreviations: str) -> bool:
    """Whether the full stop before `end` belongs to an initial or an abbreviation."""
    tail = text[end - _LONGEST_ABBREVIATION if end > _LONGEST_ABBREVIATION else 0 : end - 1]
    return _is_abbreviation(tail.rpartition(" ")[2], abbreviations)


# Most values end in one of a few words, such as "cm" and "ill".
@lru_cache(maxsize=1024)
def _is_abbreviation(word: str, abbreviations: str) -> bool:
    if not word.isalnum():
        word = found[0] if (found := _LAST_WORD.search(word)) else ""
    word = word.casefold()
    if not word[1:2].isalnum() and word[:1].isalpha() and not any(map(str.isalnum, word[2:])):
        return True
    known = word_list(abbreviations)
    return word in _ABBREVIATIONS or word in known or word + "." in known


@builtin
def join_lines(text: str) -> str:
    """The text on one line. A word broken by a hyphen is joined; the hyphen stays unless small
    letters follow it."""
    if "\n" not in text:
        return text
    lines = _BROKEN_WORD.sub(_mended, text).split("\n")
    return " ".join(filter(None, map(str.strip, lines)))


def _mended(broken: re.Match[str]) -> str:
    hyphen, following = broken.groups()
    previous = broken.string[broken.start() - 1]
    if previous in "-.":
        return broken[0]
    if following in _AFTER_A_HANGING_HYPHEN:
        return "- "
    if hyphen in "\xad¬" or (following[0].islower() and not previous.isdigit()):
        return ""
    return "-"


@builtin
def tidy(text: str, abbreviations: str = "") -> str:
    """`joinlines`, `squeeze` and `trimpunctuation` in one."""
    return trim_punctuation(" ".join(join_lines(text).split()), abbreviations) if text else ""


@builtin
def unbracket(text: str) -> str:
    """The text, trimmed, without a pair of brackets that encloses all of it."""
    text = text.strip()
    if not text or _CLOSER_OF.get(text[0]) != text[-1]:
        return text
    inside = text[1:-1]
    return text if _unpaired_brackets(inside) else inside.strip()


@builtin
def non_sorting(title: str, articles: str) -> str:
    """The title, with non-sorting marks round a leading article of the list and its blank."""
    first = _FIRST_WORD.match(title)
    if not first or folded(first[0].rstrip()) not in word_list(articles):
        return title
    return NON_SORTING_START + title[: first.end()] + NON_SORTING_END + title[first.end() :]
