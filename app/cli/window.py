"""The commands that open the window. Only these import Qt."""

from argparse import Namespace

from app.cli.terminal import Terminal
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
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
        try:
            Project.open(project)
        except FacitError as error:
            # For that, the window offers a backup.
            if error.diagnostics[0].code is not Code.DAMAGED:
                raise
    if obstacle := display.obstacle():
        terminal.say(obstacle)
        return 1
    from app.ui import application

    return application.run(project, records)
