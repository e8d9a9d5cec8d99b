"""The command that saves the overview as a report."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from app.cli.terminal import Terminal


def declare(command: Callable[..., ArgumentParser]) -> None:
    sub = command("report", "report:report", "Save the overview as an HTML report.")
    sub.add_argument("out", type=Path, metavar="OUT.html")


def report(args: Namespace, terminal: "Terminal") -> int:
    # Every command imports this module, and most have no use for the project's database.
    from app.workspace.overview.report import save
    from app.workspace.project import Project

    terminal.say(save(Project.open(args.project), args.out, terminal))
    return 0
