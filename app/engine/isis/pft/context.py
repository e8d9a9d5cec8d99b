"""What a format can know beyond the record in hand."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from app.engine.isis.record import IsisRecord


def plain_capitals(text: str) -> str:
    """Capitals without accents, as the usual ISISUC table gives them. It keeps Ñ and ß."""
    if text.isascii():
        return text.upper()
    return "".join(map(_plain_capital, text))


def _plain_capital(character: str) -> str:
    capital = character.upper()
    if len(capital) > 1:
        return character
    base = unicodedata.normalize("NFD", capital)[0]
    return base if base.isascii() and capital != "Ñ" else capital


@dataclass(frozen=True)
class Context:
    # The database's name, without its folder and ending.
    name: str = ""
    # For ref(): None where the database has no such record.
    record: Callable[[int], IsisRecord | None] = lambda mfn: None
    # For l() and npost(): the MFN of each posting of a key, in order. The key is in capitals.
    lookup: Callable[[str], Sequence[int]] = lambda key: ()
    # The upper-case table.
    upper: Callable[[str], str] = plain_capitals
    # Whether the text is for an index. Heading and data mode then take b from `<a=b>`, not a.
    filing: bool = False
    # For maxmfn: the number that a new record would get. None where that is not known.
    next_mfn: Callable[[], int] | None = None
    # Whether it is for print, where a link that only changes the view is left out.
    on_paper: bool = False
