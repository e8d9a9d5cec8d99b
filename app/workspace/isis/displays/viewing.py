"""One card in a format, and where its links lead."""

from dataclasses import dataclass, replace

from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.isis.pft.layout import Layout, Link, Paragraph
from app.workspace.isis.displays import formats
from app.workspace.isis.indexes.lookup import IndexedCatalogue
from app.workspace.outcome import Outcome
from app.workspace.project import Project

# By its number; by a term of the index.
TO_A_RECORD = ("GOTO", "LGOTO", "LAGOTO")
# More would hold up the window that draws it.
_MOST_CHARACTERS = 30_000
# What a paragraph or a change of style costs, counted in characters.
_COST_OF_A_PART = 20


@dataclass(frozen=True, slots=True)
class Shown:
    layout: Layout
    is_cut: bool = False


def show(project: Project, name: str, outcome: Outcome) -> Shown | None:
    """None for a card that has no record."""
    display = formats.load(project, name)
    with IndexedCatalogue(project) as catalogue:
        record = catalogue.record_of(outcome.card, outcome.marc)
        return _bounded(display.layout(record, catalogue.context(outcome.card))) if record else None


def _bounded(layout: Layout) -> Shown:
    kept: list[Paragraph] = []
    room = _MOST_CHARACTERS
    for paragraph in layout.paragraphs:
        runs = []
        room -= _COST_OF_A_PART
        for run in paragraph.runs:
            if room > 0:
                runs.append(replace(run, text=run.text[:room]))
            room -= len(run.text) + _COST_OF_A_PART
        kept.append(replace(paragraph, runs=tuple(runs)))
        if room < -_COST_OF_A_PART:
            return Shown(replace(layout, paragraphs=tuple(kept)), is_cut=True)
    return Shown(layout)


def destination(project: Project, link: Link, origin: Outcome) -> str:
    """The ID of the card that a link of `TO_A_RECORD` leads to."""
    wanted = link.argument.strip()
    with IndexedCatalogue(project) as catalogue:
        context = catalogue.context(origin.card)
        if link.action == "GOTO":
            numbers = [int(wanted)] if wanted.isdecimal() and len(wanted) <= 10 else []
        else:
            numbers = list(context.lookup(context.upper(wanted))[:1])
        found = catalogue.outcome_at(numbers[0], origin.card) if numbers else None
    if found is None:
        what = "the number" if link.action == "GOTO" else "the index term"
        raise FacitError.of(Code.PROJECT, f'No record has {what} "{wanted[:200]}".')
    return found.card.id
