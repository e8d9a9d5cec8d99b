"""Execute: rebuild what is stale."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from app.engine import atomic, scratch
from app.engine.codes import Code
from app.engine.crew import Crew
from app.engine.diagnostics import file_errors
from app.engine.events import Listener, StageDone, ignore
from app.engine.language.compilation import Compilation
from app.engine.make import projectfile, steps
from app.engine.make.build import Build, Options
from app.engine.make.dependency import Dependency
from app.engine.make.projectfile import ProjectFile
from app.engine.make.targets import Targets
from app.engine.wording import count
from app.workspace import backups, census, chain, chain_checks, givens, indexing, layout
from app.workspace.index import Facet, Index
from app.workspace.outcome import Status
from app.workspace.project import Project
from app.workspace.register import Register


@dataclass(frozen=True)
class Summary:
    stages: list[StageDone]
    statuses: dict[str, int]
    # The number of cards for each cause of a problem, the commonest first.
    causes: dict[str, int]
    # Whether it stopped short of the stage that the card list is made from.
    is_partial: bool = False

    def __str__(self) -> str:
        if self.is_partial:
            return (
                f"Executed up to {self.stages[-1].command}. "
                "The card list and the records are as the last full Execute left them."
            )
        shares = [
            f"{self.statuses[status]:,} {status}" for status in Status if status in self.statuses
        ]
        cards = count(sum(self.statuses.values()), "card")
        return f"{cards}: {', '.join(shares)}." if shares else "The project has no cards yet."


def execute(
    project: Project,
    *,
    jobs: int | None = None,
    force: bool = False,
    upto: str = "",
    scheduler: str = "",
    listen: Listener = ignore,
) -> Summary:
    """With `upto`, a stage's number or program, only that stage and those that it needs are run."""
    with project.lock():
        plan = project.project_file()
        only = chain.up_to(plan.dependencies, upto) if upto else None
        text = projectfile.render(project.title, plan).encode()
        if not plan.path.is_file() or plan.path.read_bytes() != text:
            atomic.replace(plan.path, text)
        options = _options(project, plan, force=force)
        make = partial(_make, plan, options, jobs, scheduler, listen, only)
        return _with_care(project, make, listen)


def execute_before(
    work: Callable[..., object],
    project: Project,
    *,
    jobs: int | None = None,
    scheduler: str = "",
    listen: Listener = ignore,
) -> object:
    """Gives the result of `work(listen=...)`, which finds the project up to date."""
    execute(project, jobs=jobs, scheduler=scheduler, listen=listen)
    return work(listen=listen)


def fmake(
    path: Path,
    *,
    jobs: int | None = None,
    force: bool = False,
    trusted: bool = False,
    scheduler: str = "",
    listen: Listener = ignore,
) -> Summary:
    """Run a project.mak. One that lies in a workbench project takes its IDs from that project."""
    compilation = Compilation()
    plan = projectfile.LANGUAGE.compile(compilation.open(str(path)), compilation)
    steps.writable(plan, ".", trusted)
    if not (plan.folder / layout.DATABASE).is_file():
        make = partial(_make, plan, Options(force, trusted), jobs, scheduler, listen)
        return scratch.mending(steps.writable(plan, layout.WORK, trusted), make)
    project = Project.open(plan.folder)
    with project.lock():
        options = _options(project, plan, force=force, trusted=trusted)
        return _with_care(project, partial(_make, plan, options, jobs, scheduler, listen), listen)


def _with_care(project: Project, make: Callable[[], Summary], listen: Listener) -> Summary:
    """Damaged databases in work/ are made again, and project.db is backed up if that is due."""
    summary = scratch.mending(project.folder / layout.WORK, make)
    for warning in backups.keep_up(project.folder):
        listen(warning)
    return summary


def _options(project: Project, plan: ProjectFile, *, force: bool, trusted: bool = False) -> Options:
    return Options(force, trusted, Register(project), givens.of(project, plan), managed=True)


def _make(
    plan: ProjectFile,
    options: Options,
    jobs: int | None,
    scheduler: str,
    listen: Listener,
    only: Sequence[Dependency] | None = None,
) -> Summary:
    ready = steps.prepare(plan, listen, trusted=options.trusted, only=only)
    for step in ready if options.managed else ():
        chain_checks.guard_own_files(step.dependency, plan)
    steps.writable(plan, layout.WORK, options.trusted)
    with (
        file_errors(Code.IO, "built", plan.folder),
        scratch.database_errors(plan.folder / layout.WORK),
        Targets(plan.folder, listen) as targets,
        Crew(jobs, scheduler) as crew,
    ):
        recipes = [step.recipe for step in ready if step.recipe]
        build = Build(plan, targets, crew, options, listen, recipes)
        if not options.managed:
            return Summary(build.run(ready), {}, {})
        followed = chain.main_line(plan.dependencies)
        done = []
        for at, step in enumerate(ready):
            done += build.run([step])
            if step.dependency == chain.reader(followed):
                ready[at + 1 :] = census.take(build, step, ready[at + 1 :])
        if only and any(stage not in only for stage in followed):
            # New fields beside old records would mislead, so the list stays wholly as it was.
            return Summary(done, {}, {}, is_partial=True)
        with Index(plan.folder) as index:
            indexing.update(index, build, [step for step in ready if step.dependency in followed])
            return Summary(done, index.counts(Facet.STATUS), index.counts(Facet.CAUSE))
