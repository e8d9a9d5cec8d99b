"""Field selection tables: the keys of a record, with those that the saved files do not give."""

from dataclasses import dataclass
from pathlib import Path
from typing import cast

from app.engine.card import Problem, Weight
from app.engine.diagnostics import FacitError
from app.engine.isis import fst
from app.engine.isis.record import IsisRecord
from app.workspace.isis.displays.catalogue import Catalogue
from app.workspace.lab.comparison import changed_lines, shortened
from app.workspace.lab.previews.preview import Case, Preview, Result, result_of
from app.workspace.lab.report import (
    Caption,
    Detail,
    Ink,
    Measure,
    Node,
    Pane,
    Remark,
    Stretch,
    Trial,
    Verdict,
)
from app.workspace.project import Project

# Stands where a stage's program would: no stage reads such a table.
COMMAND = "Index"
_NO_RECORD = "This card gives no record to make keys of."


@dataclass(frozen=True)
class Indexing:
    indexer: fst.Indexer
    project: Project


@dataclass(frozen=True)
class _Tried:
    record: IsisRecord | None
    postings: tuple[fst.Posting, ...] = ()
    problems: tuple[Problem, ...] = ()

    @property
    def text(self) -> str:
        return "".join(f"{each.id:>3}  {each.key}\n" for each in self.postings)


def _try(case: Case) -> _Tried:
    indexing = cast(Indexing, case.stage)
    with Catalogue(indexing.project) as catalogue:
        if (record := catalogue.record_of(case.card, case.data)) is None:
            return _Tried(None)
        try:
            postings = indexing.indexer.postings(record, catalogue.context(case.card))
            return _Tried(record, tuple(postings))
        except FacitError as error:
            found = error.diagnostics[0]
            file, line = Path(found.file).name, found.span.line if found.span else 0
            problem = Problem(found.code, found.text, Weight.FAILURE, file=file, line=line)
            return _Tried(record, problems=(problem,))


def _result(case: Case) -> Result:
    tried, names = _try(case), cast(Indexing, case.stage).indexer.table.names
    values = [(names.get(each.id) or f"Index {each.id}", each.key) for each in tried.postings]
    return result_of(bool(values), values, tried.problems, tried.text)


def _detail(case: Case, saved: Result | None, trial: Trial | None) -> Detail:
    tried = _try(case)
    if tried.record is None:
        return Detail((Pane(Caption.CARD, case.card.text),), (Remark(Verdict.PASSED, _NO_RECORD),))
    changes = changed_lines(saved.text, tried.text) if saved else []
    pane = Pane(Caption.OUTPUT, tried.text, tuple(Stretch(*come, Ink.ADDED) for _, come in changes))
    nodes = tuple(Node(f"v{tag}", "", shortened(text)) for tag, text in tried.record.fields)
    return Detail((pane,), case.remarks(tried.problems), nodes)


PREVIEW = Preview(Measure.WRITTEN, _result, _detail)
