"""The commands that open the window. Only these import Qt."""

from argparse import Namespace

from app.cli.terminal import Terminal
from app.ui import display
from app.workspace.project import Project


def open_window(args: Namespace, terminal: Terminal) -> int:
    if args.project:
        Project.open(args.project)
    if obstacle := display.obstacle():
        terminal.say(obstacle)
        return 1
    from app.ui import application

    return application.run(args.project)
