"""The field selection tables among a project's files."""

from dataclasses import dataclass, replace
from pathlib import Path

from app.engine.isis import alphabet, fst
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.workspace.editing import config_files
from app.workspace.project import Project

# The 30 characters of CDS/ISIS would make one term of many a pair of headings.
KEY_LENGTH = 120


@dataclass(frozen=True)
class Loaded:
    indexer: fst.Indexer
    # Of every file that has a say in the keys.
    digest: str


# The last compilation of each table in this process.
_compiled: dict[Path, tuple[Files, Loaded]] = {}


def listed(project: Project) -> list[str]:
    """Their paths within config/."""
    files = config_files.listed(project)
    found = [path for path in files if path.suffix.lower() in fst.LANGUAGE.suffixes]
    return [path.relative_to(project.config).as_posix() for path in found]


def using(project: Project, path: Path) -> Path | None:
    """The table whose keys a file has a say in: itself, or the one beside it."""
    if path.suffix.lower() in fst.LANGUAGE.suffixes:
        return path
    is_stop_words = path.suffix.lower() in fst.STOP_WORDS_LANGUAGE.suffixes
    if not is_stop_words and not alphabet.language_of(path.name):
        return None
    for name in listed(project):
        table = project.config / name
        is_beside = table.parent.resolve() == path.parent.resolve()
        if is_beside and (not is_stop_words or table.stem.casefold() == path.stem.casefold()):
            return path.with_name(table.name)
    return None


def compile_table(path: Path, compilation: Compilation) -> fst.Indexer:
    return replace(fst.load(str(path), compilation), key_length=KEY_LENGTH)


def load(project: Project, name: str) -> Loaded:
    path = project.config / name
    known = _compiled.get(path)
    if known is None or not known[0].still_holds():
        files = Files([project.config])
        indexer = compile_table(path.absolute(), Compilation(files))
        known = _compiled[path] = files, Loaded(indexer, files.digest())
    return known[1]
