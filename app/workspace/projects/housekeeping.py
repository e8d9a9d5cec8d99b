"""Renaming and duplicating projects, and saving them as templates."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from sqlalchemy import update

from app.engine import atomic
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors
from app.engine.events import Listener, Progress, ignore
from app.engine.make.targets import kept_path
from app.models.tables import ProjectRow
from app.workspace import backups, layout
from app.workspace.project import Project
from app.workspace.projects import creation, home, templates
from app.workspace.projects.templates import Template

_FILES_PER_REPORT = 200


def rename(project: Project, title: str) -> None:
    """The folder keeps its name."""
    _set_title(project, title)
    home.remember(project)


def _set_title(project: Project, title: str) -> None:
    if not title.strip():
        raise FacitError.of(Code.PROJECT, "A project needs a name.")
    with project.writing() as session:
        session.execute(update(ProjectRow).values(title=" ".join(title.split())))


def duplicate(project: Project, folder: Path, title: str, listen: Listener = ignore) -> Project:
    """A copy of all but work/ and backups/. Its cards have the same IDs as the original's."""
    creation.check_outside(folder, project.folder)
    with project.lock(), creation.drafted(folder) as draft:
        with file_errors(Code.READ_INPUT, "read", project.folder):
            entries = list(_contents(project))
        for done, entry in enumerate(entries):
            copy = draft / entry.relative_to(project.folder)
            with file_errors(Code.WRITE_OUTPUT, "copied", entry):
                if entry.is_dir() and not entry.is_symlink():
                    copy.mkdir()
                else:
                    shutil.copyfile(entry, copy, follow_symlinks=False)
            if done % _FILES_PER_REPORT == 0:
                listen(Progress("Copying", done, len(entries)))
        _copy_database(project, draft / layout.DATABASE)
        _set_title(Project(draft), title)
    made = Project(folder)
    home.remember(made)
    return made


def _contents(project: Project) -> Iterator[Path]:
    """Each folder before what it holds."""
    for entry in project.folder.iterdir():
        is_database = entry.name == layout.DATABASE or entry.name.startswith(f"{layout.DATABASE}-")
        if not is_database and entry.name not in (layout.WORK, layout.LOCK, layout.BACKUPS):
            yield entry
            if not entry.is_symlink():
                yield from sorted(entry.rglob("*"))


def _copy_database(project: Project, target: Path) -> None:
    with project.database_errors():
        if not backups.copy(project.database_file, target):
            raise backups.damage(project.folder, "its tables do not hold together")


def save_as_template(
    project: Project, title: str, description: str = "", *, replace: bool = False
) -> Template:
    """With `replace`, a template of the same name is moved to kept/ in the user's data folder."""
    name = templates.name_for(title)
    folder = templates.own_folder(name)
    if folder.exists() and not replace:
        message = f'You already have a template named "{name}".'
        raise FacitError.of(Code.PROJECT, message, folder, "Choose another name.")
    manifest = templates.manifest_of(title, description, project.dependencies())
    draft = creation.draft_of(folder)
    shutil.rmtree(draft, ignore_errors=True)
    atomic.make_folder(draft)
    try:
        with file_errors(Code.WRITE_OUTPUT, "written", folder):
            creation.copy_folder(project.config, draft / layout.CONFIG)
            (draft / templates.MANIFEST).write_text(manifest, encoding="utf-8")
            templates.load(draft)
            if folder.exists():
                atomic.move(folder, kept_path(layout.home(), f"template {name}"))
            atomic.move(draft, folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return templates.load(folder)
