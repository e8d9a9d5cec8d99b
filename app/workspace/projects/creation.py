"""Making a new project."""

import os
import re
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime
from itertools import count
from pathlib import Path

from app.engine import atomic, drawer, paths
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors
from app.engine.make.dependency import Dependency
from app.engine.programs import w2int
from app.models import database
from app.models.tables import ProjectRow
from app.workspace import drawers, layout
from app.workspace.project import Project
from app.workspace.projects import home, library
from app.workspace.projects.templates import Template

# Small enough that one changed card is rebuilt in a moment, and that all cores have work.
CARDS_PER_FILE = 500


def create(
    folder: Path,
    template: Template,
    *,
    title: str = "",
    values: Mapping[str, str] | None = None,
    samples: bool = False,
    boundary: str | None = None,
) -> Project:
    """`values` replace those in the template's library.ctl, and `boundary` its W2INT's."""
    dependencies = [_adapted(step, boundary) for step in template.dependencies]
    with founding(folder, title, template.name, dependencies) as project:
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
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*]+', " ", title)[:80].strip(" .") or "project"
    return name if paths.portable(name) == paths.readable(name) else f"project {name}"


def check_vacant(folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or drawer.entries(folder)):
        what = "a project" if (folder / layout.DATABASE).exists() else "something"
        message = f"There is already {what} here."
        raise FacitError.of(Code.PROJECT, message, folder, "Choose a new or an empty folder.")


def check_place(folder: Path) -> None:
    """Raises if it can be told beforehand that no project can be made in this folder."""
    if not folder.is_absolute() or "\0" in str(folder):
        raise FacitError.of(Code.PROJECT, "Give the folder's whole path, or browse for it.")
    with file_errors(Code.OPEN_OUTPUT, "used", folder):
        check_vacant(folder)
        nearest = next((path for path in (folder, *folder.parents) if path.exists()), None)
        if nearest is None or not nearest.is_dir():
            raise FacitError.of(Code.PROJECT, "No folder can be made there.", folder)
        if not os.access(nearest, os.W_OK):
            raise FacitError.of(Code.PROJECT, "You may not write in this folder.", nearest)
        if any((parent / layout.DATABASE).is_file() for parent in folder.parents):
            raise FacitError.of(Code.PROJECT, "This lies within another project.", folder)


def check_outside(folder: Path, original: Path) -> None:
    if folder.resolve().is_relative_to(original.resolve()):
        message = "The new project cannot lie within the folder that it is made from."
        raise FacitError.of(Code.PROJECT, message, folder, "Choose a folder beside it.")


def unused_title(title: str, place: Path) -> str:
    """`title`, with a number if its folder is already there."""
    titles = (f"{title[:70]} {number}" if number > 1 else title for number in count(1))
    return next(title for title in titles if not os.path.lexists(place / folder_name(title)))


def draft_of(folder: Path) -> Path:
    folder = folder.resolve()
    return folder.parent / f".{folder.name}.unfinished"


def discard_draft(folder: Path) -> None:
    shutil.rmtree(draft_of(folder), ignore_errors=True)


@contextmanager
def drafted(folder: Path) -> Iterator[Path]:
    """A folder to fill, which then becomes `folder`. So half a project never passes for a whole."""
    check_vacant(folder)
    draft = draft_of(folder)
    discard_draft(folder)
    atomic.make_folder(draft)
    try:
        yield draft
        with file_errors(Code.WRITE_OUTPUT, "created", folder):
            folder.mkdir(exist_ok=True)
            for entry in sorted(draft.iterdir(), key=lambda entry: entry.name == layout.DATABASE):
                atomic.move(entry, folder / entry.name)
    finally:
        discard_draft(folder)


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
            name = title or paths.readable(project.folder.name)
            session.add(ProjectRow(title=name, template=template, created=datetime.now()))
        project.set_dependencies(dependencies)
        yield project
        atomic.settle([file for file in project.config.rglob("*") if file.is_file()])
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


def _adapted(step: Dependency, boundary: str | None) -> Dependency:
    if step.command != w2int.PROGRAM.name:
        return step
    switches = dict(step.switches)
    switches.setdefault(w2int.CARDS_PER_FILE.letter, str(CARDS_PER_FILE))
    if boundary:
        switches[w2int.BOUNDARY.letter] = boundary
    elif boundary is not None:
        switches.pop(w2int.BOUNDARY.letter, None)
    return replace(step, switches=switches)
