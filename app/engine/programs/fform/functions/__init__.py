"""FFORM's built-in functions. Importing a module registers those that it holds."""

from app.engine.programs.fform.functions import (  # noqa: F401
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
