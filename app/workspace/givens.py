"""What a project tells FMAKE about its cards."""

from app.engine.make.projectfile import ProjectFile
from app.engine.make.staleness import Givens
from app.workspace import drawers
from app.workspace.project import Project
from app.workspace.review.amendments import Amendments


def of(project: Project, plan: ProjectFile) -> Givens:
    encodings = {drawer.name: drawer.encoding for drawer in drawers.listing(project)}
    return Givens(encodings, Amendments(project, plan))
