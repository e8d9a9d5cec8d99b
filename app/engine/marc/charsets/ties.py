"""Marks that span two letters: one character in Unicode, and two halves in the older sets."""

import re

_HALVES = {"\u0361": ("\ufe20", "\ufe21"), "\u0360": ("\ufe22", "\ufe23")}
_ACCENTS = "[\u0300-\u035b]*"
_LETTER = f"[^\u0300-\u036f\ufe20-\ufe2f]{_ACCENTS}"
_WHOLE = re.compile(f"([\u0360\u0361])({_ACCENTS}{_LETTER})")
_PAIRS = {
    whole: re.compile(f"{left}({_ACCENTS})({_LETTER}){right}")
    for whole, (left, right) in _HALVES.items()
}


def halved(text: str) -> str:
    return _WHOLE.sub(lambda found: found[2].join(_HALVES[found[1]]), text)


def joined(text: str) -> str:
    for whole, pair in _PAIRS.items():
        if _HALVES[whole][0] in text:
            text = pair.sub(rf"\1{whole}\2", text)
    return text
