"""Which characters of a card became which field, and which part of its record."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from app import resources
from app.engine.card import Card, Problem
from app.engine.diagnostics import FacitError
from app.engine.isis import database
from app.engine.language.compilation import Compilation
from app.engine.marc import definitions
from app.engine.marc.record import DataField, RecordError
from app.engine.program import Kind
from app.engine.programs import umarc
from app.engine.trace import TEXT, Range, Trace, Written
from app.workspace import chain, rehearsal
from app.workspace.outcome import Outcome, reviewed
from app.workspace.project import Project
from app.workspace.review import fields, history

# For each source file that names its fields: their names by their tags.
SourceNames = dict[str, dict[str, str]]


class Place(NamedTuple):
    """Indexes: among a card's records, in `Record.fields`, and in `DataField.subfields`."""

    record: int
    field: int
    # None for the field itself.
    subfield: int | None = None


@dataclass(frozen=True, slots=True)
class Counterparts:
    """One thing, as it stands in the text, among the fields and in the records."""

    ranges: tuple[Range, ...] = ()
    fields: frozenset[int] = frozenset()
    places: frozenset[Place] = frozenset()


@dataclass(frozen=True, slots=True)
class Link:
    """Where one field came from, and where it went."""

    ranges: tuple[Range, ...]
    places: frozenset[Place] = frozenset()

    def covers(self, start: int, end: int) -> bool:
        return any(first <= start and end <= last for first, last in self.ranges)

    @property
    def size(self) -> int:
        return sum(end - start for start, end in self.ranges)


@dataclass(frozen=True, slots=True)
class Links:
    """Has a link for each of the card's fields, or none at all."""

    fields: Sequence[Link] = ()

    def of_character(self, offset: int) -> Counterparts:
        """Where fields nest, the innermost that reached the record is meant."""
        ranks = {
            at: (not link.places, link.size)
            for at, link in enumerate(self.fields)
            if link.covers(offset, offset + 1)
        }
        best = min(ranks.values(), default=None)
        return self._of([at for at, rank in ranks.items() if rank == best])

    def of_field(self, index: int) -> Counterparts:
        """A field that is not itself in the record stands for the fields within it."""
        if not 0 <= index < len(self.fields):
            return Counterparts()
        whole = self.fields[index]
        within = [
            at
            for at, link in enumerate(() if whole.places else self.fields)
            if link.places and link.ranges and all(whole.covers(*part) for part in link.ranges)
        ]
        return self._of([index, *within])

    def of_place(self, place: Place) -> Counterparts:
        """A field of a record stands for all its subfields."""

        def meant(link: Link) -> set[Place]:
            return {p for p in link.places if place in (p, p._replace(subfield=None))}

        found = self._of([at for at, link in enumerate(self.fields) if meant(link)])
        places = frozenset(p for at in found.fields for p in meant(self.fields[at]))
        return replace(found, places=places)

    def _of(self, indexes: Sequence[int]) -> Counterparts:
        links = [self.fields[at] for at in indexes]
        return Counterparts(
            _joined(part for link in links for part in link.ranges),
            frozenset(indexes),
            frozenset(place for link in links for place in link.places),
        )


@dataclass(frozen=True, slots=True)
class State:
    """A card as it stood after one stage. The links lead into `card.text`."""

    dependency_id: str
    command: str
    control_file: str
    card: Card
    links: Links = field(default_factory=Links)
    # What FFORM, and a CMAP after it, wrote.
    output: str | None = None
    marc: bytes | None = None


@dataclass(frozen=True, slots=True)
class Provenance:
    # Whether the card still comes out as it is stored.
    agrees: bool
    # For the stored outcome and its raw text. What has come out differently is not linked.
    links: Links
    states: Sequence[State]


_Origins = Sequence[Range | None]


class _TextTrace(Trace):
    def __init__(self, card: Card) -> None:
        super().__init__(card)
        # After each stage, the stretch of the first text that each character stands for.
        self.texts: list[_Origins] = []
        # And where each field came from. A later stage may edit it.
        self.fields: list[list[Link]] = []

    def note_stage(self, card: Card) -> None:
        self.fields.append([Link(tuple(self.origin(at))) for at in range(len(card.fields))])
        self.texts.append(self._origins[TEXT])


def _within(text: _Origins, ranges: Sequence[Range]) -> tuple[Range, ...]:
    """Where these stretches of the first text stand in a later one."""
    return _joined(
        (at, at + 1)
        for start, end in ranges
        for at, origin in enumerate(text)
        if origin and start <= origin[0] < origin[1] <= end
    )


def follow(project: Project, stored: Outcome) -> Provenance:
    """Run one card again, with tracing. Raises if a control file is broken."""
    plan = project.project_file()
    card = rehearsal.as_read(stored.card)
    trace = _TextTrace(card)
    review = history.current(project, card.id)
    passage = rehearsal.Rehearsal.of(plan).passage(card, review, trace, trace.note_stage)
    line = chain.main_line(plan.dependencies)
    states = [State(d.id, d.command, "", card) for d in line if d.command == "W2INT"]
    links = links_of(passage, fields.merged(passage.parsed, review), trace).fields
    is_written = False
    for at, snapshot in enumerate((*passage.parsing, *passage.formatting)):
        stage, data = snapshot.dependency, snapshot.data
        state = State(stage.id, stage.command, stage.switches.get("c", ""), snapshot.card)
        if chain.writes(stage) is Kind.RECORDS:
            state, is_written = replace(state, marc=data), True
        elif data is not None:
            state = replace(state, output=data.decode(errors="replace"))
        own = trace.fields[at] if at < len(passage.parsing) else links
        text = trace.texts[at]
        moved = [
            Link(_within(text, link.ranges), link.places if is_written else frozenset())
            for link in own
        ]
        states.append(replace(state, links=Links(moved)))
    again = reviewed(replace(passage.outcome, card=rehearsal.copy_of(passage.outcome.card)), review)
    same_fields, same_marc = again.card.fields == stored.card.fields, again.marc == stored.marc
    if not (same_marc and again.marc):
        links = [Link(link.ranges) for link in links]
    agrees = same_fields and same_marc and again.status is stored.status
    return Provenance(agrees, Links(links if same_fields else []), states)


def links_of(passage: rehearsal.Passage, lines: Sequence[fields.Line], trace: Trace) -> Links:
    """For the corrected fields. One that stands in for the grammar's has that one's characters."""
    places: dict[int, set[Place]] = {}
    outputs = [snapshot.data for snapshot in passage.formatting if snapshot.data is not None]
    if outputs and chain.writes(passage.formatting[-1].dependency) is Kind.RECORDS:
        made = replace(passage.outcome, marc=outputs[-1])
        places = _places(outputs[0].decode(errors="replace"), trace.written, made)
    return Links(
        [
            Link(
                () if line.origin is None else tuple(trace.origin(line.origin)),
                frozenset(places.get(at, ())),
            )
            for at, line in enumerate(lines)
        ]
    )


def _places(tagged: str, written: Sequence[Written], made: Outcome) -> dict[int, set[Place]]:
    """Where each field went. Nothing, if a stage after FFORM gave the records another shape."""
    parts = {Place(p.record, p.field, p.subfield): p for p in umarc.parts(tagged)}
    try:
        shape = {
            Place(number, at, subfield)
            for number, record in enumerate(made.records)
            for at, one in enumerate(record.fields)
            for subfield in (None, *range(len(one.subfields) if isinstance(one, DataField) else 0))
        }
    except RecordError:
        return {}
    places: dict[int, set[Place]] = {}
    for stretch in written if shape == parts.keys() else ():
        places.setdefault(stretch.field, set()).update(
            place
            for place, part in parts.items()
            if max(stretch.start, part.start) < min(stretch.end, part.end)
        )
    return places


def _joined(ranges: Iterable[Range]) -> tuple[Range, ...]:
    joined: list[Range] = []
    for start, end in sorted(ranges):
        if joined and start <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return tuple(joined)


def field_definitions(project: Project | None = None) -> definitions.Definitions:
    """The project's own, or else those that ship with the workbench. Raises if they are broken."""
    path = resources.FOLDER / definitions.FILE_NAME
    if project and (project.config / definitions.FILE_NAME).is_file():
        path = project.config / definitions.FILE_NAME
    compilation = Compilation()
    return definitions.LANGUAGE.compile(compilation.open(str(path)), compilation)


def names(project: Project) -> tuple[definitions.Definitions, SourceNames]:
    """Those of the records' fields, and those of the fields of each database among the sources."""
    found: SourceNames = {}
    for file in project.sources.glob("*/*.[mMiI][sS][tToO]"):
        with suppress(FacitError):
            if database.beside(file, ".fdt"):
                named = database.Database.open(file).field_names
                found[file.name] = {f"{tag:03}": name for tag, name in named.items()}
    return field_definitions(project), found


def file_of(project: Project, problem: Problem) -> Path | None:
    """The control file that a problem names. A problem has only the name, and no folder."""
    files = project.config.rglob("*")
    return next((path for path in files if path.name == problem.file and path.is_file()), None)
