"""The command that prints a project's records with a CDS/ISIS format."""

from argparse import Namespace

from app.cli.terminal import Terminal
from app.workspace.export import Selection
from app.workspace.index import Query
from app.workspace.isis.displays import printing
from app.workspace.project import Project


def print_records(args: Namespace, terminal: Terminal) -> int:
    selection = Selection(Query(status=args.status, drawer=args.drawer), args.id)
    order = printing.Order(args.format, args.out, selection, args.sort, args.cards, args.width)
    terminal.say(printing.print_records(Project.open(args.project), order, listen=terminal))
    return 0
