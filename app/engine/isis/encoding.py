"""Telling a database's character set, of which ISIS keeps no note."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from app.engine import codepages

_ENOUGH_FIELDS = 3000
_SUBFIELD_MARK = re.compile(rb"[\^\x1f][ -~]")
# A code page is in doubt while another reading costs less than this more.
_CLEAR_LEAD = 4.0


@dataclass(frozen=True, slots=True)
class Guess:
    # Python's name for it.
    name: str
    # Those that fit nearly as well, and give other letters.
    rivals: tuple[str, ...] = ()


def guess(fields: Iterable[bytes]) -> Guess:
    telling = (_SUBFIELD_MARK.sub(b" ", field[:2000]) for field in fields if not field.isascii())
    sample = list(islice(telling, _ENOUGH_FIELDS))
    legacy = [field for field in sample if not is_utf8(field)]
    if 2 * len(legacy) <= len(sample):
        return Guess("utf-8")
    (best, least), *others = codepages.readings(legacy).items()
    return Guess(best, tuple(page for page, cost in others if cost < least + _CLEAR_LEAD)[:3])


def is_utf8(data: bytes) -> bool:
    """A last character that is cut short does not count against it, if others are whole."""
    text = data.decode(errors="replace").removesuffix("\ufffd")
    return not text.isascii() and text.count("\ufffd") <= data.count("\ufffd".encode())
