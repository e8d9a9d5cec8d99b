"""The library's own values, in config/library.ctl: country, agency, first ID and the like."""

from collections.abc import Mapping
from pathlib import Path

from app.engine import atomic, paths, textfile
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, did_you_mean, file_errors
from app.engine.language import settings
from app.engine.language.compilation import Compilation
from app.engine.language.settings import Setting
from app.engine.language.source import Source
from app.engine.programs import w2int
from app.workspace import layout
from app.workspace.project import Project


def read(config: Path) -> dict[str, Setting]:
    """The values in a project's or a template's config folder."""
    path = config / layout.LIBRARY_VALUES
    if not path.is_file():
        return {}
    return settings.LANGUAGE.compile(Compilation().open(str(path)))


def changed(config: Path, values: Mapping[str, str]) -> bytes:
    """The file's content with other values. Raises if one of them cannot be used."""
    path = config / layout.LIBRARY_VALUES
    with file_errors(Code.OPEN_CONTROL, "read", path):
        data = path.read_bytes()
    source = Source(str(path), textfile.decode(data))
    for name, value in values.items():
        known = settings.LANGUAGE.compile(source)
        if name not in known:
            message = f'There is no value named "{name}".'
            raise FacitError.of(Code.UNDEFINED, message, path, did_you_mean(name, known))
        source = Source(source.path, settings.with_value(source.text, known[name], value))
    if w2int.FIRST_ID in values:
        w2int.LANGUAGE.compile(source)
    return textfile.encode(source.text, textfile.form_of(data))


def change(project: Project, values: Mapping[str, str]) -> None:
    path = paths.confined(project.config / layout.LIBRARY_VALUES, project.folder)
    atomic.replace(path, changed(project.config, values))
