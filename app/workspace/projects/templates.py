"""Templates: folders of plain text from which projects are made."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import msgspec

from app import resources
from app.engine import blanks, drawer, registry, textfile
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, did_you_mean, either, file_errors
from app.engine.make import projectfile
from app.engine.make.dependency import ANY_EXTENSION, Dependency, FileSet, in_order
from app.engine.make.projectfile import ProjectFile
from app.engine.marc.conversion import shelf
from app.engine.programs import w2int
from app.workspace import chain, layout

MANIFEST = "template.toml"
_COMMON = resources.TEMPLATES / "_common"


class _Stage(msgspec.Struct, forbid_unknown_fields=True):
    program: str
    switches: dict[str, str] = {}
    # The number of the stage whose files it reads, or 0 for the sources; else the stage before.
    reads: int | None = None
    # Of the sources that it reads.
    extension: str = ANY_EXTENSION


class _Manifest(msgspec.Struct, forbid_unknown_fields=True):
    title: str
    stage: list[_Stage]
    description: str = ""
    # Files that templates share, or shipped conversion tables. Each project gets its own copy.
    common: list[str] = []


@dataclass(frozen=True)
class Template:
    name: str
    title: str
    description: str
    folder: Path
    dependencies: list[Dependency]
    common_files: list[Path]

    @property
    def config(self) -> Path:
        return self.folder / layout.CONFIG

    @property
    def samples(self) -> list[Path]:
        folder = self.folder / "samples"
        return drawer.entries(folder) if folder.is_dir() else []

    @property
    def is_own(self) -> bool:
        return self.folder.parent != resources.TEMPLATES

    @property
    def boundary(self) -> str:
        readers = (step for step in self.dependencies if step.command == w2int.PROGRAM.name)
        return next((step.switches.get(w2int.BOUNDARY.letter, "") for step in readers), "")

    def project_file(self) -> ProjectFile:
        """For trying cards on the template where it lies."""
        path = self.folder / projectfile.NAME
        return ProjectFile(
            path, self.dependencies, config_path=layout.CONFIG, common_path=str(_COMMON)
        )


def _own_place() -> Path:
    return layout.home() / "templates"


def _within(place: Path) -> dict[str, Path]:
    found = (path.parent for path in place.glob(f"*/{MANIFEST}"))
    return {folder.name: folder for folder in sorted(found) if not drawer.is_hidden(folder.name)}


def _folders() -> dict[str, Path]:
    """A template of the user's keeps its name, even if a later release brings one of that name."""
    return _within(resources.TEMPLATES) | _within(_own_place())


def names() -> list[str]:
    return list(_folders())


def available() -> tuple[list[Template], list[Diagnostic]]:
    """The templates that can be used, and what is wrong with the others."""
    usable: list[Template] = []
    faults: list[Diagnostic] = []
    for folder in _folders().values():
        try:
            usable.append(load(folder))
        except FacitError as error:
            faults += error.diagnostics
    return usable, faults


def find(name: str) -> Template:
    known = {known.casefold(): folder for known, folder in _folders().items()}
    if name.casefold() not in known:
        hint = f"{did_you_mean(name, names())} Choose {either(names())}.".strip()
        raise FacitError.of(Code.PROJECT, f'There is no template named "{name}".', hint=hint)
    return load(known[name.casefold()])


def name_for(title: str) -> str:
    """The name that `facit new` knows a template by."""
    if name := re.sub(r"[\W_]+", "-", title.casefold())[:60].strip("-"):
        return name
    raise FacitError.of(Code.PROJECT, "A template needs a name with a letter or a digit in it.")


def own_folder(name: str) -> Path:
    """Where a template of the user's is saved."""
    if name in _within(resources.TEMPLATES):
        message = f'"{name}" is a template that comes with the workbench.'
        raise FacitError.of(Code.PROJECT, message, hint="Choose another name.")
    return _own_place() / name


def load(folder: Path) -> Template:
    path = folder / MANIFEST
    with file_errors(Code.OPEN_CONTROL, "read", path):
        text = blanks.plain(textfile.decode(path.read_bytes()))
    try:
        manifest = msgspec.toml.decode(text, type=_Manifest)
    except msgspec.DecodeError as error:
        raise FacitError.of(Code.SYNTAX, f"This is not a valid template: {error}.", path) from error
    if not (folder / layout.CONFIG).is_dir():
        raise FacitError.of(Code.PROJECT, f"This template has no folder {layout.CONFIG}.", path)
    return Template(
        folder.name,
        manifest.title,
        manifest.description.strip(),
        folder,
        _chain(manifest.stage, path),
        [_common_file(Path(name).name) for name in manifest.common],
    )


def _common_file(name: str) -> Path:
    return shelf.FOLDER / name if (shelf.FOLDER / name).is_file() else _COMMON / name


def _chain(stages: Sequence[_Stage], path: Path) -> list[Dependency]:
    made: list[Dependency] = []
    for stage in stages:
        if stage.program.upper() not in registry.PROGRAMS:
            raise FacitError.of(Code.UNDEFINED, f'There is no program "{stage.program}".', path)
        reads = len(made) if stage.reads is None else stage.reads
        if not 0 <= reads <= len(made):
            message = f"Stage {len(made) + 1} reads stage {reads}, which does not come before it."
            raise FacitError.of(Code.DEPENDENCY, message, path)
        source = made[reads - 1].target if reads else FileSet(layout.SOURCES, stage.extension)
        made.append(chain.new_stage(stage.program.upper(), stage.switches, source, made))
    return made


def manifest_of(title: str, description: str, dependencies: Sequence[Dependency]) -> str:
    """The text of a template.toml."""
    lines = [f"title = {_quoted(title.strip())}", f"description = {_quoted(description.strip())}"]
    ordered = in_order(dependencies)
    for before, step in enumerate(ordered):
        given = (f"{_quoted(letter)} = {_quoted(value)}" for letter, value in step.switches.items())
        lines += ["", "[[stage]]", f"program = {_quoted(step.command)}"]
        lines.append(f"switches = {{ {', '.join(given)} }}")
        reads = next((number for number, maker in enumerate(ordered, 1) if maker.feeds(step)), 0)
        if reads != before:
            lines.append(f"reads = {reads}")
        if not reads and step.source.extension != ANY_EXTENSION:
            lines.append(f"extension = {_quoted(step.source.extension)}")
    return "\n".join(lines) + "\n"


def _quoted(text: str) -> str:
    # TOML's strings are JSON's, except that it also forbids a bare DEL.
    return msgspec.json.encode(text).decode().replace("\x7f", "\\u007f")
