"""JOIN: gives a card the text of the cards that continue it.

`control` reads a control file into `conditions`. `joiner` finds the runs of cards, and `seam`
makes one text of each.
"""

from app.engine.program import Kind, Program
from app.engine.programs.join.control import LANGUAGE

LANGUAGES = (LANGUAGE,)

PROGRAM = Program(
    name="JOIN",
    title="Join continuations",
    summary="Gives a card the text of the cards that continue it, so that they make one record.",
    reads=Kind.CARDS,
    writes=Kind.CARDS,
    extension="jon",
    language=LANGUAGE,
    settles_text=True,
)
