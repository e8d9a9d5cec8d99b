"""The commands that work on a CDS/ISIS database as it lies, with no project."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity
from app.engine.isis import fst, pft
from app.engine.isis.database import Database, Entry
from app.engine.isis.record import IsisRecord
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.engine.language.source import Source

if TYPE_CHECKING:
    from app.cli.terminal import Terminal

# For ref(), which in an export must read from the start to find a record.
_RECORDS_KEPT = 1000


def declare(command: Callable[..., ArgumentParser]) -> None:
    isis = command("isis", "", "Work on a CDS/ISIS database, with no project.", project=False)
    actions = isis.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def action(name: str, handler: str, summary: str) -> ArgumentParser:
        sub = actions.add_parser(name, help=summary, description=summary)
        sub.set_defaults(handler=f"isis:{handler}")
        sub.add_argument("database", type=Path, metavar="DATABASE", help="a .mst or .iso file")
        sub.add_argument("--mfn", type=_whole, metavar="N", help="only the record of this number")
        sub.add_argument("--encoding", default="", metavar="E", help="of DATABASE; else detected")
        return sub

    sub = action("format", "format_records", "Print the records in a format.")
    sub.add_argument("--pft", required=True, metavar="TEXT", help="a format, or @FILE.pft")
    sub.add_argument("--width", type=_whole, default=0, metavar="W", help="0 does not wrap")
    sub = action("keys", "", "Print the keys that a field selection table gives the records.")
    sub.set_defaults(handler="isis_keys:print_keys")
    sub.add_argument("--fst", metavar="TEXT", help="a table, or @FILE.fst; else DATABASE's own")
    sub.add_argument("--stopwords", metavar="FILE", help='"" for none; else the .stw of the .fst')
    sub.add_argument("--key-length", type=int, choices=(30, 60), default=fst.KEY_LENGTH)


def format_records(args: Namespace, terminal: "Terminal") -> int:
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
    for record in records_of(database, args.mfn, terminal):
        # As bytes, so that a line ends the same way on every system.
        sys.stdout.buffer.write(format.text(record, context, args.width).encode(errors="replace"))
    return 0


def records_of(database: Database, mfn: int | None, terminal: "Terminal") -> Iterator[IsisRecord]:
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


def _warn(terminal: "Terminal", database: Database, message: str) -> None:
    terminal(Diagnostic(Code.READ_INPUT, message, str(database.path), severity=Severity.WARNING))


def _whole(text: str) -> int:
    if not text.isdecimal() or len(text) > 9:
        raise ArgumentTypeError("must be a whole number from 0 to 999999999")
    return int(text)
