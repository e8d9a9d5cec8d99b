"""`facit restore`: put a backup in the place of a damaged project.db."""

from argparse import Namespace

from app.cli.terminal import Terminal
from app.workspace import backups, layout
from app.workspace.projects import restoring


def run(args: Namespace, terminal: Terminal) -> int:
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
