"""UMARC: the label of each record, and the positions in it that the control file sets."""

from typing import cast

from app.engine.stages import ByteStage, Findings
from app.workspace.lab.previews.preview import Case, Preview, Result, result_of
from app.workspace.lab.report import Caption, Detail, Ink, Measure, Node, Pane, Stretch, Trial
from app.workspace.outcome import split_records

_LABEL_LENGTH = 24
_POSITIONS = {"recordtype": 6, "bibliographiclevel": 7, "descriptionlevel": 18}


def _labels(case: Case, findings: Findings) -> list[str]:
    records = cast(ByteStage, case.stage).convert(case.data, findings)
    return [record[:_LABEL_LENGTH].decode("ascii") for record in split_records(records)]


def _result(case: Case) -> Result:
    findings = Findings()
    labels = _labels(case, findings)
    values = [("Label", label) for label in labels]
    return result_of(bool(labels), values, case.card.problems + findings.problems)


def _detail(case: Case, saved: Result | None, trial: Trial | None) -> Detail:
    findings = Findings()
    text = "\n".join(_labels(case, findings))
    positions = _POSITIONS.items() if text else ()
    nodes = tuple(Node(name, name, f'"{text[at]}"', ((at, at + 1),)) for name, at in positions)
    stretches = tuple(Stretch(*node.ranges[0], Ink.FIELD, node.name) for node in nodes)
    remarks = case.remarks(case.card.problems + findings.problems)
    return Detail((Pane(Caption.LABEL, text, stretches),), remarks, nodes)


PREVIEW = Preview(Measure.WRITTEN, _result, _detail)
