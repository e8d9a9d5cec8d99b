"""Standard numbers: ISBN and ISSN."""

import re
from itertools import accumulate

import stdnum.issn

from app.engine.programs.fform.functions.registry import builtin

_HYPHENS = str.maketrans("‐‑‒–—−x", "------X")
_GAP = r"(?: ?- ?| )?"
_START, _END = r"(?<![0-9])(?<![0-9]-)", r"(?!-?[0-9X])"
_LABEL = re.compile(r"(?i)ISBN[- ]?1[03](?=[: ])")
_ISBN = re.compile(
    rf"{_START}(?:97[89]{_GAP}(?:[0-9]{_GAP}){{9}}[0-9]|(?:[0-9]{_GAP}){{9}}[0-9X]){_END}"
    # One that has lost or gained a digit is still wanted, for 010 $z.
    rf"|{_START}(?![0-9]{{4}}-[0-9]{{4}}(?![-0-9]))(?:[0-9]-?){{7,14}}[0-9X]{_END}"
)
_ISSN = re.compile(rf"{_START}([0-9]{{4}}){_GAP}([0-9]{{3}}[0-9X]){_END}")
_OLD_LABEL = re.compile(r"\bSBN\b")
BARE_ISBN = re.compile(r"(?:97[89]-?(?:[0-9]-?){9}[0-9]|(?:[0-9]-?){9}[0-9X])")
_VALUES = bytes.maketrans(b"0123456789X", bytes(range(11)))


@builtin
def isbn(text: str) -> str:
    """The first ISBN in the text, valid or not, with hyphens where the card divides it; or `""`.
    A nine-digit number marked SBN gets its leading 0."""
    found = text and _ISBN.search(_LABEL.sub("", text.translate(_HYPHENS)))
    if not found:
        return ""
    number = "-".join(found[0].replace("-", " ").split())
    if len(number.replace("-", "")) == 9 and _OLD_LABEL.search(text):
        return ("0-" if "-" in number else "0") + number
    return number


@builtin
def valid_isbn(text: str) -> bool:
    """Whether the first ISBN in the text has the right length and check digit."""
    number = (text if BARE_ISBN.fullmatch(text) else isbn(text)).replace("-", "")
    if not BARE_ISBN.fullmatch(number):
        return False
    # stdnum takes ten times as long over this, and most cards have an ISBN.
    digits = number.encode().translate(_VALUES)
    if len(digits) == 10:
        return sum(accumulate(digits)) % 11 == 0
    return (sum(digits[::2]) + 3 * sum(digits[1::2])) % 10 == 0


@builtin
def issn(text: str) -> str:
    """The first ISSN in the text, valid or not, in the form `1234-5679`; or `""`."""
    found = _ISSN.search(text.translate(_HYPHENS))
    return f"{found[1]}-{found[2]}" if found else ""


@builtin
def valid_issn(text: str) -> bool:
    """Whether the first ISSN in the text has the right check digit."""
    number = issn(text)
    return bool(number and stdnum.issn.is_valid(number))
