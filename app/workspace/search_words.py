"""Words as a search compares them: in small letters, and without accents."""

import re
import unicodedata
from functools import lru_cache

import regex

# Letters that Unicode does not take apart, as they are typed on a keyboard that lacks them.
_PLAIN = dict(zip("øłđðħıŧŋĸſƶǥƀɨ", "olddhitnkszgbi", strict=True)) | {
    "æ": "ae",
    "œ": "oe",
    "þ": "th",
}
_SPECIAL = regex.compile(rf"[\p{{M}}\xad\u02b9-\u02bf{''.join(_PLAIN)}]")
_NO_WORD = regex.compile(r"[^\p{L}\p{N}]")
_BEYOND_ASCII = re.compile(r"([^\x00-\x7f])")
_WORD = re.compile(r"[^\x00-/:-@\[-`{-\x7f]+")


@lru_cache(maxsize=10_000)
def _folded(character: str) -> str:
    apart = unicodedata.normalize("NFKD", character).casefold()
    return _NO_WORD.sub(" ", _SPECIAL.sub(lambda found: _PLAIN.get(found[0], ""), apart))


def searchable(text: str) -> str:
    """A text in which SQLite's `ascii` tokenizer finds just the `plain_words`."""
    if text.isascii():
        return text
    pieces = _BEYOND_ASCII.split(text)
    pieces[1::2] = map(_folded, pieces[1::2])
    return "".join(pieces)


def plain_words(text: str) -> list[str]:
    return _WORD.findall(searchable(text).casefold())


def beginnings(words: str) -> str:
    """For FTS5's MATCH. Quoted, a word is only ever a word, and never its syntax."""
    return " ".join(f'"{word}"*' for word in plain_words(words))
