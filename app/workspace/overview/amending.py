"""Adding lines to a control file on the user's behalf."""

from collections.abc import Iterable

from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.workspace.editing import documents
from app.workspace.editing.documents import Document
from app.workspace.project import Project


def extended(text: str, lines: Iterable[str]) -> str:
    # DOS editors ended a file with this mark, and nothing after it is read.
    text = text.rstrip("\x1a")
    if text and not text.endswith("\n"):
        text += "\n"
    return text + "".join(f"{line}\n" for line in lines)


def save(project: Project, document: Document, text: str) -> None:
    """In the file's own encoding and line ends, or not at all."""
    try:
        documents.save(project, document, text)
    except documents.ChangedOnDiskError:
        message, hint = "Another program has just changed this file.", "Try again."
    except documents.DamageError:
        message = "Part of this file cannot be read as text, and saving would lose it."
        hint = "Mend it on the Files page first."
    else:
        return
    raise FacitError.of(Code.WRITE_CONTROL, message, document.path, hint)
