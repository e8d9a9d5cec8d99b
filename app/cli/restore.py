"""`facit restore`: put a backup in the place of a damaged project.db."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from app.cli.terminal import Terminal


def declare(command: Callable[..., ArgumentParser]) -> None:
    sub = command("restore", "restore:run", "Replace a damaged project.db by its backup.")
    choice = sub.add_mutually_exclusive_group()
    choice.add_argument("--list", action="store_true", help="only list the backups")
    choice.add_argument(
        "--backup", type=int, metavar="N", help="take this one, even if nothing is damaged"
    )


def run(args: Namespace, terminal: Terminal) -> int:
    # Imported here, so that other commands start without SQLAlchemy.
    from app.workspace import backups, layout
    from app.workspace.projects import restoring

    folder = args.project.parent if args.project.name == layout.DATABASE else args.project
    if not args.list:
        terminal.say(restoring.restore(folder, args.backup))
        return 0
    found = backups.listing(folder)
    for backup in found:
        note = "\tbefore an upgrade" if backup.is_before_upgrade else ""
        print(f"{backup.number}\t{backup.made:%Y-%m-%d %H:%M:%S}{note}")
    if not found:
        terminal.say(f"There are no backups in {folder / layout.BACKUPS}.")
    return 0
