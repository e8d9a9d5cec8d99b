"""The command that prints a project's records with a CDS/ISIS format."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from app.cli.terminal import Terminal


def declare(command: Callable[..., ArgumentParser]) -> None:
    sub = command("print", "printing:print_records", "Print the records with a CDS/ISIS format.")
    sub.add_argument("format", metavar="FORMAT.pft", help="in the project's config, or a path")
    sub.add_argument("out", type=Path, metavar="OUT", help="a .txt or .html file")
    sub.add_argument("--sort", default="", metavar="FORMAT.pft", help="sort by this format's text")
    sub.add_argument("--cards", action="store_true", help="one record a card, and not a list")
    sub.add_argument("--width", type=_width, metavar="W", help="of plain text; 0 does not wrap")
    sub.add_argument("--status", choices=("ok", "review"), default="", help="only such cards")
    sub.add_argument("--drawer", default="", metavar="NAME", help="only the cards of this drawer")
    sub.add_argument("--id", action="append", default=[], help="only this card; may be repeated")


def print_records(args: Namespace, terminal: "Terminal") -> int:
    # Every command imports this module, and most have no use for the project's database.
    from app.workspace.export import Selection
    from app.workspace.index import Query
    from app.workspace.isis.displays import printing
    from app.workspace.project import Project

    selection = Selection(Query(status=args.status, drawer=args.drawer), args.id)
    order = printing.Order(args.format, args.out, selection, args.sort, args.cards, args.width)
    terminal.say(printing.print_records(Project.open(args.project), order, listen=terminal))
    return 0


def _width(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError("must be a whole number, 0 or more")
    return int(text)
