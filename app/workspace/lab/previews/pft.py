"""CDS/ISIS formats: a record's text, with the lines that differ from the saved files'."""

from dataclasses import dataclass
from typing import cast

from app.engine.diagnostics import FacitError
from app.engine.isis import pft, printout
from app.engine.isis.pft.layout import Paragraph
from app.workspace.isis.indexes.lookup import IndexedCatalogue
from app.workspace.lab.previews.isis import Tried
from app.workspace.lab.previews.preview import Case, Preview, Result
from app.workspace.lab.report import (
    Detail,
    Measure,
    Trial,
)
from app.workspace.project import Project

# Stands where a stage's program would: no stage reads a format.
COMMAND = "Format"
_NO_RECORD = "This card gives no record to try the format on."


@dataclass(frozen=True)
class Display:
    format: pft.Format
    project: Project


def _try(case: Case) -> Tried:
    display = cast(Display, case.stage)
    with IndexedCatalogue(display.project) as catalogue:
        if (record := catalogue.record_of(case.card, case.data)) is None:
            return Tried(None)
        context = catalogue.context(case.card)
        try:
            text = display.format.text(record, context)
            layout = display.format.layout(record, context)
        except FacitError as error:
            return Tried.failed(record, error)
    text = "\n".join(map(printout.printable, text.split("\n")))
    values = [("Line", line) for line in text.splitlines()]
    values += [("Look", look) for look in dict.fromkeys(map(_look, layout.paragraphs))]
    return Tried(record, text, tuple(values))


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


def _detail(case: Case, saved: Result | None, trial: Trial | None) -> Detail:
    return _try(case).detail(case, saved, _NO_RECORD)


PREVIEW = Preview(Measure.WRITTEN, lambda case: _try(case).result(), _detail)
