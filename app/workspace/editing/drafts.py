"""Drafts: copies of unsaved text, which outlive a crash. They are not in work/, which may go."""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from app.engine import atomic, paths
from app.engine.diagnostics import FacitError
from app.workspace.editing import documents
from app.workspace.editing.documents import Document
from app.workspace.project import Project

FOLDER = "drafts"
_VERSION = 1


@dataclass(frozen=True)
class Draft:
    # With the digest that the file had when the typing began, so that a later change is noticed.
    document: Document
    text: str


def write(project: Project, document: Document, text: str) -> None:
    file = paths.confined(_file_for(project, document.path), project.folder)
    name = _name(project, document.path)
    content = {"version": _VERSION, "file": name, "base": document.digest, "text": text}
    atomic.make_folder(file.parent)
    atomic.replace(file, json.dumps(content).encode())


def discard(project: Project, path: Path) -> None:
    with suppress(OSError, FacitError):
        file = paths.confined(_file_for(project, path), project.folder)
        atomic.remove(file)
        file.parent.rmdir()


def listing(project: Project) -> Iterator[Draft]:
    """One that cannot be read is left where it is."""
    for file in sorted((project.folder / FOLDER).glob("*.json")):
        with suppress(OSError, ValueError, RecursionError):
            match json.loads(file.read_bytes()) if file.is_file() else None:
                case {"version": 1, "file": str(name), "base": str(base), "text": str(text)}:
                    path = Path(os.path.normpath(project.folder / name))
                    if documents.may_change(project, path) and file == _file_for(project, path):
                        yield from _unless_saved(project, path, base, text)


def _unless_saved(project: Project, path: Path, base: str, text: str) -> Iterator[Draft]:
    try:
        document = documents.read(path)
    except FacitError:
        # Whatever stands there now counts as a change, so it is not overwritten unasked.
        yield Draft(Document(path), text)
        return
    if document.text == text:
        discard(project, path)
    else:
        yield Draft(replace(document, digest=base), text)


def _name(project: Project, path: Path) -> str:
    return Path(os.path.relpath(path, project.folder)).as_posix()


def _file_for(project: Project, path: Path) -> Path:
    key = hashlib.sha256(os.fsencode(_name(project, path))).hexdigest()[:16]
    return project.folder / FOLDER / f"{key}.json"
