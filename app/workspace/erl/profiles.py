"""Editing a profile that belongs to no project."""

import os
from pathlib import Path

from app import resources
from app.engine import atomic, textfile
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.erl.stage import LANGUAGE
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.workspace.editing import documents
from app.workspace.editing.analysis import Insight


def read(path: Path) -> documents.Document:
    """For editing. One that does not exist yet begins as an example."""
    if os.path.lexists(path):
        return documents.read(path)
    starter = resources.FOLDER / "starters" / f"{LANGUAGE.name}.txt"
    return documents.Document(path, textfile.decode(starter.read_bytes()))


def examine(path: Path, text: str) -> Insight:
    compilation = Compilation()
    LANGUAGE.check(Source(str(path), textfile.normalise(text)), compilation)
    return Insight(LANGUAGE.name, compilation.diagnostics, mentions=compilation.mentions)


def save(document: documents.Document, text: str) -> None:
    path = document.path
    if document.is_lossy or documents.digest_on_disk(path) not in ("", document.digest):
        message = "It was changed by another program, or has parts that are not text."
        hint = "Copy what you typed, and open the profile again."
        raise FacitError.of(Code.WRITE_OUTPUT, message, path, hint)
    atomic.replace(Path(os.path.realpath(path)), textfile.encode(text, document.form))
