"""A file that is open in an editor: reading it, and saving it without harm."""

import hashlib
import os
import re
from dataclasses import dataclass, replace
from pathlib import Path

from app.engine import atomic, paths, textfile
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors
from app.engine.textfile import Form
from app.workspace import layout
from app.workspace.editing import config_files
from app.workspace.project import Project

LARGEST = 10_000_000
LONGEST_LINE = 200_000
# An editor takes these for the end of a line.
_BREAKS = re.compile("[\u2029\ufdd0\ufdd1]")


class ChangedOnDiskError(Exception):
    """Saving would overwrite what another program wrote."""


class DamageError(Exception):
    """Saving would lose bytes that could not be read as text."""


@dataclass(frozen=True)
class Document:
    """A file as it was last read or saved."""

    path: Path
    text: str = ""
    form: Form = Form()  # noqa: RUF009 - it is frozen
    # Of its bytes; "" if there is no such file.
    digest: str = ""
    # Whether `text` lacks something that the file holds.
    is_lossy: bool = False


def locate(project: Project, written: str) -> Path:
    """A bare name means a file of config/."""
    is_bare = paths.last_part(written) == written
    path = paths.resolve(written, project.config if is_bare else project.folder)
    if is_bare and not os.path.lexists(path) and os.path.lexists(project.folder / written):
        path = project.folder / written
    return Path(os.path.normpath(path))


def may_change(project: Project, path: Path) -> bool:
    """Sources are never changed, records are Execute's, and other folders are not ours."""
    real = Path(os.path.realpath(path))
    if not real.is_relative_to(project.folder) or real == project.folder:
        return False
    top = real.relative_to(project.folder).parts[0].casefold()
    kept_from_editors = layout.SOURCES, layout.OUTPUT, layout.BACKUPS
    return top not in kept_from_editors and not top.startswith(layout.DATABASE)


def read(path: Path) -> Document:
    data = _bytes_of(path)
    if data is None:
        raise FacitError.of(Code.OPEN_INPUT, "There is no such file.", path)
    if len(data) > LARGEST:
        message = f"It is larger than {LARGEST // 10**6} megabytes, too large for the editor."
        raise FacitError.of(Code.LIMIT, message, path)
    if textfile.looks_binary(data):
        raise FacitError.of(Code.ENCODING, "This is not a text file.", path)
    form = textfile.form_of(data)
    try:
        text, is_lossy = data.decode(form.encoding), False
    except UnicodeDecodeError:
        text, is_lossy = textfile.decode(data), True
    text, breaks = _BREAKS.subn("\ufffd", textfile.normalise(text))
    if max(map(len, text.split("\n"))) > LONGEST_LINE:
        message = f"It has a line of over {LONGEST_LINE:,} characters, too long for the editor."
        raise FacitError.of(Code.LIMIT, message, path)
    return Document(path, text, form, _digest(data), is_lossy or bool(breaks))


def digest_on_disk(path: Path) -> str:
    return _digest(_bytes_of(path))


def stamp(path: Path) -> tuple[int, ...]:
    """Quick to ask, and different once the file was written."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size, status.st_ino


def save(project: Project, document: Document, text: str, *, overwrite: bool = False) -> Document:
    """With `overwrite`, what would be lost is first copied to kept/."""
    path = document.path
    if not may_change(project, path):
        message = "Only a project's own control files and stage files can be changed."
        raise FacitError.of(Code.OPEN_OUTPUT, message, path)
    on_disk = digest_on_disk(path)
    has_changed = on_disk not in ("", document.digest)
    if has_changed and not overwrite:
        raise ChangedOnDiskError
    if document.is_lossy and not overwrite:
        raise DamageError
    data = textfile.encode(text, document.form)
    if on_disk and (has_changed or document.is_lossy):
        config_files.keep_copy(project, path)
    atomic.make_folder(path.parent)
    atomic.replace(Path(os.path.realpath(path)), data)
    return replace(document, text=text, digest=_digest(data), is_lossy=False)


def in_utf8(document: Document) -> Document:
    return replace(document, form=Form(newline=document.form.newline))


def _bytes_of(path: Path) -> bytes | None:
    with file_errors(Code.READ_INPUT, "read", path):
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return file.read(LARGEST + 1)


def _digest(data: bytes | None) -> str:
    return "" if data is None else hashlib.sha256(data).hexdigest()
