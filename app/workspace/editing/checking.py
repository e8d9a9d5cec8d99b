"""Checking one control file, in the light of the project that it belongs to."""

import re
from contextlib import suppress
from pathlib import Path

from app.engine import registry
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, UsageError, either
from app.engine.isis import alphabet
from app.engine.language import settings
from app.engine.language.compilation import Compilation, Language
from app.engine.language.files import Files
from app.engine.language.source import Source
from app.engine.make import steps
from app.engine.make.projectfile import ProjectFile
from app.workspace import layout
from app.workspace.editing import readings
from app.workspace.project import Project


def check(path: Path, language_name: str = "") -> list[Diagnostic]:
    """Every error and warning, in order of place."""
    compilation = Compilation(Files([Path()]))
    source = compilation.open(str(path))
    language = registry.language(language_name) if language_name else language_of(source)
    product = language.check(source, compilation)
    found = compilation.diagnostics + _unset_fields(Path(source.path).resolve(), compilation)
    if isinstance(product, ProjectFile):
        try:
            steps.prepare(product, lambda e: found.append(e) if isinstance(e, Diagnostic) else None)
        except FacitError as error:
            found += error.diagnostics
    return sorted(
        dict.fromkeys(found),
        key=lambda d: (d.file != source.path, d.file, d.span.start if d.span else 0),
    )


def language_of(source: Source) -> Language[object]:
    """By its ending, by its use in a project, by its name, or else by what it holds."""
    path = Path(source.path).resolve()
    if language := _by_ending(path):
        return language
    if name := readings.languages(_chain_around(path)).get(str(path)):
        return registry.LANGUAGES[name]
    return language_by_name(path) or _by_content(source)


def language_by_name(path: Path) -> Language[object] | None:
    """A guess that reads no file."""
    if language := _by_ending(path):
        return language
    if path.name.lower() == layout.LIBRARY_VALUES:
        return settings.LANGUAGE
    for word in re.findall(r"[A-Z0-9]+", path.name.upper()):
        if word in registry.PROGRAMS:
            return registry.PROGRAMS[word].language
    return None


def _by_ending(path: Path) -> Language[object] | None:
    languages = registry.LANGUAGES.values()
    fitting = (each for each in languages if path.suffix.lower() in each.suffixes)
    return next(fitting, None) or alphabet.language_of(path.name)


def _chain_around(path: Path) -> list[readings.Reading]:
    home = next((folder for folder in path.parents if (folder / layout.DATABASE).is_file()), None)
    return readings.read_chain(Project.open(home).project_file()) if home else []


def _unset_fields(path: Path, compilation: Compilation) -> list[Diagnostic]:
    if not compilation.fields_read:
        return []
    # A file can be checked on its own though its project cannot be opened.
    with suppress(FacitError):
        users = [each for each in _chain_around(path) if str(path) in each.compilation.languages]
        return [found for each in users for found in each.unset_fields(compilation)]
    return []


def _by_content(source: Source) -> Language[object]:
    def reach(language: Language[object]) -> tuple[int, int]:
        compilation = Compilation()
        language.check(source, compilation)
        errors = [d for d in compilation.diagnostics if d.is_error and d.file == source.path]
        starts = [d.span.start for d in errors if d.span and d.code in _NOT_THIS_LANGUAGE]
        return min(starts, default=len(source.text) + 1), -len(errors)

    candidates = [program.language for program in registry.PROGRAMS.values()]
    candidates += [registry.LANGUAGES["grammar"], settings.LANGUAGE]
    reaches = {language.name: reach(language) for language in candidates}
    best = max(reaches, key=reaches.__getitem__)
    if reaches[best][0] > min(start for start, _ in reaches.values()) or not reaches[best][1]:
        return registry.LANGUAGES[best]
    hint = f"Name it with --as: {either(registry.LANGUAGES)}."
    raise UsageError.of(Code.SYNTAX, "Its language cannot be told.", source.path, hint)


_NOT_THIS_LANGUAGE = (Code.SYNTAX, Code.ID_SEQUENCE)
