"""Conversion tables: a record before and after, and the fields that had no rule."""

import re
from contextlib import suppress
from typing import cast

from app.engine.card import Problem
from app.engine.marc import iso2709, mrk
from app.engine.marc.charsets import Flavour
from app.engine.marc.record import Record, RecordError
from app.engine.programs.conv.stage import Conversion, Converter, record_of
from app.engine.sources import records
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
from app.workspace.outcome import split_records

_NO_RECORD = "This card gives no record to try the table on."
_NO_RULE = "no rule"


def _source(case: Case) -> Record | None:
    """A table that no stage reads stands after the chain, and may be for its records or sources."""
    stage = cast(Converter, case.stage)
    wants_source = records.is_record(case.card) and stage.table.expects is not Flavour.UNIMARC
    with suppress(RecordError):
        if not wants_source and (made := split_records(case.data)):
            return iso2709.decode(made[0])
        if records.is_record(case.card):
            return (
                record_of(case.card)[0] if case.card.fields else mrk.from_text(case.card.text, [])
            )
    return None


def _converted(case: Case, record: Record) -> Conversion:
    return cast(Converter, case.stage).convert(record, case.card, traced=True)


def _entries(text: str) -> list[tuple[str, str]]:
    return re.findall(r"^=(\S+)  (.*)", text, re.MULTILINE)


def _result(case: Case) -> Result:
    if (record := _source(case)) is None:
        return result_of(False, (), ())
    made = _converted(case, record)
    text = mrk.to_text(made.record)
    return result_of(bool(made.record.fields), _entries(text), made.problems, text)


def _detail(case: Case, saved: Result | None, trial: Trial | None) -> Detail:
    if (record := _source(case)) is None:
        remarks = (Remark(Verdict.PASSED, _NO_RECORD), *case.remarks(case.card.problems))
        return Detail((Pane(Caption.CARD, case.card.text),), remarks)
    made = _converted(case, record)
    old, new = mrk.to_text(record), mrk.to_text(made.record)
    unruled = [node for place in made.unruled for node in _unruled(place, old)]
    marks = sorted(Stretch(*node.ranges[0], Ink.FIELD, _NO_RULE) for node in unruled)
    changes = changed_lines(saved.text + "\n", new + "\n") if saved else []
    added = [Stretch(min(a, len(new)), min(b, len(new)), Ink.ADDED) for _, (a, b) in changes]
    panes = (Pane(Caption.BEFORE, old, tuple(marks)), Pane(Caption.AFTER, new, tuple(added)))
    return Detail(panes, _remarks(case, made), (*unruled, *_ways(made, old)))


def _remarks(case: Case, made: Conversion) -> tuple[Remark, ...]:
    """One line for all that had no rule, or the remarks would crowd the records out."""
    others: list[Problem] = made.problems[: len(made.problems) - len(made.unruled)]
    listed = Remark(Verdict.PASSED, f"No rule for: {shortened(', '.join(made.unruled))}")
    return (*case.remarks(others), *([listed] if made.unruled else []))


def _unruled(place: str, text: str) -> list[Node]:
    tag, dollar, code = place.partition("$")
    wanted = re.compile(rf"\${re.escape(code)}[^$]*" if dollar else ".+")
    return [
        Node(f"{place}: {_NO_RULE}", "", shortened(found[0]), (found.span(),))
        for line in re.finditer(rf"^={re.escape(tag)}  (.*)", text, re.MULTILINE)
        for found in wanted.finditer(text, *line.span(1))
    ]


def _ways(made: Conversion, text: str) -> list[Node]:
    """Each field that gave something, with the tags that it went to."""
    nodes = []
    for at, line in enumerate(list(re.finditer(r"^=(\S+)  (.*)", text, re.MULTILINE))[1:]):
        tags = sorted({made.record.fields[k.target].tag for k in made.links if k.source == at})
        if tags:
            name = f"{line[1]} → {', '.join(tags)}"
            nodes.append(Node(name, "", shortened(line[2]), (line.span(2),)))
    return nodes


PREVIEW = Preview(Measure.WRITTEN, _result, _detail)
