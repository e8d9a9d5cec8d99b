"""Connecting to project.db, and bringing its schema up to date."""

import sqlite3
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from sqlalchemy import Connection, Engine, NullPool, create_engine, event

if TYPE_CHECKING:
    from alembic.config import Config

# The newest migration. Knowing it spares an ordinary start the import of Alembic.
REVISION = "0002"


def open_file(path: Path, mode: Literal["ro", "rw", "rwc"]) -> sqlite3.Connection:
    uri = f"file:{_escaped(path)}?mode={mode}"
    connection = sqlite3.connect(uri, uri=True, timeout=30, isolation_level=None)
    try:
        connection.executescript("PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF;")
        if mode != "ro":
            # With less, a power cut just after a commit can bring its journal back and undo it.
            connection.executescript("PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON;")
    except sqlite3.Error:
        connection.close()
        raise
    return connection


def connect(path: Path, *, create: bool = False) -> Engine:
    """No connection is kept between transactions, so the folder can be moved at any time."""
    creator = partial(open_file, path, "rwc" if create else "rw")
    engine = create_engine("sqlite://", creator=creator, poolclass=NullPool)

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # The driver would leave schema changes outside the transaction. And a writer must take its
        # lock at the start: SQLite does not wait for one that is asked for midway.
        writes = connection.get_execution_options().get("writes")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")

    return engine


def _escaped(path: Path) -> str:
    name = str(path.absolute())
    return name.replace("%", "%25").replace("?", "%3f").replace("#", "%23")


def revision(path: Path) -> str | None:
    """Asked without leave to write, since merely closing a newer version's file may change it."""
    try:
        with closing(open_file(path, "ro")) as db:
            return revision_in(db)
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_READONLY_ROLLBACK:
            raise
    # A writer was killed, and what it had begun must be taken back before anything can be read.
    with closing(open_file(path, "rw")) as db:
        return revision_in(db)


def revision_in(db: sqlite3.Connection) -> str | None:
    if not db.execute("SELECT 1 FROM sqlite_master WHERE name = 'alembic_version'").fetchone():
        return None
    found = db.execute("SELECT version_num FROM alembic_version").fetchone()
    return str(found[0]) if found else None


def is_sound(db: sqlite3.Connection) -> bool:
    """Reads all of it."""
    if db.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
        return False
    return revision_in(db) is not None


def id_counters(db: sqlite3.Connection) -> dict[str, int]:
    rows = db.execute("SELECT shape, next_number FROM id_counter")
    return {str(shape): int(number) for shape, number in rows if str(number).isdecimal()}


def is_known(revision: str) -> bool:
    from alembic.script import ScriptDirectory

    scripts = ScriptDirectory.from_config(alembic_config()).walk_revisions()
    return any(script.revision == revision for script in scripts)


def upgrade(engine: Engine, revision: str = "head") -> None:
    """All of it, or none of it."""
    from alembic import command

    config = alembic_config()
    with engine.execution_options(writes=True).begin() as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, revision)


def alembic_config() -> "Config":
    from alembic.config import Config

    config = Config()
    location = str(Path(__file__).with_name("migrations"))
    config.set_main_option("script_location", location.replace("%", "%%"))
    return config
