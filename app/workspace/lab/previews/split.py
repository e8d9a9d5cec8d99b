"""SPLIT: the lines of a record that became fields."""

from app.engine.trace import Trace
from app.workspace.lab.comparison import shortened
from app.workspace.lab.previews.preview import Case, Preview, Result, result_of
from app.workspace.lab.report import Caption, Detail, Ink, Measure, Node, Pane, Stretch, Trial


def _result(case: Case) -> Result:
    card = case.processed()
    fields = card.fields[len(case.card.fields) :]
    return result_of(bool(fields), fields, case.new_problems(card))


def _detail(case: Case, saved: Result | None, trial: Trial | None) -> Detail:
    trace = Trace(case.card)
    card = case.processed(trace)
    nodes = tuple(
        Node(tag, "", shortened(value), tuple(trace.origin(at)))
        for at, (tag, value) in enumerate(card.fields)
        if at >= len(case.card.fields)
    )
    marks = tuple(Stretch(*part, Ink.FIELD, node.name) for node in nodes for part in node.ranges)
    pane = Pane(Caption.CARD, card.text, marks)
    return Detail((pane,), case.remarks(case.new_problems(card)), nodes)


PREVIEW = Preview(Measure.WRITTEN, _result, _detail)
