"""FFORM: writes cards as text, under the control of a small program.

`outline` and `checker` turn the files into a `script`, `generator` turns that into Python code
once, and `stage` runs the code on each card.
"""

from app.engine.language.compilation import Compilation, Language
from app.engine.language.source import Source
from app.engine.program import Kind, Program
from app.engine.programs.fform.checker import check
from app.engine.programs.fform.generator import generate
from app.engine.programs.fform.script import Script
from app.engine.programs.fform.stage import Formatter
from app.engine.programs.fform.vocabulary import VOCABULARY
from app.engine.stages import FormatStage

__all__ = ["LANGUAGE", "LANGUAGES", "LIBRARY_LANGUAGE", "PROGRAM"]


def _translate(source: Source, compilation: Compilation) -> FormatStage | None:
    script = check(source, compilation, is_library=False)
    return None if compilation.has_errors else Formatter(generate(script, is_library=False))


def _translate_library(source: Source, compilation: Compilation) -> Script:
    return check(source, compilation, is_library=True)


LANGUAGE: Language[FormatStage] = Language("fform", "FFORM control file", _translate, VOCABULARY)
LIBRARY_LANGUAGE = Language(
    "fform-library", "FFORM definitions to include", _translate_library, VOCABULARY, (".ffl",)
)
LANGUAGES: tuple[Language[object], ...] = (LANGUAGE, LIBRARY_LANGUAGE)

PROGRAM = Program(
    name="FFORM",
    title="Format records",
    summary="Writes each card's fields as text, such as the lines that UMARC reads.",
    reads=Kind.CARDS,
    writes=Kind.TEXT,
    extension="frm",
    language=LANGUAGE,
)
