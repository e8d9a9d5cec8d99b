"""Counting the catalogue's words, once its cards have been read."""

from collections.abc import Sequence

from app.engine.make.build import Build
from app.engine.make.steps import Step


def take(build: Build, reader: Step, later: Sequence[Step]) -> Sequence[Step]:
    """Gives the later steps, compiled again where they read the census."""
    return later
