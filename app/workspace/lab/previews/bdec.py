"""BDEC: the words that each rule takes."""

from app.engine.trace import Trace
from app.workspace.lab.comparison import shortened
from app.workspace.lab.previews.preview import Case, Preview, Result, result_of
from app.workspace.lab.report import (
    Caption,
    Detail,
    Ink,
    Measure,
    Node,
    Pane,
    Place,
    Remark,
    Stretch,
    Trial,
    Verdict,
)


def _result(case: Case) -> Result:
    card = case.processed()
    taken = card.fields[len(case.card.fields) :]
    return result_of(bool(taken), taken, case.new_problems(card))


def _detail(case: Case, saved: Result | None, trial: Trial | None) -> Detail:
    trace = Trace(case.card)
    card = case.processed(trace)
    first = len(case.card.fields)
    names = [name for name, _ in card.fields[first:]]
    nodes = []
    for at, (name, value) in enumerate(card.fields[first:]):
        places = [
            Place(each.file, each.span.line, each.span.column)
            for each in case.compilation.fields_set
            if each.name == name and each.span
        ]
        # Each rule gives one field at most. Unless all of this name did, the first stands for them.
        which = names[:at].count(name) if names.count(name) == len(places) else 0
        ranges = tuple(trace.origin(first + at))
        nodes.append(
            Node(name, name, shortened(value), ranges, 0, places[which] if places else None)
        )
    stretches = [Stretch(*each, Ink.FIELD, node.field) for node in nodes for each in node.ranges]
    remarks = case.remarks(case.new_problems(card))
    if not nodes and not remarks:
        remarks = (Remark(Verdict.PASSED, "No rule takes a word from this card."),)
    return Detail((Pane(Caption.CARD, case.card.text, tuple(stretches)),), remarks, tuple(nodes))


PREVIEW = Preview(Measure.WORDS_TAKEN, _result, _detail)
