"""Adding a field's values to a dictionary."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from app.engine import slips
from app.engine.programs.dec import dictionary
from app.workspace.editing import checking, config_files, documents
from app.workspace.overview import amending
from app.workspace.project import Project


@dataclass(frozen=True)
class Added:
    path: Path
    new: int
    known: int
    # Empty, or such that the dictionary would read them as comments.
    unfit: int


def listed(project: Project) -> list[Path]:
    files = config_files.listed(project)
    return [path for path in files if checking.language_by_name(path) is dictionary.LANGUAGE]


def words(project: Project) -> frozenset[str]:
    """Every word of every entry."""
    found = (dictionary.Dictionary(documents.read(path).text) for path in listed(project))
    return frozenset(slips.words(" ".join(entry for each in found for entry in each.entries)))


def create(project: Project, name: str) -> Path:
    suffixes = dictionary.LANGUAGE.suffixes
    if name and Path(name).suffix.lower() not in suffixes:
        name += suffixes[0]
    return config_files.create(project, name, dictionary.LANGUAGE)


def add(project: Project, path: Path, values: Iterable[str]) -> Added:
    document = documents.read(path)
    known = set(map(_entry, dictionary.Dictionary(document.text).entries))
    entries = dict.fromkeys(map(_entry, values))
    fit = [entry for entry in entries if dictionary.Dictionary(entry).entries == [entry]]
    new = [entry for entry in fit if entry not in known]
    if new:
        amending.save(project, document, amending.extended(document.text, new))
    return Added(path, len(new), len(fit) - len(new), len(entries) - len(fit))


def _entry(value: str) -> str:
    return unicodedata.normalize("NFC", " ".join(value.split()))
