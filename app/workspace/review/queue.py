"""The cards that are to be reviewed."""

from dataclasses import dataclass, field

from app.engine import batches
from app.engine.diagnostics import FacitError
from app.engine.marc.definitions import Definitions
from app.workspace.index import Facet, Index, Query
from app.workspace.outcome import Status
from app.workspace.project import Project
from app.workspace.review.amendments import Amendments
from app.workspace.viewer import provenance


@dataclass
class Queue:
    ids: list[str] = field(default_factory=list)
    # The cards whose last action the next Execute will carry into the records.
    awaiting: set[str] = field(default_factory=set)
    # The commonest first.
    field_names: list[str] = field(default_factory=list)
    definitions: Definitions = field(default_factory=dict)


def draw_up(project: Project, query: Query | None = None) -> Queue:
    """The cards that fit `query`, or else the doubtful and failed ones that have no verdict."""
    with Index(project.folder) as index:
        awaiting = Amendments(project, project.project_file()).awaiting(index.parts())
        numbers = list(index.find(query or Query()))
        if query is None:
            wanted: set[int | None] = {
                number
                for status in (Status.REVIEW, Status.FAILED)
                for number in index.find(Query(status=status))
            }
            for card in awaiting:
                change = wanted.discard if card.review.verdict else wanted.add
                change(index.number_of(card.card_id))
            numbers = [number for number in numbers if number in wanted]
        ids = []
        for chunk in batches.chunked(numbers, batches.BATCH_CARDS):
            rows = index.rows(chunk)
            ids += [rows[number].id for number in chunk if number in rows]
        names = list(index.counts(Facet.FIELD))
    try:
        definitions = provenance.field_definitions(project)
    except FacitError:
        # They only give the tags their names, and the editor shows what is wrong with them.
        definitions = {}
    return Queue(ids, {card.card_id for card in awaiting}, names, definitions)
