"""BDEC: takes words out of a card's text by their place and shape."""

from app.engine.program import Kind, Program
from app.engine.programs.bdec.control import LANGUAGE

LANGUAGES = (LANGUAGE,)
PROGRAM = Program(
    "BDEC",
    "Take corner marks",
    "Moves shelfmarks and the like from the text into fields, by their place on the card.",
    Kind.CARDS,
    Kind.CARDS,
    "bdc",
    LANGUAGE,
)
