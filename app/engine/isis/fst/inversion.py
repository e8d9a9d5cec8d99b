"""A database's index, made in memory from the files beside it. ISIS's own is never read."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, partial

from app.engine import paths
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.isis.database import Database
from app.engine.isis.fst import indexer
from app.engine.isis.fst.indexer import Indexer
from app.engine.isis.pft import Context
from app.engine.language.compilation import Compilation

Lookup = Callable[[str], Sequence[int]]


def own_table(database: Database) -> str:
    """The path of the .fst beside a database. Raises `FacitError` if there is none."""
    if path := database.beside(".fst"):
        return str(path)
    name = f"{paths.readable(database.path.stem)}.fst"
    message = f'It has no index, as there is no field selection table "{name}" beside it.'
    raise FacitError.of(Code.OPEN_CONTROL, message, database.path)


def lookup_of(database: Database) -> Lookup:
    """For l() and npost(). Nothing is read, and nothing raised, before the first look-up."""

    @cache
    def inverted() -> tuple[Indexer, dict[str, "array[int]"]]:
        made = indexer.load(own_table(database), Compilation(), encoding=database.encoding)
        context = Context(database.path.stem, database.record)
        numbers: dict[str, array[int]] = defaultdict(partial(array, "l"))
        for record in database.records():
            for posting in made.postings(record, context):
                numbers[posting.key].append(record.mfn)
        return made, numbers

    def lookup(key: str) -> Sequence[int]:
        made, numbers = inverted()
        return numbers.get(made.key(key), ())

    return lookup


def context_of(database: Database) -> Context:
    """All that a format can know of a database: its records, its index and its ISISUC table."""
    alphabet = indexer.alphabet_beside(str(database.path), Compilation(), database.encoding)
    return Context(database.path.stem, database.record, lookup_of(database), alphabet.upper)
