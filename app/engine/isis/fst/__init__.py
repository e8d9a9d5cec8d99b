"""Field selection tables, which say under what keys a record is indexed.

`table` reads one, `techniques` cuts the text of its formats into terms, and an `indexer` makes
keys of them. `inversion` does that for a whole database.
"""

from app.engine.isis import alphabet
from app.engine.isis.fst.indexer import KEY_LENGTH, Indexer, Posting, load
from app.engine.isis.fst.inversion import context_of, lookup_of
from app.engine.isis.fst.table import LANGUAGE, STOP_WORDS_LANGUAGE
from app.engine.language.compilation import Language

__all__ = [
    "KEY_LENGTH",
    "LANGUAGE",
    "LANGUAGES",
    "STOP_WORDS_LANGUAGE",
    "Indexer",
    "Posting",
    "context_of",
    "load",
    "lookup_of",
]

LANGUAGES: tuple[Language[object], ...] = (LANGUAGE, STOP_WORDS_LANGUAGE, *alphabet.LANGUAGES)
