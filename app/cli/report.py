"""The command that saves the overview as a report."""

from argparse import Namespace

from app.cli.terminal import Terminal
from app.workspace.overview.report import save
from app.workspace.project import Project


def report(args: Namespace, terminal: Terminal) -> int:
    terminal.say(save(Project.open(args.project), args.out, terminal))
    return 0
