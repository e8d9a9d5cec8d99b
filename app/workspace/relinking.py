"""Changes to a chain. Each gives a new chain, in which the stage's neighbours are linked again."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from enum import Enum, auto

from app.engine import paths, registry
from app.engine.make.dependency import Dependency, FileSet
from app.engine.program import Kind, Takes
from app.engine.programs import w2int
from app.workspace import chain, layout

Chain = Sequence[Dependency]

# As the templates have them.
_USUAL_SWITCHES = {w2int.PROGRAM.name: {w2int.BOUNDARY.letter: "$"}}


class Where(Enum):
    BEFORE = auto()
    AFTER = auto()
    # Reads what the stage writes, and leaves its other readers as they are.
    BRANCH = auto()


def kind_at(stages: Chain, where: Where, beside: Dependency | None) -> Kind | None:
    """What a stage that is added here gets to read."""
    maker = chain.maker(stages, beside) if beside and where is Where.BEFORE else beside
    return chain.writes(maker) if maker else Kind.TEXT


def added(
    stages: Chain, command: str, where: Where, beside: Dependency | None, files: Collection[str]
) -> tuple[list[Dependency], Dependency]:
    """The chain, and its new stage. That names a control file which is not among `files`."""
    switches = _first_switches(command, stages, files)
    if beside is None:
        new = chain.new_stage(command, switches, chain.SOURCES, stages)
        return [*stages, new], new
    at = stages.index(beside)
    if where is Where.BEFORE:
        new = chain.new_stage(command, switches, beside.source, stages)
        return [*stages[:at], new, replace(beside, source=new.target), *stages[at + 1 :]], new
    new = chain.new_stage(command, switches, beside.target, stages)
    if where is Where.BRANCH:
        return [*stages, new], new
    others = _redirected(stages, beside, new.target)
    return [*others[: at + 1], new, *others[at + 1 :]], new


def removed(stages: Chain, stage: Dependency) -> list[Dependency]:
    return [other for other in _redirected(stages, stage, stage.source) if other.id != stage.id]


def changed(stages: Chain, stage: Dependency) -> list[Dependency]:
    """`stage` in place of the one with its ID. That one's readers follow it to a new target."""
    old = next(other for other in stages if other.id == stage.id)
    followed = stages if old.target == stage.target else _redirected(stages, old, stage.target)
    return [stage if other.id == stage.id else other for other in followed]


def swapped(stages: Chain, upper: Dependency, lower: Dependency) -> list[Dependency]:
    """`lower`, which reads what `upper` writes, now comes before it."""
    places = {
        upper.id: replace(lower, source=upper.source),
        lower.id: replace(upper, source=lower.target),
    }
    return [places.get(other.id, other) for other in _redirected(stages, lower, upper.target)]


def _redirected(stages: Chain, maker: Dependency, source: FileSet) -> list[Dependency]:
    return [replace(other, source=source) if maker.feeds(other) else other for other in stages]


def _first_switches(command: str, stages: Chain, files: Collection[str]) -> dict[str, str]:
    named = (value for stage in stages for value in stage.switches.values())
    taken = {name.casefold() for name in (*files, *named)}
    stems = paths.numbered(command.lower())
    stem = next(stem for stem in stems if f"{stem}.ctl" not in taken)
    required = {
        letter: f"{layout.WORK}/{stem}.txt" if switch.takes is Takes.NEW_FILE else f"{stem}.ctl"
        for letter, switch in registry.PROGRAMS[command].switches.items()
        if switch.required
    }
    return required | _USUAL_SWITCHES.get(command, {})
