"""The commands that open the window. Only these import Qt."""

from argparse import Namespace

from app.cli.terminal import Terminal
from app.engine.marc import reading
from app.ui import display
from app.workspace import layout
from app.workspace.project import Project


def open_window(args: Namespace, terminal: Terminal) -> int:
    project, records = args.project, None
    if project and project.is_file() and project.name != layout.DATABASE:
        reading.detect(project)
        project, records = None, project
    elif project:
        Project.open(project)
    if obstacle := display.obstacle():
        terminal.say(obstacle)
        return 1
    from app.ui import application

    return application.run(project, records)
