"""The SSUB stage that mends the cards' text, and adding rules to it."""

from collections.abc import Callable, Sequence
from itertools import takewhile
from pathlib import Path

from app.engine.card import Card
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.make import steps
from app.engine.make.dependency import Dependency
from app.engine.make.projectfile import ProjectFile
from app.engine.program import CONTROL
from app.engine.stages import CardStage
from app.workspace import chain, rehearsal, relinking
from app.workspace.editing import config_files, documents, switch_files
from app.workspace.overview import amending
from app.workspace.project import Project

SSUB = "SSUB"
# After one of these, a change to the text no longer reaches the fields.
_TAKING_APART = ("BDEC", "DEC", "SPLIT", "FFORM")


def _before_fields(plan: ProjectFile) -> list[Dependency]:
    """The stages from the one that reads the cards, for as long as these are only text."""
    line = chain.main_line(plan.dependencies)
    reader = chain.reader(line)
    rest = line[line.index(reader) :] if reader else []
    return list(takewhile(lambda stage: stage.command not in _TAKING_APART, rest))


def stage_of(plan: ProjectFile) -> Dependency | None:
    return next((stage for stage in _before_fields(plan) if stage.command == SSUB), None)


def mender(plan: ProjectFile) -> Callable[[str], str]:
    """Gives a card's text as the present rules leave it."""
    stages = [rehearsal.compiled(stage, plan) for stage in _before_fields(plan)[1:]]

    def mended(text: str) -> str:
        card = Card("", text)
        for stage in stages:
            if isinstance(stage, CardStage):
                stage.process(card)
        return card.text

    return mended


def add_stage(project: Project) -> Dependency:
    """With a new control file, straight after the cards are read."""
    plan = project.project_file()
    reader = next(iter(_before_fields(plan)), None)
    if reader is None:
        message = "The chain has no stage that reads cards."
        raise FacitError.of(Code.PROJECT, message, hint="Add W2INT on the Chain page.")
    files = [path.name for path in config_files.listed(project)]
    stages, new = relinking.added(plan.dependencies, SSUB, relinking.Where.AFTER, reader, files)
    switch_files.create(project, new, CONTROL.letter)
    project.set_dependencies(stages, replacing=plan.dependencies)
    return new


def add_rules(project: Project, lines: Sequence[str]) -> Path:
    """They go last, so they see what the other rules leave. A broken file is not touched."""
    plan = project.project_file()
    stage = stage_of(plan) or add_stage(project)
    recipe = steps.recipe_of(stage, plan)
    recipe.compile()
    path = Path(recipe.files.find(stage.switches[CONTROL.letter]) or "")
    document = documents.read(path)

    def compiled(text: str) -> CardStage:
        made = steps.recipe_of(stage, plan, {str(path): text}).compile()
        assert isinstance(made, CardStage)
        return made

    # The file may end under a list of other fields. A trial rule shows whether it does.
    probe = Card("", "trial")
    compiled(amending.extended(document.text, [r'pattern "\Z" = "${&E000}"'])).process(probe)
    heading = [] if probe.text.endswith("\ue000") else ["[Text]"]
    text = amending.extended(document.text, ["", *heading, *lines])
    compiled(text)
    amending.save(project, document, text)
    return path
