"""What Execute would have to do. A survey changes nothing and takes no lock."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from app.engine import scratch
from app.engine.diagnostics import Diagnostic, FacitError
from app.engine.events import ignore
from app.engine.make import staleness, steps
from app.engine.make.dependency import Dependency, in_order
from app.engine.make.projectfile import ProjectFile
from app.engine.make.steps import Step
from app.engine.make.targets import Counts, Run, Targets
from app.workspace import chain, chain_checks, drawers, givens, indexing, layout
from app.workspace.project import Project


class Why(Enum):
    """Why a stage is stale."""

    NEVER_RUN = auto()
    SWITCHES = auto()
    FILES = auto()
    NEW_VERSION = auto()
    EARLIER_STAGE = auto()
    INPUT = auto()


@dataclass(frozen=True)
class Standing:
    """One stage. With neither `errors` nor `why`, it is fresh."""

    # What keeps it from running.
    errors: tuple[Diagnostic, ...] = ()
    why: Why | None = None
    # The names of the control files that have changed.
    changed: tuple[str, ...] = ()
    # Of the files that it has made, fresh or not.
    files: int = 0
    counts: Counts = field(default_factory=Counts)
    # Of the last build in which it had work.
    seconds: float | None = None

    @property
    def is_fresh(self) -> bool:
        return not self.errors and self.why is None


@dataclass(frozen=True)
class Survey:
    # By the dependency's ID.
    stages: Mapping[str, Standing]
    drawers: int
    # Whether the card list and the records are what Execute would make now.
    is_up_to_date: bool


def is_up_to_date(project: Project) -> bool:
    """Whether Execute would leave the card list and the records as they are."""
    return survey(project).is_up_to_date


def survey(project: Project) -> Survey:
    plan = project.project_file()
    drawer_count = len(drawers.listing(project))
    try:
        ordered = in_order(plan.dependencies)
    except FacitError as error:
        broken = {stage.id: Standing(error.diagnostics) for stage in plan.dependencies}
        return Survey(broken, drawer_count, is_up_to_date=False)
    with (
        scratch.database_errors(plan.folder / layout.WORK),
        Targets(plan.folder, read_only=True) as targets,
    ):
        surveyor = _Surveyor(plan, targets, givens.of(project, plan))
        for dependency in ordered:
            surveyor.visit(dependency)
        line = [stage.id for stage in chain.main_line(ordered)]
        is_current = all(surveyor.found[stage].is_fresh for stage in line) and indexing.is_current(
            targets, [surveyor.steps[stage] for stage in line]
        )
    return Survey(surveyor.found, drawer_count, is_current)


@dataclass
class _Surveyor:
    plan: ProjectFile
    targets: Targets
    givens: staleness.Givens
    found: dict[str, Standing] = field(default_factory=dict)
    steps: dict[str, Step] = field(default_factory=dict)

    def visit(self, dependency: Dependency) -> None:
        """After the stage that feeds it."""
        try:
            chain_checks.guard_own_files(dependency, self.plan)
            step = self.steps[dependency.id] = steps.ready(dependency, self.plan, ignore)
            self.found[dependency.id] = self._standing(step)
        except FacitError as error:
            self.found[dependency.id] = Standing(error.diagnostics)

    def _standing(self, step: Step) -> Standing:
        files = staleness.present(step, self.targets)
        made = {file: known for file in files if (known := self.targets.made(file))}
        last = self.targets.last_run(str(step.dependency.target))
        counts = sum((known.counts for known in made.values()), Counts())
        standing = Standing(files=len(made), counts=counts, seconds=last.seconds if last else None)
        maker = chain.maker(self.plan.dependencies, step.dependency)
        waits = maker is not None and not self.found[maker.id].is_fresh
        backlog = staleness.backlog(step, self.targets, self.givens)
        if not (waits or backlog.stale or made.keys() - set(backlog.fresh)):
            return standing
        why, changed = _why(step, last, waits)
        return replace(standing, why=why, changed=changed)


def _why(step: Step, last: Run | None, waits: bool) -> tuple[Why, tuple[str, ...]]:
    if last is None:
        return Why.NEVER_RUN, ()
    if last.key == step.key:
        return Why.EARLIER_STAGE if waits else Why.INPUT, ()
    if last.switches != step.dependency.switches:
        return Why.SWITCHES, ()
    changed = tuple(name for name, digest in step.files.items() if last.files.get(name) != digest)
    return Why.FILES if changed else Why.NEW_VERSION, changed
