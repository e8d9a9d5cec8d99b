"""Bringing the viewer's index and output/records.mrc up to date with the stage files."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from app.engine import atomic, cardfile, paths
from app.engine.codes import Code
from app.engine.crew import Task
from app.engine.diagnostics import Diagnostic, Severity, file_errors
from app.engine.events import Progress, count
from app.engine.make import units
from app.engine.make.build import Build
from app.engine.make.staleness import drawer_and_part
from app.engine.make.steps import Step
from app.engine.make.targets import Targets
from app.engine.program import Kind
from app.engine.recipe import digest_of
from app.workspace import chain, layout
from app.workspace.index import Entry, Index
from app.workspace.outcome import Sequel, conclude

TITLE = "Indexing"


def is_current(targets: Targets, line: Sequence[Step]) -> bool:
    """Whether the index holds what the stage files hold."""
    keys = _keys(targets, _tail(line))
    if not (targets.folder / layout.INDEX).is_file():
        return not keys
    with Index(targets.folder) as index:
        return index.parts() == keys


def _tail(line: Sequence[Step]) -> Sequence[Step]:
    """The last stage that writes cards, and those after it."""
    places = [at for at, step in enumerate(line) if chain.writes(step.dependency) is Kind.CARDS]
    return line[places[-1] :] if places else []


def _keys(targets: Targets, tail: Sequence[Step]) -> dict[str, str]:
    files = units.files_in(tail[0].target, tail[0].dependency.target.extension) if tail else []
    return {
        file.name: digest_of(*(targets.version(step.target_of(file.name)) for step in tail))
        for file in files
    }


def update(index: Index, build: Build, line: Sequence[Step]) -> None:
    """`line` holds the stages that the viewer follows, all of them up to date."""
    tail = _tail(line)
    keys = _keys(build.targets, tail)
    known = {} if build.options.force else index.parts()
    for part in index.parts().keys() - keys.keys():
        index.drop(part)
    stale = [part for part, key in keys.items() if known.get(part) != key]
    results = build.crew.run(_tasks(stale, tail, build.targets))
    for done, (part, (entries, strays)) in enumerate(results, 1):
        index.store(part, keys[part], entries)
        build.listen(Progress(TITLE, done, len(stale)))
        if strays:
            message = f"{count(strays, 'record')} here belong to no card, and are left out."
            hint = "In an edited file, a record is known by the card's ID in field 001."
            file = str(tail[-1].target_of(part))
            build.listen(Diagnostic(Code.NO_RECORD, message, file, None, hint, Severity.WARNING))
    records = build.targets.folder / layout.RECORDS
    if line and chain.writes(line[-1].dependency) is Kind.RECORDS:
        _join_records(index, build, digest_of(*keys, *keys.values()))
    elif build.targets.made(records) and records.is_file():
        # They are from a chain that is no more, and would pass for this one's.
        build.targets.remove([paths.confined(records, build.targets.folder)])


def _tasks(
    parts: list[str], tail: Sequence[Step], targets: Targets
) -> Iterator[Task[str, tuple[list[Entry], int]]]:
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
        yield Task(part, partial(_entries, _read(cards), str(cards), sequel, drawer))


def _read(path: Path) -> bytes:
    with file_errors(Code.READ_INPUT, "read", path):
        return path.read_bytes()


def _entries(data: bytes, file: str, sequel: Sequel, drawer: str) -> tuple[list[Entry], int]:
    outcomes, strays = conclude(cardfile.decode_file(data, file), sequel, drawer)
    return [Entry.of(outcome) for outcome in outcomes], strays


def _join_records(index: Index, build: Build, key: str) -> None:
    path = build.targets.folder / layout.RECORDS
    if build.options.force or not build.targets.is_fresh(path, key):
        atomic.make_folder(paths.confined(path.parent, build.targets.folder))
        atomic.sweep(path.parent)
        with atomic.Draft(path) as draft:
            for data in index.marc():
                draft.write(data)
            build.targets.publish(draft, key)
