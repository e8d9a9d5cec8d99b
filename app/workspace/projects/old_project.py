"""Importing a project.mak of the old shell. Its folder is only read, and nothing in it is run."""

import os
import re
import shutil
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from app.engine import atomic, paths, registry, textfile
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity, file_errors
from app.engine.events import Listener, ignore
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Mention
from app.engine.language.files import Files
from app.engine.make import projectfile, steps, units
from app.engine.make.dependency import ANY_EXTENSION, Dependency, FileSet
from app.engine.make.projectfile import ProjectFile
from app.engine.program import CONTROL, Kind, Takes
from app.workspace import chain, drawers, layout
from app.workspace.project import Project
from app.workspace.projects import creation, home


@dataclass(frozen=True)
class Imported:
    project: Project
    # What could not be carried over, or needs a look.
    notes: list[Diagnostic]


def import_project(
    path: Path, folder: Path, title: str = "", listen: Listener = ignore
) -> Imported:
    compilation = Compilation()
    old = projectfile.LANGUAGE.compile(compilation.open(str(path.absolute())), compilation)
    creation.check_outside(folder, old.folder)
    if (old.folder / layout.DATABASE).is_file():
        message = "This belongs to a workbench project, which needs no importing."
        raise FacitError.of(Code.PROJECT, message, path, "Open the project, or duplicate it.")
    move = _Move(old)
    with (
        creation.drafted(folder) as draft,
        creation.founding(draft, title or folder.resolve().name, "", []) as project,
    ):
        move.into(project, listen)
    project = Project(folder)
    home.remember(project)
    return Imported(project, list(dict.fromkeys([*move.notes, *_errors(project)])))


class _Move:
    def __init__(self, old: ProjectFile) -> None:
        self.old = old
        self.notes: list[Diagnostic] = []
        self._config = _Config(old)
        # The old folders of the files that no dependency makes, by the extension that is read.
        self._sources: dict[str, FileSet] = {}

    def into(self, project: Project, listen: Listener) -> None:
        project.set_dependencies(self._chain())
        self._config.copy_to(project)
        for source in self._sources.values():
            self._add_sources(project, source, listen)
        if any(self._files(dependency.target) for dependency in self.old.dependencies):
            message = (
                "The files that the old project made are not copied, nor any changes made to them "
                "by hand. Execute makes them anew, with IDs from W2INT's control file as it is now."
            )
            self._note(Code.EDITED_TARGET, message)

    def _note(self, code: Code, message: str, about: Dependency | None = None) -> None:
        file, span = (about.file, about.span) if about else ("", None)
        self.notes.append(Diagnostic(code, message, file, span, severity=Severity.WARNING))

    def _chain(self) -> list[Dependency]:
        made: dict[tuple[str, str], Dependency] = {}
        for old in self.old.dependencies:
            if old.command not in registry.PROGRAMS:
                message = (
                    f'"{old.command}" is an outside program, so it is left out. Stages that read '
                    f"its files take those in {old.target} as they are now."
                )
                self._note(Code.SPAWN, message, old)
                continue
            maker = made.get(old.source.identity)
            if source := maker.target if maker else self._source_for(old):
                others = list(made.values())
                new = chain.new_stage(old.command, self._switches(old), source, others)
                if old.target.extension.isalnum():
                    new = replace(new, target=replace(new.target, extension=old.target.extension))
                made[old.target.identity] = new
        if not made:
            message = "This names none of the workbench's programs, so there is nothing to import."
            raise FacitError.of(Code.DEPENDENCY, message, self.old.path)
        if len(self._sources) > 1:
            return list(made.values())
        # Cards that are added later are then read whatever their extension.
        return [
            replace(new, source=chain.SOURCES) if new.source.folder == layout.SOURCES else new
            for new in made.values()
        ]

    def _source_for(self, old: Dependency) -> FileSet | None:
        """In sources/, only their extension tells the files of two dependencies apart."""
        extension = old.source.extension.casefold()
        for other, files in self._sources.items():
            overlaps = extension == other or ANY_EXTENSION in (extension, other)
            if overlaps and files.identity != old.source.identity:
                message = (
                    f"{old.command} is left out, since its files ({old.source}) could not be told "
                    f"from {files} in one project."
                )
                self._note(Code.DEPENDENCY, message, old)
                return None
        if registry.PROGRAMS[old.command].reads is Kind.CARDS:
            message = (
                f"{old.command} starts from {old.source}. If the old programs wrote those files, "
                "they cannot be read: add the cards as text, and a W2INT stage."
            )
            self._note(Code.DEPENDENCY, message, old)
        self._sources[extension] = old.source
        return FileSet(layout.SOURCES, old.source.extension)

    def _switches(self, old: Dependency) -> dict[str, str]:
        known = registry.PROGRAMS[old.command].switches
        files = steps.recipe_of(old, self.old).files
        new: dict[str, str] = {}
        lost = set()
        unknown = [f"-{key}{value}" for key, value in old.switches.items() if key not in known]
        for word in (*old.arguments, *unknown):
            message = f'{old.command} does not take "{word}", so that is left out.'
            self._note(Code.INVALID_SWITCH, message, old)
        for letter, value in old.switches.items():
            # Folders to search are not needed once every file is in config/.
            if letter not in known or known[letter].takes is Takes.FOLDER:
                continue
            if known[letter].takes is Takes.NEW_FILE:
                new[letter] = f"{layout.WORK}/{paths.last_part(value)}"
            elif known[letter].takes is not Takes.FILE:
                new[letter] = value
            elif found := files.find(value):
                new[letter] = self._config.place(found)
            elif letter == CONTROL.letter:
                new[letter] = paths.last_part(value)
            else:
                lost.add(letter)
                what = known[letter].title.lower()
                self._note(Code.OPEN_CONTROL, f'The {what} "{value}" is lost, and is left out.')
        if CONTROL.letter in old.switches:
            rest = {letter: value for letter, value in old.switches.items() if letter not in lost}
            self._config.follow(replace(old, switches=rest))
        return new

    def _files(self, files: FileSet) -> list[Path]:
        found = units.drawers_in(self.old.locate(files.folder), files.extension)
        return [file for unit in found for file in unit.files]

    def _add_sources(self, project: Project, source: FileSet, listen: Listener) -> None:
        files = self._files(source)
        if not files:
            self._note(Code.NO_SOURCE, f"There are no files in {source}. Add your cards.")
            return
        added = drawers.add(project, files, listen=listen)
        self.notes += added.warnings
        if added.already_there:
            message = f"Of the files in {source}, {added.already_there:,} repeated another"
            self._note(Code.READ_INPUT, f"{message}, and each is added only once.")


class _Config:
    """The old project's control files, and the place of each in config/."""

    def __init__(self, old: ProjectFile) -> None:
        self._old = old
        self._places: dict[Path, str] = {}
        self._mentions: dict[Path, set[Mention]] = defaultdict(set)
        # The whole folder comes along, since a file with an error may not show all that it names.
        folder = old.locate(old.config_path).resolve()
        if old.folder in folder.parents:
            for file in sorted(folder.rglob("*")):
                if file.is_file() and not file.is_symlink():
                    self._places[file] = self._unused(file.relative_to(folder).as_posix())

    def place(self, path: str) -> str:
        file = Path(path).resolve()
        if file not in self._places:
            self._places[file] = self._unused(file.name)
        return self._places[file]

    def _unused(self, name: str) -> str:
        taken = {place.casefold() for place in self._places.values()}
        place = Path(paths.readable(name))
        while place.as_posix().casefold() in taken:
            place = place.with_stem(f"{place.stem}+")
        return place.as_posix()

    def follow(self, dependency: Dependency) -> None:
        """Find all that a dependency's control file names."""
        recipe, compilation = steps.recipe_of(dependency, self._old), Compilation()
        # Errors are reported later, at their places in the new project.
        with suppress(FacitError):
            recipe.compile(compilation)
        for path in recipe.files.paths_read:
            self.place(path)
        for mention in compilation.mentions:
            if mention.symbol.kind == "file":
                self._mentions[Path(mention.file).resolve()].add(mention)

    def copy_to(self, project: Project) -> None:
        for file, place in self._places.items():
            atomic.make_folder((project.config / place).parent)
            with file_errors(Code.WRITE_OUTPUT, "copied", file):
                shutil.copyfile(file, project.config / place)
        for file, mentions in self._mentions.items():
            self._mend_names(project, project.config / self._places[file], mentions)

    def _mend_names(self, project: Project, copy: Path, mentions: Iterable[Mention]) -> None:
        """Rewrite each file name that would no longer lead to the same file."""
        files, data = Files([project.config, project.folder]), copy.read_bytes()
        text = before = textfile.decode(data)
        for mention in sorted(mentions, key=lambda mention: -mention.span.start):
            meant = project.config / self.place(mention.symbol.file)
            found = files.find(mention.symbol.name, str(copy))
            if found is None or not meant.samefile(found):
                name = Path(os.path.relpath(meant, copy.parent)).as_posix()
                start, end = mention.span.start, mention.span.end
                is_quoted = re.match(r'["“”„]', text[start:end])
                text = text[:start] + (strings.quoted(name) if is_quoted else name) + text[end:]
        if text != before:
            atomic.replace(copy, textfile.encode(text, textfile.form_of(data)))


def _errors(project: Project) -> tuple[Diagnostic, ...]:
    """What would stop the first Execute."""
    try:
        steps.prepare(project.project_file(), ignore)
    except FacitError as error:
        return error.diagnostics
    return ()
