"""TIDY."""

from app.engine.language.compilation import Language
from app.engine.program import Kind, Program

LANGUAGE: Language[object] = Language("tidy", "TIDY control file", lambda *_: object())
LANGUAGES = (LANGUAGE,)
PROGRAM = Program("TIDY", "Tidy lines", "", Kind.CARDS, Kind.CARDS, "tdy", LANGUAGE)
