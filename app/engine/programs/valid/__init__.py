"""VALID."""

from app.engine.language.compilation import Language
from app.engine.program import Kind, Program

LANGUAGE: Language[object] = Language("valid", "VALID control file", lambda *_: object())
LANGUAGES = (LANGUAGE,)
PROGRAM = Program("VALID", "Check records", "", Kind.RECORDS, Kind.RECORDS, "mrc", LANGUAGE)
