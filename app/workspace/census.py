"""Counting the catalogue's words, once its cards have been read."""

import heapq
import sqlite3
import zlib
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from functools import partial
from pathlib import Path

import msgspec

from app.engine import atomic, batches, cardfile, paths, scratch, slips
from app.engine.crew import Task
from app.engine.make import staleness, steps
from app.engine.make.build import Build
from app.engine.make.steps import Step
from app.engine.programs.valid import rare_words
from app.engine.programs.valid.stage import RecordChecker
from app.engine.recipe import digest_of
from app.workspace import layout

# The totals stay on disk, since poor OCR makes millions of different words.
_SCHEMA = """
CREATE TABLE files (name TEXT PRIMARY KEY, version TEXT, words BLOB);
CREATE TABLE totals (word TEXT PRIMARY KEY, times INTEGER) WITHOUT ROWID;
CREATE TABLE result (list BLOB);
"""
_ADD = """
INSERT INTO totals SELECT key, value FROM json_each(?) WHERE value <> 0 ORDER BY key
ON CONFLICT DO UPDATE SET times = times + excluded.times
"""
_RARE = "SELECT word, times FROM json_each(?) CROSS JOIN totals ON word = value WHERE times <= ?"
_MOST_WORDS_HELD = 400_000
_WORDS_TRIED_AT_ONCE = 2000
_MOST_FREQUENT_WORDS = 200_000


def take(build: Build, reader: Step, later: Sequence[Step]) -> Sequence[Step]:
    """Gives the later steps, compiled again where they read the census."""
    if not any(map(_asks, later)):
        return later
    folder, targets = build.project.folder, build.targets
    files = {targets.name(path): path for path in staleness.present(reader, targets)}
    # The reader's key changes with the engine, and so with the way in which words are counted.
    versions = {name: digest_of(reader.key, targets.version(path)) for name, path in files.items()}
    with closing(scratch.connect(folder / layout.WORK / "census.db", _SCHEMA)) as db, db:
        _update(db, build, files, versions)
        listed = _result(db)
    _write(paths.confined(folder / rare_words.FILE, folder), listed)
    return [_renewed(step, build) if _asks(step) else step for step in later]


def _asks(step: Step) -> bool:
    return isinstance(step.stage, RecordChecker) and step.stage.reads_rare_words


def _renewed(step: Step, build: Build) -> Step:
    if step.recipe and step.recipe.files.still_holds():
        return step
    return steps.ready(step.dependency, build.project, build.listen, trusted=build.options.trusted)


def _count(data: bytes, file: str) -> bytes:
    texts = (card.text.lower() for card in cardfile.decode_file(data, file))
    return zlib.compress(" ".join(slips.countable(texts)).encode(), 1)


def _update(
    db: sqlite3.Connection, build: Build, files: Mapping[str, Path], versions: Mapping[str, str]
) -> None:
    """Within one transaction, so that the totals always agree with the files' words."""
    known = dict(db.execute("SELECT name, version FROM files"))
    if known == versions:
        return
    changes: Counter[str] = Counter()

    def store() -> None:
        db.execute(_ADD, [msgspec.json.encode(changes).decode()])
        changes.clear()

    def tally(packed: bytes, *, is_new: bool) -> None:
        # Python counts a list several times as fast as it adds up counts.
        (changes.update if is_new else changes.subtract)(zlib.decompress(packed).decode().split())
        if len(changes) > _MOST_WORDS_HELD:
            store()

    for name in (name for name in known if known[name] != versions.get(name)):
        (packed,) = db.execute("SELECT words FROM files WHERE name = ?", [name]).fetchone()
        tally(packed, is_new=False)
        db.execute("DELETE FROM files WHERE name = ?", [name])
    stale = (name for name in files if known.get(name) != versions[name])
    tasks = (Task(name, partial(_count, files[name].read_bytes(), name)) for name in stale)
    for name, packed in build.crew.run(tasks):
        tally(packed, is_new=True)
        db.execute("INSERT INTO files VALUES (?, ?, ?)", (name, versions[name], packed))
    store()
    db.execute("DELETE FROM totals WHERE times = 0")
    db.execute("DELETE FROM result")


def _result(db: sqlite3.Connection) -> bytes:
    if row := db.execute("SELECT list FROM result").fetchone():
        return bytes(row[0])
    commonest = "SELECT word, times FROM totals WHERE times >= ? ORDER BY times DESC, word LIMIT ?"
    frequent = dict(db.execute(commonest, (slips.FREQUENT, _MOST_FREQUENT_WORDS)))
    # There are far fewer frequent words than rare ones, so the search starts from them.
    rare: dict[str, int] = {}
    for some in batches.chunked(sorted(frequent), _WORDS_TRIED_AT_ONCE):
        possible = msgspec.json.encode(slips.misreadings(some)).decode()
        rare.update(db.execute(_RARE, (possible, slips.RARE_AT_MOST)))
    surest = heapq.nlargest(
        rare_words.MOST,
        slips.suspects(rare.items(), frequent),
        key=lambda slip: (slip.frequent_count / slip.rare_count, slip.rare),
    )
    listed = rare_words.encode(surest)
    db.execute("INSERT INTO result VALUES (?)", [listed])
    return listed


def _write(path: Path, listed: bytes) -> None:
    with suppress(OSError):
        if path.read_bytes() == listed:
            return
    atomic.replace(path, listed)
