"""Finding a table: among the user's files first, then among those that come with the program."""

from collections.abc import Sequence
from pathlib import Path

from app import resources
from app.engine import paths
from app.engine.codes import Code
from app.engine.diagnostics import did_you_mean
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.engine.language.source import Place, Source

FOLDER = resources.FOLDER / "tables"
TABLE, LOOKUP, PROFILES = ".cnv", ".lkp", ".prf"
# Alephino adds the code of its file of titles to a table's name.
TABLE_ENDINGS = (TABLE, ".TIT")


def shipped(suffix: str = TABLE) -> dict[str, Path]:
    """The files of one kind that come with the program, by name."""
    return {path.stem: path for path in sorted(FOLDER.glob(f"*{suffix}"))}


def locate(name: str, endings: Sequence[str], files: Files, beside: str = "") -> str | None:
    """How the file that `name` stands for must be written for `files` to find it.

    A file never finds itself, so a table may include the shipped one whose name it has taken.
    """
    own = [name, *(name + ending for ending in endings)]
    ours = [str(FOLDER / written) for written in own] if name == paths.last_part(name) else []
    if Path(beside).parent == FOLDER:
        own = []
    found = (w for w in own + ours if files.find(w, beside) not in (None, beside))
    return next(found, name if files.find(name, beside) else None)


def named(
    name: str, endings: Sequence[str], source: Source, at: Place, compilation: Compilation
) -> Source | None:
    """The table that `source` names at a place; None, and an error there, if it is not read."""
    written = locate(name, endings, compilation.files, source.path)
    if written is None:
        hint = did_you_mean(name, [*shipped(), *compilation.files.neighbours(source.path)])
        compilation.error(source, at, Code.OPEN_CONTROL, f'There is no table "{name}".', hint)
        return None
    language = "lookup" if written.lower().endswith(LOOKUP) else "conversion"
    return compilation.load(source, at, written, language)
