"""Bringing the viewer's index and output/records.mrc up to date with the stage files."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from app.engine import atomic, cardfile, paths
from app.engine.codes import Code
from app.engine.crew import Task
from app.engine.diagnostics import Diagnostic, Severity, file_errors
from app.engine.events import Progress
from app.engine.make import units
from app.engine.make.build import Build
from app.engine.make.staleness import drawer_and_part
from app.engine.make.steps import Step
from app.engine.make.targets import Targets
from app.engine.program import Kind
from app.engine.recipe import digest_of
from app.engine.wording import count
from app.workspace import chain, layout
from app.workspace.index import Facet, Index, Part, Query
from app.workspace.outcome import Sequel, conclude, reviewed
from app.workspace.project import Project
from app.workspace.review import effects
from app.workspace.review.amendments import Amendments, Corrections
from app.workspace.review.state import Review

TITLE = "Indexing"
_CARDS_NAMED = 10


def is_current(targets: Targets, line: Sequence[Step]) -> bool:
    """Whether the index holds what the stage files hold."""
    project = Project(targets.folder)
    keys = _keys(targets, _tail(line), Amendments(project, project.project_file()))
    if not (targets.folder / layout.INDEX).is_file():
        return not keys
    with Index(targets.folder) as index:
        return index.parts() == keys


def _tail(line: Sequence[Step]) -> Sequence[Step]:
    """The last stage that writes cards, and those after it."""
    places = [at for at, step in enumerate(line) if chain.writes(step.dependency) is Kind.CARDS]
    return line[places[-1] :] if places else []


def _keys(targets: Targets, tail: Sequence[Step], amendments: Amendments) -> dict[str, str]:
    files = units.files_in(tail[0].target, tail[0].dependency.target.extension) if tail else []
    return {
        file.name: amendments.index_key(
            file.name, digest_of(*(targets.version(step.target_of(file.name)) for step in tail))
        )
        for file in files
    }


def update(index: Index, build: Build, line: Sequence[Step]) -> None:
    """`line` holds the stages that the viewer follows, all of them up to date."""
    # Those that the stages were given: the user may have gone on reviewing since.
    tail, amendments = _tail(line), build.options.givens.amendment
    assert isinstance(amendments, Amendments)
    keys = _keys(build.targets, tail, amendments)
    known = {} if build.options.force else index.parts()
    for part in index.parts().keys() - keys.keys():
        index.drop(part)
    stale = [part for part, key in keys.items() if known.get(part) != key]
    results = build.crew.run(_tasks(stale, tail, build.targets, amendments))
    for done, (part, (prepared, strays)) in enumerate(results, 1):
        index.store(part, keys[part], prepared)
        build.listen(Progress(TITLE, done, len(stale)))
        if strays:
            message = f"{count(strays, 'record')} here belong to no card, and are left out."
            hint = "In an edited file, a record is known by the card's ID in field 001."
            file = str(tail[-1].target_of(part))
            build.listen(Diagnostic(Code.NO_RECORD, message, file, None, hint, Severity.WARNING))
    for warning in _review_warnings(index, amendments):
        build.listen(warning)
    records = build.targets.folder / layout.RECORDS
    if line and chain.writes(line[-1].dependency) is Kind.RECORDS:
        _join_records(index, build, digest_of(*keys, *keys.values()))
    elif build.targets.made(records) and records.is_file():
        # They are from a chain that is no more, and would pass for this one's.
        build.targets.remove([paths.confined(records, build.targets.folder)])


def _review_warnings(index: Index, amendments: Amendments) -> Iterator[Diagnostic]:
    def warning(what: str, ids: Sequence[str], total: int, hint: str) -> Diagnostic:
        more = f" and {total - len(ids):,} more" if total > len(ids) else ""
        message = f"{what} {count(total, 'card')}: {', '.join(ids)}{more}."
        return Diagnostic(Code.CHANGED_SINCE_REVIEW, message, hint=hint, severity=Severity.WARNING)

    causes = index.counts(Facet.CAUSE)
    for cause, what in (
        (effects.SOURCE_CHANGED, "The source has changed since the review of"),
        (effects.RESULT_CHANGED, "The result is no longer the approved one for"),
    ):
        if cause in causes:
            rows = index.rows(index.find(Query(cause=cause))[:_CARDS_NAMED]).values()
            hint = "The corrections still apply. Look at each in Review."
            yield warning(what, [row.id for row in rows], causes[cause], hint)
    if gone := [card.card_id for card in amendments.gone(index.parts())]:
        what = "What was done in review is kept, but the sources no longer hold"
        yield warning(what, gone[:_CARDS_NAMED], len(gone), "`facit history` shows it.")


def _tasks(
    parts: list[str], tail: Sequence[Step], targets: Targets, amendments: Amendments
) -> Iterator[Task[str, tuple[Part, int]]]:
    for part in parts:
        cards, *later = (step.target_of(part) for step in tail)
        pieces = [targets.pieces(path) for path in later]
        records = record_pieces = None
        if chain.writes(tail[-1].dependency) is Kind.RECORDS:
            records = _read(later[-1])
            if targets.is_as_made(later[-1]) and any(piece.card for piece in pieces[-1]):
                record_pieces = pieces[-1]
        faulty = [piece for stage in pieces for piece in stage if piece.problems]
        sequel = Sequel(faulty, records, record_pieces)
        drawer = drawer_and_part(part)[0]
        said = amendments(tail[0].dependency.target, part), amendments.reviews(part)
        yield Task(part, partial(_prepare, _read(cards), str(cards), sequel, drawer, *said))


def _read(path: Path) -> bytes:
    with file_errors(Code.READ_INPUT, "read", path):
        return path.read_bytes()


def _prepare(
    data: bytes,
    file: str,
    sequel: Sequel,
    drawer: str,
    corrections: Corrections | None,
    reviews: Mapping[str, Review],
) -> tuple[Part, int]:
    cards = cardfile.decode_file(data, file)
    if corrections:
        for card in cards:
            corrections.apply(card)
    outcomes, strays = conclude(cards, sequel, drawer)
    for at, outcome in enumerate(outcomes):
        if review := reviews.get(outcome.card.id):
            outcomes[at] = reviewed(outcome, review)
    return Part.of(outcomes), strays


def _join_records(index: Index, build: Build, key: str) -> None:
    path = build.targets.folder / layout.RECORDS
    if build.options.force or not build.targets.is_fresh(path, key):
        atomic.make_folder(paths.confined(path.parent, build.targets.folder))
        atomic.sweep(path.parent)
        with atomic.Draft(path) as draft:
            for data in index.marc():
                draft.write(data)
            build.targets.publish(draft, key)
