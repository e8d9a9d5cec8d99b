"""The files that a dependency reads, and the name of what it makes of each."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from app.engine import drawer
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.make.dependency import ANY_EXTENSION


@dataclass(frozen=True)
class Unit:
    # The target's path below its folder, less the extension.
    name: str
    # A file, or the folder of a drawer.
    path: Path
    files: tuple[Path, ...]

    @cached_property
    def size(self) -> int:
        return sum(file.stat().st_size for file in self.files)


def files_in(folder: Path, extension: str) -> list[Unit]:
    """Each file, in the folder itself or in one of its drawers."""
    return _distinct(
        [
            Unit(f"{unit.name}/{file.stem}" if file != unit.path else unit.name, file, (file,))
            for unit in _entries(folder, extension)
            for file in unit.files
        ]
    )


def drawers_in(folder: Path, extension: str) -> list[Unit]:
    """Each file in the folder itself, and each folder of files, as one unit."""
    return _distinct(list(_entries(folder, extension)))


def _entries(folder: Path, extension: str) -> Iterator[Unit]:
    suffix = f".{extension}".casefold() if extension else ""

    def fits(path: Path) -> bool:
        return (extension == ANY_EXTENSION or path.suffix.casefold() == suffix) and path.is_file()

    for entry in drawer.entries(folder) if folder.is_dir() else []:
        if fits(entry):
            yield Unit(entry.stem, entry, (entry,))
        elif entry.is_dir() and (files := tuple(filter(fits, drawer.entries(entry)))):
            yield Unit(entry.name, entry, files)


def _distinct(units: list[Unit]) -> list[Unit]:
    seen: dict[str, Unit] = {}
    for unit in units:
        other = seen.setdefault(unit.name.casefold(), unit)
        if other is not unit:
            message = f'This and "{other.path.name}" would be made into the same file.'
            raise FacitError.of(Code.DEPENDENCY, message, unit.path, "Rename one of them.")
    return units
