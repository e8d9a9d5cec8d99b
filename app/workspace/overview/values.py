"""The values of one field, by frequency."""

import sqlite3
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from app.engine import batches, scratch
from app.workspace import layout
from app.workspace.index import Index
from app.workspace.search_words import plain_words

MOST_LISTED = 2000
_CARDS_AT_ONCE = 20_000


@dataclass(frozen=True)
class Values:
    # Each with the number of its cards, the commonest first.
    listed: list[tuple[str, int]]
    # How many different values fit the filter, listed or not.
    fitting: int


def of_field(project_folder: Path, name: str, words: str = "") -> Values:
    """Those that hold `words`, whatever their case and accents. Filtering reads no card again."""
    with Index(project_folder) as index:
        version = frozenset(index.parts().items())
    # A filter of signs alone, such as "?", is sought as it stands.
    plain = " ".join(plain_words(words))
    fits = f"FROM counted WHERE instr({'plain' if plain else 'value'}, ?)"
    sought = plain or words.strip()
    with scratch.database_errors(project_folder / layout.INDEX):
        db = _counted(project_folder, name, version)
        query = f"SELECT value, cards {fits} ORDER BY cards DESC, plain, value LIMIT ?"
        listed = db.execute(query, [sought, MOST_LISTED]).fetchall()
        return Values(listed, db.execute(f"SELECT count(*) {fits}", [sought]).fetchone()[0])


class _Counts(sqlite3.Connection):
    """Closes itself when the cache lets go of it."""

    def __del__(self) -> None:
        self.close()


@lru_cache(maxsize=1)
def _counted(project_folder: Path, name: str, version: object) -> sqlite3.Connection:
    # A database with no name spills to a temporary file, so a million titles need little memory.
    db = sqlite3.connect("", factory=_Counts, check_same_thread=False)
    db.execute("CREATE TABLE counted (value TEXT PRIMARY KEY, plain TEXT, cards INTEGER)")
    add = """
        INSERT INTO counted VALUES (?, ?, ?)
        ON CONFLICT (value) DO UPDATE SET cards = cards + excluded.cards
    """
    with Index(project_folder) as index, db:
        for cards in batches.chunked(index.values(name), _CARDS_AT_ONCE):
            counts = sorted(Counter(value for values in cards for value in values).items())
            db.executemany(add, ((v, " ".join(plain_words(v)), n) for v, n in counts))
    return db
