"""OCR: how surely each line of a card was read. The images are not read again."""

from typing import cast

from app.engine.card import Card, Problem
from app.engine.codes import Code
from app.engine.programs.ocr.stage import Ocr
from app.workspace.lab.previews.preview import Case, Preview, Result, result_of
from app.workspace.lab.report import Caption, Detail, Measure, Node, Pane, Trial
from app.workspace.rehearsal import copy_of


def _judged(case: Case) -> tuple[Card, list[Problem]]:
    card = copy_of(case.card)
    card.problems = []
    cast(Ocr, case.stage).apply(card, None)
    return card, [found for found in card.problems if found.code == Code.UNSURE_READING]


def _result(case: Case) -> Result:
    card, problems = _judged(case)
    return result_of(any(scan.lines for scan in card.scans), (), problems)


def _detail(case: Case, saved: Result | None, trial: Trial | None) -> Detail:
    card, problems = _judged(case)
    nodes, end = [], 0
    for line in (line for scan in card.scans for line in scan.lines or ()):
        start = card.text.find(line.text, end)
        end = end if start < 0 else start + len(line.text)
        sureness = "" if line.confidence is None else f"{int(100 * line.confidence)}%"
        nodes.append(Node(line.text, "", sureness, ((start, end),) if start >= 0 else ()))
    return Detail((Pane(Caption.OUTPUT, card.text, ()),), case.remarks(problems), tuple(nodes))


PREVIEW = Preview(Measure.WRITTEN, _result, _detail)
