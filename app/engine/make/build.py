"""Bringing a project's targets up to date."""

import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from pathlib import Path

from app.engine import atomic, batches, cardfile, paths
from app.engine.batches import Piece, Product
from app.engine.codes import Code
from app.engine.crew import Crew, Task
from app.engine.diagnostics import Diagnostic, Severity
from app.engine.drawer import Drawer
from app.engine.events import Listener, Printed, Progress, StageDone, ignore
from app.engine.journal import Journal, about_cards
from app.engine.make import outside, steps, units
from app.engine.make.projectfile import ProjectFile
from app.engine.make.steps import Step
from app.engine.make.targets import Targets
from app.engine.make.units import Unit
from app.engine.numbering import CounterFile, Numbering
from app.engine.program import Kind
from app.engine.programs import w2int
from app.engine.recipe import Recipe, digest_of
from app.engine.stages import FormatStage

PART_MARK = "~"


@dataclass(frozen=True)
class Options:
    force: bool = False
    # The user's consent to outside programs, and to writing outside the project's folder.
    trusted: bool = False
    numbering: Numbering = field(default_factory=CounterFile)
    # Code pages that the user has set, by the name of the drawer.
    encodings: Mapping[str, str] = field(default_factory=dict)
    # A workbench project shows problems beside their cards, and forgets a drawer that was removed.
    managed: bool = False


@dataclass
class _Tally:
    """One step's work so far."""

    targets: list[Path] = field(default_factory=list)
    made: int = 0
    cards: int = 0


@dataclass(frozen=True)
class Build:
    project: ProjectFile
    targets: Targets
    crew: Crew
    options: Options = field(default_factory=Options)
    listen: Listener = ignore

    def run(self, chain: Sequence[Step]) -> list[StageDone]:
        return [self._run_step(step) for step in chain]

    def _run_step(self, step: Step) -> StageDone:
        started, tally, dependency = time.perf_counter(), _Tally(), step.dependency
        self.listen(Progress(dependency.command, 0, 0, dependency.id))
        atomic.make_folder(step.target)
        atomic.sweep(step.target)
        if step.recipe is None:
            self._run_outside(step, tally)
        else:
            locate = partial(steps.writable, self.project, trusted=self.options.trusted)
            journal = Journal(step.recipe, locate)
            journal.open()
            if isinstance(step.stage, w2int.IdSequence):
                self._cut_drawers(step, step.recipe, step.stage, journal, tally)
            else:
                self._run_program(step, step.recipe, journal, tally)
        self._mind_orphans(step, tally.targets)
        done = StageDone(
            dependency.id,
            dependency.command,
            tally.made,
            len(tally.targets) - tally.made,
            tally.cards,
            time.perf_counter() - started,
        )
        self.listen(done)
        return done

    def _stale(self, step: Step, recipe_key: str, tally: _Tally) -> list[tuple[Unit, str]]:
        """The files to be read again, each with the key of its target."""
        stale = []
        for unit in units.files_in(step.source, step.dependency.source.extension):
            target = step.target_of(unit.name)
            key = digest_of(recipe_key, self.targets.version(unit.path))
            tally.targets.append(target)
            if self.options.force or not self.targets.is_fresh(target, key):
                stale.append((unit, key))
        return stale

    def _draft(self, target: Path) -> atomic.Draft:
        if not self.options.trusted:
            paths.confined(target.parent, self.project.path.parent)
        atomic.make_folder(target.parent)
        return atomic.Draft(target)

    def _run_program(self, step: Step, recipe: Recipe, journal: Journal, tally: _Tally) -> None:
        batches.remember(recipe, step.stage)
        stale = self._stale(step, recipe.key, tally)
        total, done = sum(unit.path.stat().st_size for unit, _ in stale), 0
        results = self.crew.run(self._tasks(step, recipe, stale))
        for at, products in groupby(results, key=lambda result: result[0][0]):
            unit, key = stale[at]
            whole = Product()
            with self._draft(step.target_of(unit.name)) as draft:
                for (_, size), product in products:
                    draft.write(product.data)
                    whole.pieces += product.pieces
                    whole.cards += product.cards
                    whole.unmatched.update(product.unmatched)
                    if product.printed:
                        self.listen(Printed("".join(product.printed)))
                    done += size
                    self.listen(Progress(recipe.command, done, total, step.dependency.id))
                self._tell(whole.pieces, unit.path, journal)
                # A card file holds its own problems.
                pieces = [] if recipe.program.writes is Kind.CARDS else whole.pieces
                self.targets.publish(draft, key, unit.name, pieces, whole.cards)
            journal.ran(unit.path, draft.path, whole.unmatched)
            tally.made += 1
            tally.cards += whole.cards

    def _tasks(
        self, step: Step, recipe: Recipe, stale: list[tuple[Unit, str]]
    ) -> Iterator[Task[tuple[int, int], Product]]:
        for at, (unit, _) in enumerate(stale):
            pieces = self.targets.pieces(unit.path) if self.targets.is_as_made(unit.path) else None
            for batch in batches.read(unit.path, recipe.program.reads, pieces):
                # FFORM's variables live from a file's first card to its last.
                here = isinstance(step.stage, FormatStage) and not (
                    batch.is_first and batch.is_last
                )
                yield Task((at, len(batch.data)), partial(batches.run, recipe, batch), here)

    def _tell(self, pieces: Sequence[Piece], source: Path, journal: Journal) -> None:
        for piece in pieces:
            for diagnostic in about_cards(piece, str(source)) if piece.problems else ():
                if not journal.error(diagnostic) and not (self.options.managed and piece.card):
                    self.listen(journal.reworded(diagnostic))

    def _cut_drawers(
        self, step: Step, recipe: Recipe, ids: w2int.IdSequence, journal: Journal, tally: _Tally
    ) -> None:
        stale = []
        for unit in units.drawers_in(step.source, step.dependency.source.extension):
            encoding = self.options.encodings.get(unit.name, "")
            content = self.targets.digest_of_all(unit.path, unit.files)
            # The control file is left out of the key, since it only holds the next ID.
            key = digest_of(recipe.key_without_files, encoding, content)
            count = self.targets.finished(self.targets.name(step.target_of(unit.name)), key)
            parts = [step.target_of(part_name(unit.name, at)) for at in range(count)]
            fresh = parts and all(self.targets.is_fresh(part, key) for part in parts)
            if fresh and not self.options.force:
                tally.targets += parts
            else:
                boundary = recipe.switches.get(w2int.BOUNDARY.letter, "")
                encoding = encoding or recipe.switches.get(w2int.ENCODING.letter, "")
                stale.append((unit, key, Drawer(unit.files, boundary, encoding)))
        total, done = sum(file.stat().st_size for unit, *_ in stale for file in unit.files), 0
        for unit, key, drawer in stale:
            if guess := drawer.guess():
                self.listen(guess)
            for size in self._cut_drawer(step, recipe, ids, unit, key, drawer, journal, tally):
                done += size
                self.listen(Progress(recipe.command, min(done, total), total, step.dependency.id))

    def _cut_drawer(
        self,
        step: Step,
        recipe: Recipe,
        ids: w2int.IdSequence,
        unit: Unit,
        key: str,
        drawer: Drawer,
        journal: Journal,
        tally: _Tally,
    ) -> Iterator[int]:
        """Yields how much it has read, batch by batch."""
        per_file = int(recipe.switches.get(w2int.CARDS_PER_FILE.letter, 0))
        cards = enumerate(self.options.numbering.number(unit.name, drawer.cards, ids))
        files = 0
        for at, numbered in groupby(cards, key=lambda card: card[0] // per_file if per_file else 0):
            count = 0
            with self._draft(step.target_of(part_name(unit.name, at))) as draft:
                draft.write(cardfile.HEADER)
                for chunk in batches.chunked((card for _, card in numbered), batches.BATCH_CARDS):
                    draft.write(cardfile.encode(chunk))
                    count += len(chunk)
                    faulty = [Piece(card.id, 0, card.problems) for card in chunk if card.problems]
                    self._tell(faulty, unit.path, journal)
                    yield sum(len(card.text) for card in chunk)
                self.targets.publish(draft, key, unit.name, cards=count)
            tally.targets.append(draft.path)
            tally.made += 1
            tally.cards += count
            files += 1
        self.targets.finish(self.targets.name(step.target_of(unit.name)), key, files)
        journal.ran(unit.path, step.target_of(unit.name), Counter())

    def _run_outside(self, step: Step, tally: _Tally) -> None:
        dependency = step.dependency
        recipe_key = repr((dependency.command, dependency.arguments, dict(dependency.switches)))
        for unit, key in self._stale(step, recipe_key, tally):
            with self._draft(step.target_of(unit.name)) as draft:
                draft.write(outside.run(dependency, self.project, unit.path))
                self.targets.publish(draft, key, unit.name)
            tally.made += 1

    def _mind_orphans(self, step: Step, wanted: list[Path]) -> None:
        """Deal with the targets that no source accounts for."""
        dependency, keep = step.dependency, set(wanted)
        present = units.files_in(step.target, dependency.target.extension)
        orphans = [unit.path for unit in present if unit.path not in keep]
        follows = any(other.feeds(dependency) for other in self.project.dependencies)
        alive = {made.origin for path in wanted if (made := self.targets.made(path))}
        for path in orphans:
            made = self.targets.made(path)
            if made and (self.options.managed or follows or made.origin in alive):
                self.targets.remove([path])
                continue
            message = f"{dependency.source} holds no source for {self.targets.name(path)}."
            if not wanted and not self.options.managed:
                raise dependency.error(Code.NO_SOURCE, message, "Restore the source files.")
            self.listen(Diagnostic(Code.NO_SOURCE, message, severity=Severity.WARNING))


def part_name(drawer: str, part: int) -> str:
    return f"{drawer}{PART_MARK}{part + 1:05}" if part else drawer
