"""Bringing a project's targets up to date."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import groupby
from pathlib import Path

from app.engine import atomic, batches, paths
from app.engine.batches import Batch, Product
from app.engine.codes import Code
from app.engine.crew import Crew, Task
from app.engine.diagnostics import Diagnostic, Severity
from app.engine.events import Listener, Printed, StageDone, ignore
from app.engine.journal import Journal
from app.engine.make import outside, staleness, steps
from app.engine.make.cutting import Cutter
from app.engine.make.making import Making
from app.engine.make.projectfile import ProjectFile
from app.engine.make.reuse import Reuse
from app.engine.make.steps import Step
from app.engine.make.targets import Counts, Run, Targets
from app.engine.make.transcribing import Transcriber
from app.engine.make.units import Unit
from app.engine.numbering import CounterFile, Numbering
from app.engine.program import Kind
from app.engine.programs import ocr, w2int
from app.engine.programs.ocr.stage import Ocr
from app.engine.recipe import Recipe
from app.engine.stages import FormatStage, SequenceStage

_MUCH_TEXT = 5_000_000
# Gives what is to be done with a batch, and whether that is done in this process.
_WorkOn = Callable[[Batch], tuple[Callable[[], Product], bool]]


def _work_on(recipe: Recipe, stage: object, batch: Batch) -> tuple[Callable[[], Product], bool]:
    # FFORM's variables live from a file's first card to its last.
    here = isinstance(stage, FormatStage) and not (batch.is_first and batch.is_last)
    return partial(batches.run, recipe, batch), here


@dataclass(frozen=True)
class Options:
    force: bool = False
    # The user's consent to outside programs, and to writing outside the project's folder.
    trusted: bool = False
    numbering: Numbering = field(default_factory=CounterFile)
    givens: staleness.Givens = field(default_factory=staleness.Givens)
    # A workbench project shows problems beside their cards, and forgets a drawer that was removed.
    managed: bool = False


@dataclass(frozen=True)
class Build:
    project: ProjectFile
    targets: Targets
    crew: Crew
    options: Options = field(default_factory=Options)
    listen: Listener = ignore
    # Of the steps that will be run.
    recipes: Sequence[Recipe] = ()

    @cached_property
    def _reuse(self) -> Reuse:
        return Reuse(self.targets)

    def run(self, chain: Sequence[Step]) -> list[StageDone]:
        return [self._run_step(step) for step in chain]

    def _run_step(self, step: Step) -> StageDone:
        started, dependency, options = time.perf_counter(), step.dependency, self.options
        bounds = None if options.trusted else self.project.path.parent
        readers = (other.command for other in self.project.dependencies if dependency.feeds(other))
        feeds_ocr = ocr.PROGRAM.name in readers
        making = Making(step, self.targets, self.listen, bounds, options.managed, feeds_ocr)
        making.advance(0, 0)
        atomic.make_folder(step.target)
        atomic.sweep(step.target)
        backlog = staleness.backlog(step, self.targets, options.givens, force=options.force)
        self._make(making, backlog.stale)
        self._mind_orphans(step, [*backlog.fresh, *making.made])
        seconds, counts = time.perf_counter() - started, making.counts
        if making.made:
            run = Run(step.key, dict(dependency.switches), step.files, seconds)
            self.targets.note_run(str(dependency.target), run)
        done = StageDone(
            dependency.id,
            dependency.command,
            len(making.made),
            counts.cards,
            seconds,
            counts.failed,
            counts.doubted,
        )
        self.listen(done)
        return done

    def _make(self, making: Making, stale: list[tuple[Unit, str]]) -> None:
        step = making.step
        if step.recipe is None:
            for unit, key in stale:
                with making.draft(unit.name) as draft:
                    draft.write(outside.run(step.dependency, self.project, unit.path))
                    making.publish(draft, key, unit.name, Counts())
            return
        locate = partial(steps.writable, self.project, trusted=self.options.trusted)
        journal = Journal(step.recipe, locate)
        journal.open()
        if isinstance(step.stage, w2int.IdSequence):
            if making.bounds and isinstance(self.options.numbering, CounterFile):
                # The next ID is written back to the control file.
                paths.confined(Path(step.stage.file), making.bounds)
            if sum(unit.size for unit, _ in stale) > _MUCH_TEXT:
                # W2INT keeps to one core. What one worker compiles, the others find in the cache.
                warm_up = partial(batches.warm_up, self.recipes)
                self.crew.meanwhile(partial(warm_up, fully=True), warm_up)
            cutter = Cutter(making, journal, step.stage, self.options.numbering)
            cutter.run(stale, self.options.givens.encodings)
        elif isinstance(step.stage, Ocr):
            folder, bounds = self.targets.folder, making.bounds
            reader = Transcriber(step.recipe, step.stage, folder, bounds, folder, self.listen)
            with reader:
                reader.read_images((unit.path for unit, _ in stale), self.crew, step.dependency.id)
                self._run_program(making, step.recipe, journal, stale, reader.work_on)
        else:
            work_on = partial(_work_on, step.recipe, step.stage)
            self._run_program(making, step.recipe, journal, stale, work_on)

    def _run_program(
        self,
        making: Making,
        recipe: Recipe,
        journal: Journal,
        stale: list[tuple[Unit, str]],
        work_on: _WorkOn,
    ) -> None:
        batches.remember(recipe, making.step.stage)
        total, done = sum(unit.size for unit, _ in stale), 0
        results = self.crew.run(self._tasks(making.step, recipe, stale, work_on))
        for at, products in groupby(results, key=lambda result: result[0][0]):
            unit, key = stale[at]
            whole = Product()
            with making.draft(unit.name) as draft:
                for (_, size), product in products:
                    draft.write(product.data)
                    whole.pieces += product.pieces
                    whole.cards += product.cards
                    whole.unmatched.update(product.unmatched)
                    if product.printed:
                        self.listen(Printed("".join(product.printed)))
                    done += size
                    making.advance(done, total)
                making.tell(whole.pieces, unit.path, journal)
                counts = Counts.of(whole.cards, whole.pieces)
                if recipe.program.writes is Kind.CARDS:
                    # A card file holds its own problems, and needs no pieces.
                    with self._reuse.replacing(draft.path):
                        making.publish(draft, key, unit.name, counts)
                else:
                    making.publish(draft, key, unit.name, counts, whole.pieces)
            journal.ran(unit.path, draft.path, whole.unmatched)

    def _tasks(
        self, step: Step, recipe: Recipe, stale: list[tuple[Unit, str]], work_on: _WorkOn
    ) -> Iterator[Task[tuple[int, int], Product]]:
        for at, (unit, _) in enumerate(stale):
            pieces = self.targets.pieces(unit.path) if self.targets.is_as_made(unit.path) else None
            read = batches.read(unit.path, recipe.program.reads, pieces)
            if isinstance(step.stage, SequenceStage):
                read = batches.with_neighbours(read, *staleness.neighbours(unit))
            amendment = self.options.givens.amendment(step.dependency.source, unit.name)
            earlier = None if self.options.force else self._reuse.earlier(step, unit, amendment)
            for batch in (replace(batch, amendment=amendment, earlier=earlier) for batch in read):
                yield Task((at, len(batch.data)), *work_on(batch))

    def _mind_orphans(self, step: Step, wanted: list[Path]) -> None:
        """Deal with the targets that no source accounts for."""
        dependency, keep = step.dependency, set(wanted)
        orphans = [path for path in staleness.present(step, self.targets) if path not in keep]
        follows = any(other.feeds(dependency) for other in self.project.dependencies)
        alive = {made.origin for path in wanted if (made := self.targets.made(path))}
        for path in orphans:
            made = self.targets.made(path)
            if made and (self.options.managed or follows or made.origin in alive):
                if not self.options.trusted:
                    paths.confined(path.parent, self.project.path.parent)
                self.targets.remove([path])
                continue
            message = f"{dependency.source} holds no source for {self.targets.name(path)}."
            if not wanted and not self.options.managed:
                raise dependency.error(Code.NO_SOURCE, message, "Restore the source files.")
            self.listen(Diagnostic(Code.NO_SOURCE, message, severity=Severity.WARNING))
