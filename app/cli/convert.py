"""The command that turns one file of records into another."""

from argparse import Namespace

from app.cli.terminal import Terminal
from app.engine.marc import exchange, partner
from app.engine.marc.formats import format_of


def convert(args: Namespace, terminal: Terminal) -> int:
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
