"""VALID: checks records, and marks the cards that somebody should look at."""

from app.engine.program import Kind, Program
from app.engine.programs.valid.control import LANGUAGE

LANGUAGES = (LANGUAGE,)
PROGRAM = Program(
    "VALID",
    "Check records",
    "Checks records against the field definitions, and for values that are unlikely to be right.",
    Kind.RECORDS,
    Kind.RECORDS,
    "mrc",
    LANGUAGE,
)
