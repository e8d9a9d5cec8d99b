"""FFORM: the output, with the lines that differ from the saved files'."""

import re
from typing import cast

from app.engine import batches
from app.engine.card import Card
from app.engine.stages import FormatStage
from app.workspace.lab.comparison import changed_lines, shortened
from app.workspace.lab.previews.preview import Case, Preview, Result, result_of
from app.workspace.lab.report import Caption, Detail, Ink, Measure, Node, Pane, Stretch, Trial
from app.workspace.rehearsal import copy_of

_TAGGED = re.compile(r"([0-9]{3}) (.*)")


def _format(case: Case) -> tuple[Card, str]:
    stage, card = cast(FormatStage, case.stage), copy_of(case.card)
    stage.start(batches.Product())
    return card, re.sub(r"\r\n?", "\n", stage.format(card))


def _named(line: str) -> tuple[str, str]:
    found = _TAGGED.fullmatch(line)
    return (found[1], found[2]) if found else ("Line", line)


def _result(case: Case) -> Result:
    card, output = _format(case)
    lines = map(_named, output.removesuffix("\n").split("\n")) if output else ()
    return result_of(bool(output), lines, card.problems, output)


def _detail(case: Case, saved: Result | None, trial: Trial | None) -> Detail:
    card, output = _format(case)
    changes = changed_lines(saved.text, output) if saved else []
    pane = Pane(Caption.OUTPUT, output, tuple(Stretch(*come, Ink.ADDED) for _, come in changes))
    values = [*case.card.fields, ("Text", case.card.text)]
    nodes = tuple(Node(name, "", shortened(value)) for name, value in values)
    return Detail((pane,), case.remarks(card.problems), nodes)


PREVIEW = Preview(Measure.WRITTEN, _result, _detail)
