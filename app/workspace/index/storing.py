"""The index's tables, and how the cards of one file get into them and out again."""

import sqlite3
from itertools import count, repeat

from app.workspace.index.part import Part

# A part's cards have the numbers from `first` to `last`, in their order. A number is never given
# to another card, so a list that the window holds stays true while a build runs.
# What lists read is kept apart from the bulk, so that a filter scans little. `texts.words` is
# what was given to `words`, where that is not the text itself: a deletion must repeat it exactly.
# `totals` sums `tallies` as parts come and go, so that a count costs the same for any catalogue.
SCHEMA = """
CREATE TABLE parts (name TEXT PRIMARY KEY, key TEXT, first INTEGER, last INTEGER) WITHOUT ROWID;
CREATE TABLE counter (next INTEGER);
INSERT INTO counter VALUES (1);
CREATE TABLE cards (
    number INTEGER PRIMARY KEY, id TEXT, status TEXT, heading TEXT, grammar TEXT, drawer TEXT,
    source TEXT, cause TEXT, fields TEXT, filing TEXT, part TEXT
);
CREATE INDEX cards_by_id ON cards (id COLLATE NOCASE);
CREATE TABLE texts (number INTEGER PRIMARY KEY, text TEXT, words TEXT);
CREATE TABLE details (number INTEGER PRIMARY KEY, card BLOB);
CREATE TABLE records (number INTEGER PRIMARY KEY, marc BLOB);
CREATE TABLE causes (number INTEGER, cause TEXT, PRIMARY KEY (number, cause)) WITHOUT ROWID;
CREATE TABLE tallies (part TEXT, facet TEXT, value TEXT, cards INTEGER);
CREATE INDEX tallies_by_part ON tallies (part);
CREATE TABLE totals (facet TEXT, value TEXT, cards INTEGER, PRIMARY KEY (facet, value));
CREATE VIRTUAL TABLE words USING fts5(
    text, content='', columnsize=0, detail=none, tokenize='ascii'
);
INSERT INTO words (words, rank) VALUES ('automerge', 12)
"""
_WITHIN = "WHERE number BETWEEN ? AND ?"
_NONE = (0, -1)


def store(db: sqlite3.Connection, name: str, key: str, part: Part) -> None:
    span = _span(db, name)
    ids = db.execute(f"SELECT id FROM cards {_WITHIN} ORDER BY number", span).fetchall()
    if ids == [row[:1] for row in part.rows]:
        _drop_results(db, name, span)
    else:
        drop(db, name)
        (first,) = db.execute("SELECT next FROM counter").fetchone()
        db.execute("UPDATE counter SET next = next + ?", [len(part.rows)])
        span = first, first + len(part.rows) - 1
    _store_texts(db, span, part)
    first = span[0]
    rows = [(number, *row, name) for number, row in enumerate(part.rows, first)]
    db.executemany("INSERT INTO cards VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", rows)
    db.executemany("INSERT INTO details VALUES (?, ?)", enumerate(part.cards, first))
    db.executemany("INSERT INTO records VALUES (?, ?)", enumerate(part.records, first))
    causes = [(first + at, cause) for at, cause in part.causes]
    db.executemany("INSERT INTO causes VALUES (?, ?)", causes)
    tallies = [(name, *value, cards) for value, cards in part.tally.items()]
    db.executemany("INSERT INTO tallies VALUES (?, ?, ?, ?)", tallies)
    _add_to_totals(db, name, 1)
    db.execute("REPLACE INTO parts VALUES (?, ?, ?, ?)", (name, key, *span))


def drop(db: sqlite3.Connection, name: str) -> None:
    span = _span(db, name)
    _drop_texts(db, [span])
    _drop_results(db, name, span)
    db.execute("DELETE FROM parts WHERE name = ?", [name])


def _span(db: sqlite3.Connection, name: str) -> tuple[int, int]:
    return db.execute("SELECT first, last FROM parts WHERE name = ?", [name]).fetchone() or _NONE


def _store_texts(db: sqlite3.Connection, span: tuple[int, int], part: Part) -> None:
    """Only those that have changed: a new grammar or script changes none."""
    old = db.execute(f"SELECT text, words FROM texts {_WITHIN} ORDER BY number", span).fetchall()
    texts = zip(count(span[0]), part.texts, old or repeat(None))
    new = [(number, *text) for number, text, before in texts if text != before]
    if old:
        _drop_texts(db, [(number, number) for number, _, _ in new])
    db.executemany("INSERT INTO texts VALUES (?, ?, ?)", new)
    searched = [(number, text if words is None else words) for number, text, words in new]
    db.executemany("INSERT INTO words (rowid, text) VALUES (?, ?)", searched)


def _drop_texts(db: sqlite3.Connection, spans: list[tuple[int, int]]) -> None:
    given = f"SELECT 'delete', number, coalesce(texts.words, text) FROM texts {_WITHIN}"
    db.executemany(f"INSERT INTO words (words, rowid, text) {given}", spans)
    db.executemany(f"DELETE FROM texts {_WITHIN}", spans)


def _drop_results(db: sqlite3.Connection, name: str, span: tuple[int, int]) -> None:
    for table in ("cards", "details", "records", "causes"):
        db.execute(f"DELETE FROM {table} {_WITHIN}", span)
    if _add_to_totals(db, name, -1):
        db.execute("DELETE FROM totals WHERE cards = 0")
    db.execute("DELETE FROM tallies WHERE part = ?", [name])


def _add_to_totals(db: sqlite3.Connection, name: str, sign: int) -> int:
    statement = """
        INSERT INTO totals SELECT facet, value, ? * cards FROM tallies WHERE part = ?
        ON CONFLICT (facet, value) DO UPDATE SET cards = cards + excluded.cards
    """
    return db.execute(statement, [sign, name]).rowcount
