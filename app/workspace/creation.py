"""Making a new project."""

import re
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from app.engine import drawer
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors
from app.engine.make.dependency import Dependency
from app.engine.programs import w2int
from app.models import database
from app.models.tables import ProjectRow
from app.workspace import drawers, home, layout, library
from app.workspace.project import Project
from app.workspace.templates import Template

# Small enough that one changed card is rebuilt in a moment, and that all cores have work.
CARDS_PER_FILE = 500


def create(
    folder: Path,
    template: Template,
    *,
    title: str = "",
    values: Mapping[str, str] | None = None,
    samples: bool = False,
) -> Project:
    """`values` replace those in the template's library.ctl."""
    with founding(folder, title, template.name, _in_parts(template.dependencies)) as project:
        with file_errors(Code.WRITE_OUTPUT, "written", project.config):
            for file in template.common_files:
                shutil.copyfile(file, project.config / file.name)
            copy_folder(template.config, project.config)
        if values:
            library.change(project, values)
        if samples:
            drawers.add(project, template.samples)
    home.remember(project)
    return project


def folder_name(title: str) -> str:
    """A name for a project's folder that every system allows."""
    return re.sub(r'[\x00-\x1f<>:"/\\|?*]+', " ", title)[:80].strip(" .") or "project"


def check_vacant(folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or drawer.entries(folder)):
        what = "a project" if (folder / layout.DATABASE).exists() else "something"
        message = f"There is already {what} here."
        raise FacitError.of(Code.PROJECT, message, folder, "Choose a new or an empty folder.")


@contextmanager
def founding(
    folder: Path, title: str, template: str, dependencies: Sequence[Dependency]
) -> Iterator[Project]:
    """An empty project to fill. If that fails, the folder is left as it was found."""
    check_vacant(folder)
    before = set(folder.iterdir()) if folder.exists() else None
    try:
        with file_errors(Code.OPEN_OUTPUT, "created", folder):
            for name in (layout.CONFIG, layout.SOURCES, layout.WORK, layout.OUTPUT):
                (folder / name).mkdir(parents=True)
        project = Project(folder)
        with project.database_errors():
            database.upgrade(database.connect(project.database_file, create=True))
        with project.writing() as session:
            name = title or project.folder.name
            session.add(ProjectRow(title=name, template=template, created=datetime.now()))
        project.set_dependencies(dependencies)
        yield project
    except BaseException:
        with suppress(OSError):
            for made in set(folder.iterdir()) - (before or set()):
                shutil.rmtree(made) if made.is_dir() else made.unlink()
            if before is None:
                folder.rmdir()
        raise


def copy_folder(source: Path, target: Path) -> None:
    """Contents only: a copy of what was installed read-only must be open to editing."""
    target.mkdir(exist_ok=True)
    for entry in drawer.entries(source):
        if entry.is_dir():
            copy_folder(entry, target / entry.name)
        else:
            shutil.copyfile(entry, target / entry.name)


def _in_parts(dependencies: Sequence[Dependency]) -> list[Dependency]:
    letter = w2int.CARDS_PER_FILE.letter
    return [
        replace(step, switches={**step.switches, letter: str(CARDS_PER_FILE)})
        if step.command == w2int.PROGRAM.name and letter not in step.switches
        else step
        for step in dependencies
    ]
