"""CONV: applies a conversion table to the record that a card holds, and writes UMARC's lines."""

from dataclasses import replace
from typing import cast

from app.engine.language import settings
from app.engine.language.compilation import Compilation, Language
from app.engine.language.source import Source
from app.engine.marc import conversion
from app.engine.program import Kind, Program
from app.engine.programs.conv.stage import CARD, LIBRARY, Converter

_LIBRARY_FILE = "library.ctl"


def translate(source: Source, compilation: Compilation) -> Converter | None:
    table = conversion.LANGUAGE.translate(source, compilation)
    files = compilation.files
    written = b"".join([source.text.encode(), *map(files.read, files.paths_read)])
    # A table that knows nothing of them would take them in with DEFAULT.
    offered = [tag for tag in (CARD, LIBRARY) if tag.encode() in written]
    values: dict[str, str] = {}
    if LIBRARY in offered and files.find(_LIBRARY_FILE, source.path):
        own = compilation.load(source, (0, 0), _LIBRARY_FILE, settings.LANGUAGE.name)
        found = settings.translate(own, compilation) if own else {}
        values = {name: setting.value for name, setting in found.items()}
    return Converter(table, source.name, offered, values) if table else None


# The same language to the editors, which here compiles to a stage.
LANGUAGE = replace(cast(Language[object], conversion.LANGUAGE), translate=translate)
LANGUAGES: tuple[Language[object], ...] = ()
PROGRAM = Program(
    name="CONV",
    title="Convert records",
    summary="Applies a conversion table to each card's record, and writes UMARC's lines.",
    reads=Kind.CARDS,
    writes=Kind.TEXT,
    extension="frm",
    language=LANGUAGE,
)
