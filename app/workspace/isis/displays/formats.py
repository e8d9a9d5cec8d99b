"""The formats among a project's files."""

from collections.abc import Sequence
from pathlib import Path

from app.engine import paths
from app.engine.isis import pft
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.workspace.editing import config_files
from app.workspace.project import Project

ENDING = ".pft"

# The last compilation of each format in this process.
_compiled: dict[tuple[Path, str], tuple[Files, pft.Format]] = {}


def listed(project: Project) -> list[str]:
    """Their paths within config/. A name that begins with _ marks a part of other formats."""
    files = [path for path in config_files.listed(project) if path.suffix.lower() == ENDING]
    whole = [path for path in files if not path.name.startswith("_")]
    return [path.relative_to(project.config).as_posix() for path in whole]


def named(written: str, names: Sequence[str]) -> str:
    """The one of `names` that a link means, or "". DOS knew no letter case."""
    wanted = paths.last_part(written.strip().lstrip("@")).casefold().removesuffix(ENDING) + ENDING
    fitting = [name for name in names if paths.last_part(name).casefold() == wanted]
    return min(fitting, key=len, default="")


def load(project: Project, name: str) -> pft.Format:
    """A file in config/, where the ending may be left out, or else any path."""
    known = _compiled.get((project.folder, name))
    if known is None or not known[0].still_holds():
        files = Files([project.config])
        compilation = Compilation(files)
        written = name if files.find(name) or Path(name).suffix else name + ENDING
        known = files, pft.LANGUAGE.compile(compilation.open(written), compilation)
        _compiled[project.folder, name] = known
    return known[1]
