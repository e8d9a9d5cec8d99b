"""Conversion tables in Alephino's form, their lookup tables, and profiles."""

from pathlib import Path

from app.engine.codes import Code
from app.engine.diagnostics import FacitError, did_you_mean, either
from app.engine.language.compilation import Compilation
from app.engine.marc.conversion import checker, lookup, profiles, shelf
from app.engine.marc.conversion.profiles import Profile, profile
from app.engine.marc.conversion.rule import LABEL
from app.engine.marc.conversion.shelf import shipped
from app.engine.marc.conversion.table import Converted, Link, Table

__all__ = [
    "LABEL",
    "LANGUAGE",
    "LANGUAGES",
    "Converted",
    "Link",
    "Profile",
    "Table",
    "load",
    "profile",
    "shipped",
]

LANGUAGE = checker.LANGUAGE
LANGUAGES = (LANGUAGE, lookup.LANGUAGE, profiles.LANGUAGE)


def load(name: str | Path, compilation: Compilation | None = None) -> Table:
    """The table in a file, or else the shipped table of this name. Raises with every error."""
    compilation = compilation or Compilation()
    written = shelf.locate(str(name), shelf.TABLE_ENDINGS, compilation.files)
    if written is None:
        known = shipped()
        hint = did_you_mean(str(name), known) or f"Name {either(['a file', *known])}."
        raise FacitError.of(Code.OPEN_CONTROL, "There is no such conversion table.", name, hint)
    return LANGUAGE.compile(compilation.open(written), compilation)
