"""Checking a project's dependencies, and compiling their control files, before anything runs."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from app.engine import paths, registry, switches
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity, did_you_mean
from app.engine.events import Listener
from app.engine.language.compilation import Compilation
from app.engine.make.dependency import ANY_EXTENSION, Dependency, in_order
from app.engine.make.projectfile import ProjectFile
from app.engine.program import CHARACTERS, Takes
from app.engine.programs.w2int import IdSequence
from app.engine.recipe import Recipe


@dataclass(frozen=True)
class Step:
    """A dependency that is ready to run."""

    dependency: Dependency
    source: Path
    target: Path
    # Both are None for an outside program.
    recipe: Recipe | None
    stage: object

    @property
    def cuts_drawers(self) -> bool:
        return isinstance(self.stage, IdSequence)

    @property
    def key(self) -> str:
        """Changes whenever the step might make something else of the same input."""
        if self.recipe is None:
            outside = self.dependency
            return repr((outside.command, outside.arguments, dict(outside.switches)))
        # W2INT's control file is left out, since it only holds the next ID.
        return self.recipe.key_without_files if self.cuts_drawers else self.recipe.key

    @property
    def files(self) -> dict[str, str]:
        """The digest of each control file that the key stands for, by its name."""
        if self.recipe is None or self.cuts_drawers:
            return {}
        files = self.recipe.files
        return {
            paths.readable(Path(path).name): hashlib.sha256(files.read(path)).hexdigest()
            for path in files.paths_read
        }

    def target_of(self, name: str) -> Path:
        extension = self.dependency.target.extension
        return self.target / (f"{name}.{extension}" if extension else name)


def recipe_of(
    dependency: Dependency, project: ProjectFile, unsaved: Mapping[str, str] | None = None
) -> Recipe:
    named = [project.config_path, project.common_path]
    folders = [project.locate(folder) for folder in named if folder]
    return Recipe.of(dependency.command, dependency.switches, project.folder, folders, unsaved)


def writable(project: ProjectFile, written: str, trusted: bool) -> Path:
    path = project.locate(written)
    return path if trusted else paths.confined(path, project.path.parent)


def prepare(
    project: ProjectFile,
    listen: Listener,
    *,
    trusted: bool = False,
    only: Sequence[Dependency] | None = None,
) -> list[Step]:
    """Raises with the errors of all dependencies together, or of all those in `only`."""
    steps: list[Step] = []
    errors: list[Diagnostic] = []
    for dependency in in_order(project.dependencies if only is None else only):
        try:
            steps.append(ready(dependency, project, listen, trusted=trusted))
        except FacitError as error:
            errors += (
                found if found.file else replace(found, file=dependency.file, span=dependency.span)
                for found in error.diagnostics
            )
    if errors:
        raise FacitError(*dict.fromkeys(errors))
    return steps


def check(dependency: Dependency, project: ProjectFile, *, trusted: bool = False) -> None:
    """All that can be told without reading a control file."""
    check_target(dependency, project, trusted=trusted)
    program = registry.PROGRAMS.get(dependency.command)
    if program is None:
        if trusted:
            return
        hint = did_you_mean(dependency.command, registry.PROGRAMS) or (
            "An outside program is run only by `facit fmake --trust`."
        )
        message = f'"{dependency.command}" is not one of the workbench\'s programs.'
        raise dependency.error(Code.SPAWN, message, hint)
    if dependency.arguments:
        message = f'{program.name} takes only switches, and "{dependency.arguments[0]}" is not one.'
        raise dependency.error(Code.TOO_MANY_FILES, message)
    switches.check(program, dependency.switches)
    for letter, value in dependency.switches.items():
        if program.switches[letter].takes is Takes.NEW_FILE:
            writable(project, value, trusted)
    check_link(dependency, project)


def check_target(dependency: Dependency, project: ProjectFile, *, trusted: bool = False) -> None:
    extension = dependency.target.extension
    if extension == ANY_EXTENSION or not all(c.isalnum() or c in "-_" for c in extension):
        raise dependency.error(Code.DEPENDENCY, f'"{extension}" cannot be a target\'s extension.')
    writable(project, dependency.target.folder, trusted)


def check_link(dependency: Dependency, project: ProjectFile) -> None:
    """Whether the program can read the kind of file that it is given."""
    program = registry.PROGRAMS.get(dependency.command)
    for maker in project.dependencies:
        other = registry.PROGRAMS.get(maker.command)
        if maker.feeds(dependency) and program and other and other.writes is not program.reads:
            message = (
                f"{program.name} reads {program.reads}, but {other.name} writes {other.writes}."
            )
            raise dependency.error(Code.DEPENDENCY, message)


def ready(
    dependency: Dependency, project: ProjectFile, listen: Listener, *, trusted: bool = False
) -> Step:
    """Checks one dependency, and compiles its control files."""
    check(dependency, project, trusted=trusted)
    source, target = (
        project.locate(files.folder) for files in (dependency.source, dependency.target)
    )
    if dependency.command not in registry.PROGRAMS:
        return Step(dependency, source, target, None, None)
    recipe = recipe_of(dependency, project)
    table = dependency.switches.get(CHARACTERS.letter, "")
    if table[1:2] == ":" and not recipe.files.find(table):
        # The old shell named its own character file in every dependency, and that file is lost.
        message = f'There is no file "{table}", so character numbers are read as Unicode.'
        at = dependency.file, dependency.span
        listen(Diagnostic(Code.OPEN_CHARACTER_FILE, message, *at, severity=Severity.WARNING))
        rest = {k: value for k, value in dependency.switches.items() if k != CHARACTERS.letter}
        recipe = replace(recipe, switches=rest)
    compilation = Compilation()
    stage = recipe.compile(compilation)
    for warning in compilation.misreadings:
        listen(warning)
    return Step(dependency, source, target, recipe, stage)
