"""TIDY: takes the marks of the typewriter and the scanner out of a card's text."""

from app.engine.program import Kind, Program
from app.engine.programs.tidy.control import LANGUAGE

LANGUAGES = (LANGUAGE,)
PROGRAM = Program(
    "TIDY",
    "Tidy lines",
    "Drops specks and rules, closes up spaced words, and joins broken words and paragraphs.",
    Kind.CARDS,
    Kind.CARDS,
    "tdy",
    LANGUAGE,
)
