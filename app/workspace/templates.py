"""Templates: folders of plain text from which projects are made."""

from dataclasses import dataclass
from pathlib import Path

import msgspec

from app import resources
from app.engine import drawer, registry, textfile
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, did_you_mean, either, file_errors
from app.engine.make.dependency import Dependency
from app.workspace import chain, layout

MANIFEST = "template.toml"
_COMMON = resources.TEMPLATES / "_common"


class _Stage(msgspec.Struct, forbid_unknown_fields=True):
    program: str
    switches: dict[str, str] = {}


class _Manifest(msgspec.Struct, forbid_unknown_fields=True):
    title: str
    stage: list[_Stage]
    description: str = ""
    # Files that several templates share, and that each project gets its own copy of.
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


def names() -> list[str]:
    return sorted(path.parent.name for path in resources.TEMPLATES.glob(f"*/{MANIFEST}"))


def find(name: str) -> Template:
    known = {known.casefold(): known for known in names()}
    if name.casefold() not in known:
        hint = f"{did_you_mean(name, known.values())} Choose {either(known.values())}.".strip()
        raise FacitError.of(Code.PROJECT, f'There is no template named "{name}".', hint=hint)
    return load(resources.TEMPLATES / known[name.casefold()])


def load(folder: Path) -> Template:
    path = folder / MANIFEST
    with file_errors(Code.OPEN_CONTROL, "read", path):
        text = textfile.decode(path.read_bytes())
    try:
        manifest = msgspec.toml.decode(text, type=_Manifest)
    except msgspec.DecodeError as error:
        raise FacitError.of(Code.SYNTAX, f"This is not a valid template: {error}.", path) from error
    for stage in manifest.stage:
        if stage.program.upper() not in registry.PROGRAMS:
            raise FacitError.of(Code.UNDEFINED, f'There is no program "{stage.program}".', path)
    return Template(
        folder.name,
        manifest.title,
        manifest.description.strip(),
        folder,
        chain.linked((stage.program.upper(), stage.switches) for stage in manifest.stage),
        [_COMMON / Path(name).name for name in manifest.common],
    )
