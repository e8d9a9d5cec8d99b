"""The viewer's index, work/index.db: every card's outcome, to be listed, filtered and searched."""

from app.workspace.index.database import Index
from app.workspace.index.part import Facet, Origin, Part, Row
from app.workspace.index.query import Query, position, positions

__all__ = ["Facet", "Index", "Origin", "Part", "Query", "Row", "position", "positions"]
