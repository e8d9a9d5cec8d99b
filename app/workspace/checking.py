"""Checking one control file, in the light of the project that it belongs to."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from app.engine import registry
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, UsageError, either
from app.engine.language import settings
from app.engine.language.compilation import Compilation, Language
from app.engine.language.files import Files
from app.engine.language.source import Source
from app.engine.make import steps
from app.engine.make.projectfile import ProjectFile
from app.workspace import layout
from app.workspace.project import Project


def check(path: Path, language_name: str = "") -> list[Diagnostic]:
    """Every error and warning, in order of place."""
    compilation = Compilation(Files([Path()]))
    source = compilation.open(str(path))
    language = registry.language(language_name) if language_name else language_of(source)
    product = language.check(source, compilation)
    found = compilation.diagnostics
    if isinstance(product, ProjectFile):
        try:
            steps.prepare(product, lambda e: found.append(e) if isinstance(e, Diagnostic) else None)
        except FacitError as error:
            found += error.diagnostics
    return sorted(
        dict.fromkeys(found),
        key=lambda d: (d.file != source.path, d.file, d.span.start if d.span else 0),
    )


def languages_in(plan: ProjectFile, unsaved: Mapping[str, str] | None = None) -> dict[str, str]:
    """The language of each file that the chain reads, by its path."""
    languages: dict[str, str] = {}
    for dependency in plan.dependencies:
        if dependency.command in registry.PROGRAMS:
            compilation = Compilation()
            with suppress(FacitError, KeyError):
                steps.recipe_of(dependency, plan, unsaved).compile(compilation)
            languages |= compilation.languages
    return languages


def language_of(source: Source) -> Language[object]:
    """By its ending, by its use in a project, by its name, or else by what it holds."""
    path = Path(source.path).resolve()
    for language in registry.LANGUAGES.values():
        if path.suffix.lower() in language.suffixes:
            return language
    home = next((folder for folder in path.parents if (folder / layout.DATABASE).is_file()), None)
    if home and (name := languages_in(Project.open(home).project_file()).get(str(path))):
        return registry.LANGUAGES[name]
    if path.name.lower() == layout.LIBRARY_VALUES:
        return settings.LANGUAGE
    for word in re.findall(r"[A-Z0-9]+", path.name.upper()):
        if word in registry.PROGRAMS:
            return registry.PROGRAMS[word].language
    return _by_content(source)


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
