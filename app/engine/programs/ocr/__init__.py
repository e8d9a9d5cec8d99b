"""OCR: gives a card the text on its image. `app.engine.ocr` does the reading."""

from app.engine.program import Kind, Program
from app.engine.programs.ocr.control import LANGUAGE

LANGUAGES = (LANGUAGE,)
PROGRAM = Program(
    name="OCR",
    title="Read images",
    summary="Reads the text on the cards' images. Cards that came with their text keep it.",
    reads=Kind.CARDS,
    writes=Kind.CARDS,
    extension="ocr",
    language=LANGUAGE,
    settles_text=True,
)
