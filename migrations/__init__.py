"""Alembic revisions of the store. Each file in `versions` starts with its revision number."""

import threading
from collections.abc import Callable
from pathlib import Path

from sqlalchemy import Connection, inspect, text

Watcher = Callable[[int, int], None]
"""Told how many rows a migration has moved, and of how many."""

_FOLDER = Path(__file__).parent
# Not Alembic's default name, which another program in the same database may use.
VERSION_TABLE = "ldml_schema"
# Alembic keeps the running migration in a module global.
_ALEMBIC = threading.Lock()


class UnknownRevisionError(Exception):
    """The database is at a revision that this version does not have."""


def is_current(connection: Connection) -> bool:
    """Answers without importing Alembic, which would slow every command down."""
    return _revision(connection) == revisions()[-1]


def upgrade(connection: Connection, target: str = "head", watch: Watcher | None = None) -> None:
    """Migrates inside the caller's transaction, which holds the writer's lock."""
    from alembic import command
    from alembic.config import Config

    revision = _revision(connection)
    if revision is not None and revision not in revisions():
        raise UnknownRevisionError(revision)
    config = Config(attributes={"connection": connection, "watch": watch or (lambda *_: None)})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    with _ALEMBIC:
        command.upgrade(config, target)


def forget(connection: Connection) -> None:
    """The caller has dropped the tables, so the next upgrade starts from nothing."""
    connection.execute(text(f"DROP TABLE {VERSION_TABLE}"))


def revisions() -> list[str]:
    """The oldest comes first."""
    return sorted(path.name.partition("_")[0] for path in _FOLDER.glob("versions/[0-9]*.py"))


def _revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table(VERSION_TABLE):
        return None
    return connection.execute(text(f"SELECT version_num FROM {VERSION_TABLE}")).scalar()
