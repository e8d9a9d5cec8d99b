"""FFORM's built-in functions. Importing a module registers those that it holds."""

from app.engine.programs.fform.functions import (
    card,
    dates,
    isbd,
    marc,
    numbers,
    patterns,
    registry,
    statements,
    text,
)

BUILTINS = registry.BUILTINS | {entry.name: entry for entry in statements.ON_VARIABLES}

# The headings under which the manual lists each module's functions.
TOPICS = {
    card: "The card",
    statements: "Variables",
    marc: "Lines for UMARC",
    isbd: "Punctuation and titles",
    text: "Texts and numbers",
    patterns: "Patterns",
    numbers: "ISBN and ISSN",
    dates: "Dates",
}
