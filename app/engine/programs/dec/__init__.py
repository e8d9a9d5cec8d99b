"""DEC: decomposes the text of a card into fields, by a grammar.

`control` chooses a `grammar` for each card. `grammar_file` and `elements` read grammars into
`rules`, and `outline` finds how those depend on each other. `instructions` turns them into the
graph that `matcher` runs, which defines what a grammar means. `fast_path` gets there sooner,
with the help of `openings`.

Where a text does not match, `recovery` asks `repair` for the cheapest `changes`, and at last
`salvage` for the fields that fit.
"""

from app.engine.language.compilation import Language
from app.engine.program import Kind, Program
from app.engine.programs.dec import confusables, control, dictionary, grammar_file

LANGUAGES: tuple[Language[object], ...] = (
    control.LANGUAGE,
    grammar_file.LANGUAGE,
    dictionary.LANGUAGE,
    confusables.LANGUAGE,
)

PROGRAM = Program(
    name="DEC",
    title="Find the fields",
    summary="Matches each card against a grammar, and stores the parts that it names as fields.",
    reads=Kind.CARDS,
    writes=Kind.CARDS,
    extension="dec",
    language=control.LANGUAGE,
)
