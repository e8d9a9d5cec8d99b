"""Running single cards through the chain in memory, for the viewer, the lab and the wizard."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import msgspec

from app.engine import batches, registry
from app.engine.card import Card
from app.engine.codes import Code
from app.engine.make import steps, transcribing
from app.engine.make.dependency import Dependency
from app.engine.make.projectfile import ProjectFile
from app.engine.program import Kind
from app.engine.recipe import Recipe
from app.engine.stages import ByteStage, CardStage, Findings, FormatStage
from app.engine.trace import Trace
from app.workspace import chain
from app.workspace.outcome import Outcome, judge
from app.workspace.review import effects
from app.workspace.review.state import Review

# What the stages that read a card say of it.
_READING_PROBLEMS = (
    Code.LIMIT,
    Code.ENCODING,
    Code.READ_INPUT,
    Code.JOINED,
    Code.CONTINUATION,
    *transcribing.PROBLEMS,
)

# The last compilation of each dependency in this process.
_compiled: dict[tuple[str, str], tuple[Dependency, Recipe, object]] = {}


@dataclass(frozen=True, slots=True)
class Snapshot:
    """A card as it stood after one stage."""

    dependency: Dependency
    card: Card
    # The card's text or records, from FFORM on.
    data: bytes | None = None


@dataclass(frozen=True, slots=True)
class Passage:
    """A card's way through the chain, with the fields that were set in review."""

    # Of the stages that write cards, and of those after them, which get the corrected fields.
    parsing: Sequence[Snapshot]
    formatting: Sequence[Snapshot]
    parsed: Sequence[tuple[str, str]]
    # Before an approval is weighed.
    outcome: Outcome


def as_read(card: Card) -> Card:
    """A converted card, as it was when it had been read and its text corrected."""
    problems = [
        problem
        for problem in card.problems
        if problem.code in _READING_PROBLEMS or problem.cause == effects.TEXT_CORRECTED
    ]
    return Card(
        card.id, card.raw_text, card.source, card.entered, problems=problems, scans=card.scans
    )


def uncorrected(card: Card) -> Card:
    """A converted card, as it was when it had been read."""
    problems = [problem for problem in card.problems if problem.code in _READING_PROBLEMS]
    text = effects.text_as_read(card)
    read = Card(card.id, text, card.source, card.entered, problems=problems, scans=card.scans)
    if transcribing.is_unread(read) and not read.has_failed:
        # The correction took the failure away, and its cause with it.
        read.problems.append(transcribing.failure("The image could not be read."))
    return read


def copy_of(card: Card) -> Card:
    return msgspec.structs.replace(card, fields=card.fields.copy(), problems=card.problems.copy())


def compiled(
    dependency: Dependency, plan: ProjectFile, unsaved: Mapping[str, str] | None = None
) -> object:
    """A dependency's stage. It is compiled again only when one of its files has changed."""
    key = (str(plan.path), dependency.id)
    known = _compiled.get(key)
    if known is None or known[0] != dependency or not known[1].files.still_holds(unsaved):
        steps.check(dependency, plan)
        recipe = steps.recipe_of(dependency, plan, unsaved)
        known = _compiled[key] = (dependency, recipe, recipe.compile())
    return known[2]


@dataclass(frozen=True)
class Rehearsal:
    """The main line's stages after the cards are read. None need have been executed."""

    stages: Sequence[tuple[Dependency, object]]

    @classmethod
    def of(cls, plan: ProjectFile, unsaved: Mapping[str, str] | None = None) -> Self:
        """`unsaved` gives texts to use in place of files, by path. Raises if one is broken."""
        line = chain.main_line(plan.dependencies)
        reader = chain.reader(line)
        later = line[line.index(reader) + 1 :] if reader else []
        return cls([(dependency, compiled(dependency, plan, unsaved)) for dependency in later])

    def snapshots(self, card: Card, trace: Trace | None = None) -> Iterator[Snapshot]:
        """`card` itself is not changed."""
        data = None
        for dependency, stage in self.stages:
            card = copy_of(card)
            if card.is_set_aside:
                data = b"" if isinstance(stage, FormatStage) else data
            elif isinstance(stage, CardStage):
                stage.process(card, trace)
            elif isinstance(stage, FormatStage):
                stage.start(batches.Product())
                data = stage.format(card, trace).encode()
            elif isinstance(stage, ByteStage) and data:
                findings = Findings()
                data = stage.convert(data, findings)
                card.problems += findings.problems
            yield Snapshot(dependency, card, data)

    def passage(
        self,
        card: Card,
        review: Review,
        trace: Trace | None = None,
        after_stage: Callable[[Card], None] | None = None,
    ) -> Passage:
        """The card's text has been corrected already."""

        def through(stages: Sequence[tuple[Dependency, object]], start: Card) -> list[Snapshot]:
            snapshots = []
            for snapshot in Rehearsal(stages).snapshots(start, trace):
                snapshots.append(snapshot)
                if after_stage:
                    after_stage(snapshot.card)
            return snapshots

        kinds = [chain.writes(dependency) for dependency, _ in self.stages]
        cut = max((at for at, kind in enumerate(kinds, 1) if kind is Kind.CARDS), default=0)
        parsing = through(self.stages[:cut], card)
        parsed = parsing[-1].card if parsing else card
        corrected = copy_of(parsed)
        effects.correct_fields(corrected, review)
        formatting = through(self.stages[cut:], corrected)
        return Passage(parsing, formatting, parsed.fields, outcome_of(corrected, formatting))

    def outcome(self, card: Card) -> Outcome:
        return outcome_of(card, list(self.snapshots(card)))


def outcome_of(card: Card, snapshots: Sequence[Snapshot]) -> Outcome:
    if not snapshots:
        return judge(copy_of(card), None)
    last = snapshots[-1]
    makes_records = registry.PROGRAMS[last.dependency.command].writes is Kind.RECORDS
    return judge(copy_of(last.card), last.data if makes_records else None)
