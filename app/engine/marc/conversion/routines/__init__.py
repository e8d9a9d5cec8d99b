"""The cnv_ routines. Importing a module registers its own."""

from app.engine.marc.conversion.routines import conditions, copying, punctuation, sequence, wording
from app.engine.marc.conversion.routines.registry import ROUTINES, Routine

__all__ = ["ROUTINES", "Routine", "conditions", "copying", "punctuation", "sequence", "wording"]
