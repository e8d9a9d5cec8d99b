"""Field selection tables: the keys of a record, with those that the saved files do not give."""

from dataclasses import dataclass
from typing import cast

from app.engine.diagnostics import FacitError
from app.engine.isis import fst
from app.workspace.isis.displays.catalogue import Catalogue
from app.workspace.lab.previews.isis import Tried
from app.workspace.lab.previews.preview import Case, Preview, Result
from app.workspace.lab.report import (
    Detail,
    Measure,
    Trial,
)
from app.workspace.project import Project

# Stands where a stage's program would: no stage reads such a table.
COMMAND = "Index"
_NO_RECORD = "This card gives no record to make keys of."


@dataclass(frozen=True)
class Indexing:
    indexer: fst.Indexer
    project: Project


def _try(case: Case) -> Tried:
    indexing = cast(Indexing, case.stage)
    with Catalogue(indexing.project) as catalogue:
        if (record := catalogue.record_of(case.card, case.data)) is None:
            return Tried(None)
        try:
            postings = list(indexing.indexer.postings(record, catalogue.context(case.card)))
        except FacitError as error:
            return Tried.failed(record, error)
    names = indexing.indexer.table.names
    values = tuple((names.get(each.id) or f"Index {each.id}", each.key) for each in postings)
    return Tried(record, "".join(f"{each.id:>3}  {each.key}\n" for each in postings), values)


def _detail(case: Case, saved: Result | None, trial: Trial | None) -> Detail:
    return _try(case).detail(case, saved, _NO_RECORD)


PREVIEW = Preview(Measure.WRITTEN, lambda case: _try(case).result(), _detail)
