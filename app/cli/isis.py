"""The commands that work on a CDS/ISIS database as it lies, with no project."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, Severity
from app.engine.isis import pft
from app.engine.isis.database import Database
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.engine.language.source import Source

if TYPE_CHECKING:
    from app.cli.terminal import Terminal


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


def format_records(args: Namespace, terminal: "Terminal") -> int:
    """A record that cannot be read or formatted is reported, and the others are still printed."""
    database = Database.open(args.database, args.encoding)
    compilation = Compilation(Files([database.path.parent]))
    format = pft.LANGUAGE.check(_source(args.pft, compilation), compilation)
    for diagnostic in compilation.diagnostics:
        terminal(diagnostic)
    if format is None:
        return 1
    context = pft.Context(database.path.stem, database.record)
    for remark in (*database.faults, *database.doubts):
        _warn(terminal, database, remark)
    status = 0
    for entry in database.entries():
        if entry.is_deleted or args.mfn not in (None, entry.mfn):
            continue
        for warning in entry.warnings:
            _warn(terminal, database, warning)
        if entry.record:
            sys.stdout.buffer.write(format.text(entry.record, context, args.width).encode())
    return status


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
