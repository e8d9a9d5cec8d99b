"""Reading a whole record file into its index. This runs in a worker."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from app.engine import workers
from app.engine.isis import field_table
from app.engine.isis.database import Database
from app.engine.marc import charsets, definitions, reading
from app.engine.marc.definitions import Definitions
from app.engine.marc.formats import MASTER, READABLE
from app.engine.marc.record import Read
from app.workspace.reader.charset_survey import CharsetSurvey
from app.workspace.reader.checks import Checks
from app.workspace.reader.index import Count, Mark, RecordIndex
from app.workspace.reader.source import Description, Source, flavour_of, headings, stamp_of

_FIRST_BATCH = 50
_MOST_RECORDS, _MOST_BYTES, _MOST_SECONDS = 2000, 4_000_000, 0.5


@dataclass(frozen=True, slots=True)
class Indexed:
    """How far the work has come. These records can be listed, and will soon be searchable."""

    description: Description
    records: int
    # In bytes.
    done: int
    total: int


@dataclass(frozen=True, slots=True)
class Defined:
    """Sent before the first record of a flavour, so that the window need not compile these."""

    flavour: str
    definitions: Definitions


def build(
    source: Source, path: Path, tell: Callable[[Indexed | Defined], object] = workers.emit
) -> list[Count]:
    source = source.settled()
    format = READABLE[source.format]
    stamp, survey = stamp_of(source.path), CharsetSurvey(source.path, format)
    heading = headings(source.load_profile())
    named = charsets.named(source.encoding).title if source.encoding else ""
    names: Definitions = {}
    if format.name in (MASTER.name, "isis"):
        database = Database.open(source.path, source.encoding)
        names = field_table.definitions(database.field_table)
        if format is MASTER:
            named = database.charset.title
    if names:
        tell(Defined("", names))
    checks: dict[str, Checks] = {}
    flavours: Counter[str] = Counter()

    def judged(read: Read) -> tuple[Read, str, Mark]:
        if (record := read.record) is None:
            return read, "", Mark.UNREADABLE
        flavour = flavour_of(record)
        flavours[flavour] += 1
        if flavour not in checks and (known := definitions_of(flavour)):
            known = _renamed(known, names)
            tell(Defined(flavour, known))
            checks[flavour] = Checks(flavour, known)
        mark = Mark.WARNING if read.warnings else Mark.NONE
        if not mark and flavour in checks and checks[flavour].findings(record):
            mark = Mark.INVALID
        return read, heading(record, flavour), mark

    with RecordIndex(path, create=True) as index:
        for batch in _batches(reading.read(source.path, format.name, source.encoding)):
            index.store([judged(read) for read in batch])
            if not named:
                survey.look_at(batch)
            commonest = max(flavours, key=flavours.__getitem__, default="")
            charset = named or survey.title
            description = Description(source.path, stamp, format.name, charset, commonest)
            last = batch[-1]
            tell(Indexed(description, last.number, last.offset + last.length, stamp.size))
            index.store_words(batch)
        return index.counts()


def definitions_of(flavour: str) -> Definitions:
    if flavour == "unimarc":
        return definitions.shipped("unimarc")
    return definitions.shipped("marc21") if flavour == "marc21" else {}


def _renamed(known: Definitions, own: Definitions) -> Definitions:
    """A database that imitates MARC may mean something else by a tag. Its field table tells."""
    return {**known} | {tag: replace(known.get(tag, it), name=it.name) for tag, it in own.items()}


def _batches(reads: Iterable[Read]) -> Iterator[list[Read]]:
    """What was read before an error is given too."""
    batch: list[Read] = []
    size, began = 0, time.monotonic()
    try:
        for read in reads:
            batch.append(read)
            size += read.length
            is_full = len(batch) >= _MOST_RECORDS or size >= _MOST_BYTES
            if is_full or read.number == _FIRST_BATCH or time.monotonic() > began + _MOST_SECONDS:
                yield batch
                batch, size, began = [], 0, time.monotonic()
    except Exception:
        if batch:
            yield batch
        raise
    if batch:
        yield batch
