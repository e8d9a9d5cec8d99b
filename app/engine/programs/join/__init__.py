"""JOIN."""

from app.engine.language.compilation import Language
from app.engine.program import Kind, Program

LANGUAGE: Language[object] = Language("join", "JOIN control file", lambda *_: object())
LANGUAGES = (LANGUAGE,)
PROGRAM = Program(
    "JOIN", "Join continuations", "", Kind.CARDS, Kind.CARDS, "jon", LANGUAGE, settles_text=True
)
