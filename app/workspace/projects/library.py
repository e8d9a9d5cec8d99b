"""The library's own values, in config/library.ctl: country, agency, first ID and the like."""

import re
from collections.abc import Mapping
from pathlib import Path

from app.engine import atomic, paths, textfile
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, did_you_mean, file_errors
from app.engine.language import settings, strings
from app.engine.language.compilation import Compilation
from app.engine.language.settings import Setting
from app.engine.language.source import Source
from app.engine.programs import w2int
from app.workspace import layout
from app.workspace.project import Project

_LANGUAGE = "[a-z]{3}", "Write three small letters, such as eng, ger or fre."
# UNIMARC gives these values a fixed form, and makes the agency mandatory.
_FORMS = {
    "Country": ("[A-Z]{2}", "Write two capital letters, such as GB, CH or US."),
    "Agency": (r".*\S.*", "Every record must name the library that made it."),
    "CataloguingLanguage": _LANGUAGE,
    "DefaultLanguage": _LANGUAGE,
}


def fault(name: str, value: str) -> str:
    """Why a value cannot be used, or ""."""
    if re.search(r"[\x00-\x1f\x7f-\x9f]", value):
        return "This holds a character that cannot be printed."
    if name == w2int.FIRST_ID:
        try:
            w2int.LANGUAGE.compile(Source("", f"{name} = {strings.quoted(value)}\n"))
        except FacitError as error:
            return error.diagnostics[0].text
    form, advice = _FORMS.get(name, (".*", ""))
    return "" if re.fullmatch(form, value) else advice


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
