"""What is wrong with a stage, as far as can be told at once, without reading a control file."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from app.engine import registry, scratch, switches
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, did_you_mean
from app.engine.make import projectfile, steps, transcripts
from app.engine.make.dependency import Dependency, in_order
from app.engine.make.projectfile import ProjectFile
from app.engine.program import Kind, Switch, Takes
from app.workspace import chain, layout
from app.workspace.editing import config_files, drafts
from app.workspace.project import Project

# The parts of a stage that are no switch. A switch is known by its letter.
PROGRAM, SOURCE, TARGET = "program", "source", "target"

_OWN = {layout.SOURCES, layout.CONFIG, layout.BACKUPS, layout.LOCK, projectfile.NAME}
_OWN |= {layout.KEPT, drafts.FOLDER}
_OWN |= {
    db + side for db in (layout.DATABASE, transcripts.FILE) for side in ("", *scratch.SIDE_FILES)
}
_NOT_IN_NAMES = set('<>"|?*')


def faults(dependency: Dependency, plan: ProjectFile) -> dict[str, Diagnostic]:
    """The first fault of each part of the stage."""
    found: dict[str, Diagnostic] = {}

    @contextmanager
    def part(name: str) -> Iterator[None]:
        try:
            yield
        except FacitError as error:
            found[name] = error.diagnostics[0]

    with part(TARGET):
        check_layout(dependency, plan)
    with part(SOURCE):
        _check_source(dependency, plan)
    program = registry.PROGRAMS.get(dependency.command)
    for letter, switch in program.switches.items() if program else ():
        if switch.required or letter in dependency.switches:
            with part(letter):
                _check_switch(switch, dependency, plan)
    if not found:
        with part(PROGRAM):
            steps.check(dependency, plan)
    return found


def check_layout(dependency: Dependency, plan: ProjectFile) -> None:
    """Raises unless the stages have an order, and this one a safe place to write."""
    for files in (dependency.source, dependency.target):
        _check_name(files.folder + files.extension.replace("*", ""))
    in_order(plan.dependencies)
    steps.check_target(dependency, plan)
    _guard_target(dependency, plan)


def guard_own_files(dependency: Dependency, plan: ProjectFile) -> None:
    """Raises if the stage would write among the files that cannot be made again."""
    _guard_target(dependency, plan)
    program = registry.PROGRAMS.get(dependency.command)
    for letter, switch in program.switches.items() if program else ():
        if switch.takes is Takes.NEW_FILE and letter in dependency.switches:
            _guard(dependency.switches[letter], dependency, plan)


def find_file(written: str, dependency: Dependency, plan: ProjectFile) -> Path | None:
    """The file that a switch of this stage means."""
    found = steps.recipe_of(dependency, plan).files.find(written) if written else None
    return Path(found) if found else None


def file_names(plan: ProjectFile) -> list[str]:
    """The files of config/, as a switch names them."""
    project = Project(plan.folder)
    return [path.relative_to(project.config).as_posix() for path in config_files.listed(project)]


def _check_name(written: str) -> None:
    if not written.isprintable() or _NOT_IN_NAMES & set(written):
        message = 'A file or folder cannot have < > " | ? * or an unseen character in its name.'
        raise FacitError.of(Code.DEPENDENCY, message)


def _guard_target(dependency: Dependency, plan: ProjectFile) -> None:
    if _within_project(dependency.target.folder, plan) in ((), (layout.WORK,)):
        message = f"{dependency.command} needs a target folder of its own."
        raise dependency.error(Code.DEPENDENCY, message, _example(dependency))
    _guard(dependency.target.folder, dependency, plan)


def _guard(written: str, dependency: Dependency, plan: ProjectFile) -> None:
    parts = _within_project(written, plan)
    if parts and parts[0] in _OWN:
        message = f'{dependency.command} may not write in "{parts[0]}", which the project needs.'
        raise dependency.error(Code.DEPENDENCY, message, _example(dependency))


def _example(dependency: Dependency) -> str:
    return f"Choose a place such as {layout.WORK}/{dependency.command.lower()}."


def _within_project(written: str, plan: ProjectFile) -> tuple[str, ...] | None:
    path = plan.locate(written).resolve()
    if not path.is_relative_to(plan.folder):
        return None
    # Windows takes "Config." for "config".
    return tuple(part.casefold().rstrip(". ") for part in path.relative_to(plan.folder).parts)


def _check_source(dependency: Dependency, plan: ProjectFile) -> None:
    steps.check_link(dependency, plan)
    program = registry.PROGRAMS.get(dependency.command)
    if dependency.source.identity[0] == layout.SOURCES:
        if program and program.reads is not Kind.TEXT:
            message = f"{program.name} reads {program.reads}, but the drawers hold text."
            raise dependency.error(Code.DEPENDENCY, message, "Put W2INT before it.")
    elif not chain.maker(plan.dependencies, dependency):
        hint = did_you_mean(str(dependency.source), (str(d.target) for d in plan.dependencies))
        if hint or not plan.locate(dependency.source.folder).exists():
            raise dependency.error(Code.NO_SOURCE, f"No stage makes {dependency.source}.", hint)


def _check_switch(switch: Switch, dependency: Dependency, plan: ProjectFile) -> None:
    value = dependency.switches.get(switch.letter, "")
    if not value:
        # The engine's hint is for a command line.
        raise FacitError.of(switch.missing, f"No {switch.title.lower()} is given.")
    switches.check_value(switch, value)
    if switch.takes is Takes.NEW_FILE:
        _check_name(value)
        steps.writable(plan, value, trusted=False)
        _guard(value, dependency, plan)
    elif switch.takes is Takes.FILE and not find_file(value, dependency, plan):
        hint = did_you_mean(value, file_names(plan))
        raise FacitError.of(Code.OPEN_CONTROL, f'There is no file "{value}".', hint=hint)
