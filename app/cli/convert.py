"""The command that turns one file of records into another."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from app.engine.marc.formats import FORMATS, READABLE, format_of

if TYPE_CHECKING:
    from app.cli.terminal import Terminal


def declare(command: Callable[..., ArgumentParser]) -> None:
    summary = "Write a file of records in another format or character set."
    sub = command("convert", "convert:convert", summary, project=False)
    sub.add_argument("source", type=Path, metavar="IN")
    sub.add_argument("target", type=Path, metavar="OUT")
    readable = ", ".join(READABLE)
    for switch, name, metavar, text in (
        ("--from", "source_format", "FORMAT", f"{readable}; else detected"),
        ("--to", "target_format", "FORMAT", f"{', '.join(FORMATS)}; else by OUT's ending"),
        ("--encoding", "encoding", "ENCODING", "of IN; else detected"),
        ("--to-encoding", "target_encoding", "ENCODING", "of OUT; else UTF-8"),
        ("--table", "table", "FILE", "a conversion table, or the name of one or of a profile"),
    ):
        sub.add_argument(switch, dest=name, default="", metavar=metavar, help=text)


def convert(args: Namespace, terminal: "Terminal") -> int:
    # Every command imports this module, and most have no use for conversion tables.
    from app.engine.marc import exchange, partner

    given = partner.Settings()
    if args.table:
        given = partner.settings(args.table, args.source, args.source_format)
    # An ending that names a format counts for more than a profile.
    profile_format = "" if format_of(args.target) else given.target_format
    result = exchange.convert(
        args.source,
        args.target,
        source_format=args.source_format,
        target_format=args.target_format or profile_format,
        encoding=args.encoding or given.encoding,
        target_encoding=args.target_encoding or given.target_encoding,
        table=given.table,
        listen=terminal,
    )
    terminal.say(result)
    return 0
