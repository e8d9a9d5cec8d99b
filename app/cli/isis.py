"""The commands that work on a CDS/ISIS database as it lies, with no project."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path

from app.cli.terminal import Terminal
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity
from app.engine.isis import fst, pft
from app.engine.isis.database import Database, Entry
from app.engine.isis.fst import indexer, inversion
from app.engine.isis.record import IsisRecord
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.engine.language.source import Source

# For ref(), which in an export must read from the start to find a record.
_RECORDS_KEPT = 1000


def format_records(args: Namespace, terminal: Terminal) -> int:
    database = Database.open(args.database, args.encoding)
    compilation = Compilation(Files([database.path.parent]))
    format = pft.LANGUAGE.check(_source(args.pft, compilation), compilation)
    for diagnostic in compilation.diagnostics:
        terminal(diagnostic)
    if format is None:
        return 1
    context = replace(
        fst.context_of(database),
        record=lru_cache(_RECORDS_KEPT)(database.record),
        next_mfn=cache(lambda: 1 + max((entry.mfn for entry in database.entries()), default=0)),
    )
    for record in _records(database, args.mfn, terminal):
        # As bytes, so that a line ends the same way on every system.
        sys.stdout.buffer.write(format.text(record, context, args.width).encode(errors="replace"))
    return 0


def print_keys(args: Namespace, terminal: Terminal) -> int:
    database = Database.open(args.database, args.encoding)
    compilation = Compilation(Files([database.path.parent]))
    made = replace(_indexer(args, database, compilation), key_length=args.key_length)
    for warning in compilation.diagnostics:
        terminal(warning)
    context = pft.Context(database.path.stem, lru_cache(_RECORDS_KEPT)(database.record))
    for record in _records(database, args.mfn, terminal):
        for posting in sorted(made.postings(record, context)):
            line = "\t".join(map(str, (record.mfn, *posting)))
            sys.stdout.buffer.write(f"{line}\n".encode(errors="replace"))
    return 0


def _indexer(args: Namespace, database: Database, compilation: Compilation) -> fst.Indexer:
    given = f"@{inversion.own_table(database)}" if args.fst is None else args.fst
    encoding, stop_words = database.encoding, args.stopwords
    # What the user names is sought in the current folder first.
    if stop_words:
        stop_words = Files().find(stop_words) or stop_words
    alphabet = indexer.alphabet_beside(str(database.path), compilation, encoding)
    if given.startswith("@") or (given.lower().endswith(".fst") and "\n" not in given):
        name = given.removeprefix("@")
        path = Files().find(name) or name
        own = alphabet if alphabet.capitals or alphabet.word else None
        return fst.load(path, compilation, stop_words=stop_words, encoding=encoding, alphabet=own)
    return indexer.assemble(
        Source(pft.TYPED, given), stop_words or "", alphabet, compilation, encoding
    )


def _records(database: Database, mfn: int | None, terminal: Terminal) -> Iterator[IsisRecord]:
    """All that can be read, or the one of a number. What is amiss is told on the way."""
    for remark in (*database.faults, *database.doubts):
        _warn(terminal, database, remark)
    live = (entry for entry in database.entries() if not entry.is_deleted)
    for entry in live if mfn is None else [_entry(database, mfn)]:
        for warning in entry.warnings:
            _warn(terminal, database, f"Record {entry.mfn}: {warning}" if entry.record else warning)
        if entry.record:
            yield entry.record


def _entry(database: Database, mfn: int) -> Entry:
    entry = next((entry for entry in database.entries() if entry.mfn == mfn), None)
    if entry is None:
        message = f"It has no record {mfn}."
    elif entry.is_deleted:
        message = f"Record {mfn} is deleted."
    elif entry.record is None:
        message = " ".join([f"Record {mfn} cannot be read.", *entry.warnings])
    else:
        return entry
    raise FacitError.of(Code.READ_INPUT, message, database.path)


def _source(given: str, compilation: Compilation) -> Source:
    """A file that the user names may lie anywhere, unlike one that a format includes."""
    if given.startswith("@"):
        for name in (given[1:], f"{given[1:]}.pft"):
            if path := Files().find(name):
                return compilation.open(str(Path(path).absolute()))
    return Source(pft.TYPED, given)


def _warn(terminal: Terminal, database: Database, message: str) -> None:
    terminal(Diagnostic(Code.READ_INPUT, message, str(database.path), severity=Severity.WARNING))
