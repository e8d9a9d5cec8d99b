"""CDS/ISIS formats: a record's text, with the lines that differ from the saved files'."""

from dataclasses import dataclass
from pathlib import Path
from typing import cast

from app.engine.card import Problem, Weight
from app.engine.diagnostics import FacitError
from app.engine.isis import pft, printout
from app.engine.isis.pft.layout import Paragraph
from app.engine.isis.record import IsisRecord
from app.workspace.isis.indexes.lookup import IndexedCatalogue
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

# Stands where a stage's program would: no stage reads a format.
COMMAND = "Format"
_NO_RECORD = "This card gives no record to try the format on."


@dataclass(frozen=True)
class Display:
    format: pft.Format
    project: Project


@dataclass(frozen=True)
class _Tried:
    record: IsisRecord | None
    text: str = ""
    paragraphs: tuple[Paragraph, ...] = ()
    problems: tuple[Problem, ...] = ()


def _try(case: Case) -> _Tried:
    display = cast(Display, case.stage)
    with IndexedCatalogue(display.project) as catalogue:
        if (record := catalogue.record_of(case.card, case.data)) is None:
            return _Tried(None)
        context = catalogue.context(case.card)
        try:
            text = display.format.text(record, context)
            layout = display.format.layout(record, context)
        except FacitError as error:
            found = error.diagnostics[0]
            file, line = Path(found.file).name, found.span.line if found.span else 0
            problem = Problem(found.code, found.text, Weight.FAILURE, file=file, line=line)
            return _Tried(record, problems=(problem,))
    return _Tried(record, "\n".join(map(printout.printable, text.split("\n"))), layout.paragraphs)


def _look(paragraph: Paragraph) -> str:
    """In the format's own commands, so that an edit which plain text cannot show is still seen."""
    said = [f"m({paragraph.margin},{paragraph.indent})", paragraph.alignment]
    said += [f"tab({tab.position}) {tab.alignment}" for tab in paragraph.tabs]
    said += ["box"] * paragraph.boxed + ["np"] * paragraph.starts_page
    for style in dict.fromkeys(run.style for run in paragraph.runs):
        marks = ["b"] * style.bold + ["i"] * style.italic + ["ul"] * style.underline
        size = f"{style.size:g} pt" if style.size else ""
        link = style.link.command if style.link else ""
        said.append(" ".join(filter(None, [style.font, size, style.colour, *marks, link])))
    return ", ".join(filter(None, said))


def _result(case: Case) -> Result:
    tried = _try(case)
    values = [("Line", line) for line in tried.text.splitlines()]
    values += [("Look", look) for look in dict.fromkeys(map(_look, tried.paragraphs))]
    return result_of(bool(tried.text.strip()), values, tried.problems, tried.text)


def _detail(case: Case, saved: Result | None, trial: Trial | None) -> Detail:
    tried = _try(case)
    if tried.record is None:
        return Detail((Pane(Caption.CARD, case.card.text),), (Remark(Verdict.PASSED, _NO_RECORD),))
    changes = changed_lines(saved.text, tried.text) if saved else []
    pane = Pane(Caption.OUTPUT, tried.text, tuple(Stretch(*come, Ink.ADDED) for _, come in changes))
    nodes = tuple(Node(f"v{tag}", "", shortened(text)) for tag, text in tried.record.fields)
    return Detail((pane,), case.remarks(tried.problems), nodes)


PREVIEW = Preview(Measure.WRITTEN, _result, _detail)
