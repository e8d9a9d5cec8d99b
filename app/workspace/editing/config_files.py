"""The files in a project's config/: listing, making, renaming and removing them."""

import os
import re
from contextlib import suppress
from pathlib import Path

from app import resources
from app.engine import atomic, paths, registry
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors
from app.engine.isis import alphabet
from app.engine.language.compilation import Compilation, Language
from app.engine.language.files import Files
from app.engine.program import CONTROL
from app.workspace import layout
from app.workspace.editing import checking
from app.workspace.project import Project

# Of a grammar, and of the conversion table that does its work in a project of records.
_MAIN_ENDINGS = (".syn", ".cnv")
_LONGEST_NAME = 100
_DEFAULT_GRAMMAR = re.compile(r'^[ \t]*["“]([^"”\n\0]{1,100})["”]\s*:\s*\.', re.MULTILINE)


def kinds() -> list[Language[object]]:
    """The languages in which a new file can be made."""
    return [each for each in registry.LANGUAGES.values() if each.name != "fmake"]


def listed(project: Project) -> list[Path]:
    found = [
        Path(folder, name)
        for folder, _, names in os.walk(project.config)
        for name in names
        if not name.startswith(".")
    ]
    return sorted(found, key=lambda path: paths.natural_order(str(path)))


def first_to_edit(project: Project) -> Path | None:
    """The default grammar, as far as that can be told without compiling anything."""
    for stage in project.dependencies():
        if stage.command == "DEC" and (name := stage.switches.get(CONTROL.letter)):
            with suppress(FacitError):
                text = Compilation(Files([project.config, project.folder])).open(name).text
                for written in _DEFAULT_GRAMMAR.findall(text):
                    if (path := paths.resolve(paths.last_part(written), project.config)).is_file():
                        return path
    return min(listed(project), key=lambda path: path.suffix not in _MAIN_ENDINGS, default=None)


def _usual_ending(language: Language[object]) -> str:
    if language in alphabet.LANGUAGES:
        return alphabet.ENDING
    return language.suffixes[0] if language.suffixes else ".ctl"


def proposed_name(project: Project, language: Language[object]) -> str:
    stem, ending = "new" if language.suffixes else language.name, _usual_ending(language)
    names = paths.numbered(stem, ending)
    return next(name for name in names if not paths.resolve(name, project.config).exists())


def create(project: Project, name: str, language: Language[object]) -> Path:
    """A name without an ending gets the usual one."""
    if name and not Path(name).suffix:
        name += _usual_ending(language)
    path = _vacant(project, project.config, name)
    meant = checking.language_by_name(path)
    if meant and meant.suffixes and meant is not language:
        message = f'The ending "{path.suffix}" belongs to another kind of file: {meant.title}.'
        raise FacitError.of(Code.OPEN_OUTPUT, message)
    atomic.make_folder(project.config)
    starter = resources.FOLDER / "starters" / f"{language.name}.txt"
    atomic.replace(path, starter.read_bytes() if starter.is_file() else b"")
    return path


def rename(project: Project, path: Path, name: str) -> Path:
    target = _vacant(project, path.parent, name, path)
    with file_errors(Code.WRITE_OUTPUT, "renamed", path):
        return atomic.move(path, target)


def remove(project: Project, path: Path) -> Path:
    """Move it to kept/, and give its path there."""
    paths.confined(path.parent, project.folder)
    with file_errors(Code.WRITE_OUTPUT, "removed", path):
        return atomic.move(path, _place_in_kept(project, path))


def keep_copy(project: Project, path: Path) -> None:
    with file_errors(Code.WRITE_OUTPUT, "copied", path):
        atomic.copy(path, _place_in_kept(project, path))


def _place_in_kept(project: Project, path: Path) -> Path:
    folder = paths.confined(project.folder / layout.KEPT, project.folder)
    atomic.make_folder(folder)
    names = paths.numbered(path.stem, path.suffix)
    return next(folder / name for name in names if not os.path.lexists(folder / name))


def _is_plain(name: str) -> bool:
    """Neither hidden nor indented, and allowed on every system."""
    return not name.startswith((".", " ")) and paths.is_portable(name)


def _vacant(project: Project, folder: Path, name: str, own: Path | None = None) -> Path:
    if not name or len(name.encode(errors="replace")) > _LONGEST_NAME or not _is_plain(name):
        hint = "Use a short name of letters, digits and hyphens, such as maps.syn."
        raise FacitError.of(Code.OPEN_OUTPUT, f'"{name}" cannot be a file\'s name.', hint=hint)
    # Names that differ only in letter case are one file on Windows.
    rival = paths.resolve(name, folder)
    with file_errors(Code.OPEN_OUTPUT, "created", rival):
        if os.path.lexists(rival) and not (own and rival.samefile(own)):
            raise FacitError.of(Code.OPEN_OUTPUT, f'There is a file named "{rival.name}" already.')
    return paths.confined(folder / name, project.folder)
