"""Characters that look like a blank or like nothing, as word processors leave them."""

import re
import unicodedata

# Both are ready to stand between the brackets of a pattern.
ODD = r"\xa0\u2000-\u200a\u202f\u205f"
# The soft hyphen, spaces of no width and marks of direction. The joiners, U+200C and U+200D, are
# not among them: they belong to the spelling of Persian and of Indian languages.
UNSEEN = r"\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069"

EITHER = re.compile(f"[{ODD}{UNSEEN}]")
_ODD, _UNSEEN = re.compile(f"[{ODD}]"), re.compile(f"[{UNSEEN}]")


def plain(text: str) -> str:
    """`text` as it looks: with ordinary blanks, and without what cannot be seen."""
    if text.isascii() or not EITHER.search(text):
        return text
    return unicodedata.normalize("NFC", _UNSEEN.sub("", _ODD.sub(" ", text)))


def spaced(text: str) -> str:
    """`text` with a blank for each unseen character between words, so that places stay the same."""
    return re.sub(rf"(?<![^\s{UNSEEN}])[{UNSEEN}]|[{UNSEEN}](?=[{UNSEEN}]{{0,9}}(?!\S))", " ", text)


def described(character: str) -> str:
    """As a message calls it: "U+00A0 (no-break space)"."""
    name = unicodedata.name(character, "").lower()
    return f"U+{ord(character):04X}" + f" ({name})" * bool(name)
