"""Connecting to project.db, and bringing its schema up to date."""

import sqlite3
from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import Connection, Engine, NullPool, create_engine, event, inspect, text

if TYPE_CHECKING:
    from alembic.config import Config

# The newest migration. Knowing it spares an ordinary start the import of Alembic.
REVISION = "0002"


def connect(path: Path, *, create: bool = False) -> Engine:
    """No connection is kept between transactions, so the folder can be moved at any time."""
    uri = f"file:{_escaped(path)}?mode={'rwc' if create else 'rw'}"

    def open_file() -> sqlite3.Connection:
        connection = sqlite3.connect(uri, uri=True, timeout=30, isolation_level=None)
        connection.execute("PRAGMA foreign_keys = ON")
        return connection

    engine = create_engine("sqlite://", creator=open_file, poolclass=NullPool)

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


def revision(engine: Engine) -> str | None:
    with engine.connect() as connection:
        if not inspect(connection).has_table("alembic_version"):
            return None
        found = connection.scalar(text("SELECT version_num FROM alembic_version"))
        return None if found is None else str(found)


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
