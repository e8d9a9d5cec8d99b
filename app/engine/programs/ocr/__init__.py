"""OCR."""

from app.engine.language.compilation import Language
from app.engine.program import Kind, Program

LANGUAGE: Language[object] = Language("ocr", "OCR settings", lambda *_: object())
LANGUAGES = (LANGUAGE,)
PROGRAM = Program("OCR", "Read images", "", Kind.CARDS, Kind.CARDS, "ocr", LANGUAGE, (), True)
