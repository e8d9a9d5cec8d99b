"""SSUB: replaces strings in the fields of cards."""

from app.engine.program import Kind, Program
from app.engine.programs.ssub.control import LANGUAGE

LANGUAGES = (LANGUAGE,)
PROGRAM = Program(
    "SSUB",
    "Correct text",
    "Replaces strings in the text and fields of cards, such as the usual mistakes of OCR.",
    Kind.CARDS,
    Kind.CARDS,
    "sub",
    LANGUAGE,
)
