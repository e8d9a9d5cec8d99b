"""What a project tells FMAKE about its cards."""

from app.engine.make.projectfile import ProjectFile
from app.engine.make.staleness import Givens
from app.workspace import drawers
from app.workspace.project import Project


def of(project: Project, plan: ProjectFile) -> Givens:
    return Givens({drawer.name: drawer.encoding for drawer in drawers.listing(project)})
