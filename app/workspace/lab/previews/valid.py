"""VALID: each record as it leaves the stage, and what was found in it."""

from contextlib import suppress
from typing import cast

from app.engine.card import Problem
from app.engine.marc import iso2709
from app.engine.marc.record import ControlField, Field, RecordError
from app.engine.stages import ByteStage, Findings
from app.workspace.lab.previews.preview import Case, Preview, Result, result_of
from app.workspace.lab.report import Caption, Detail, Measure, Pane, Trial
from app.workspace.outcome import split_records


def _checked(case: Case) -> tuple[bytes, list[Problem]]:
    findings = Findings()
    data = cast(ByteStage, case.stage).convert(case.data, findings)
    return data, case.card.problems + findings.problems


def _line(field: Field) -> str:
    if isinstance(field, ControlField):
        return f"{field.tag} {field.data}"
    subfields = "".join(f"${code}{text}" for code, text in field.subfields)
    return f"{field.tag} {field.indicators}{subfields}"


def _result(case: Case) -> Result:
    data, problems = _checked(case)
    return result_of(bool(data), (), problems)


def _detail(case: Case, saved: Result | None, trial: Trial | None) -> Detail:
    data, problems = _checked(case)
    records = []
    # A record that a check left out is still what the user needs to see.
    for record in split_records(data or case.data):
        with suppress(RecordError):
            records.append("\n".join(map(_line, iso2709.decode(record).fields)))
    return Detail((Pane(Caption.OUTPUT, "\n\n".join(records), ()),), case.remarks(problems))


PREVIEW = Preview(Measure.WRITTEN, _result, _detail)
