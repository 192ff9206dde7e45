"""PostgreSQL: advisory locks, and one clock for every host."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import URL, Connection, Table, create_engine, func, select
from sqlalchemy.dialects.postgresql import Insert, insert

from catalog.store.backend import Backend


def _lock_number(name: str) -> int:
    return int.from_bytes(hashlib.sha256(f"ldml {name}".encode()).digest()[:8], signed=True)


class Postgresql(Backend):
    advice = "Check that the server is running, and check the database URL."

    def __init__(self, url: URL) -> None:
        defaults = {"connect_timeout": "10", "client_encoding": "utf8"}
        self.engine = create_engine(
            url.set(drivername="postgresql+psycopg", query={**defaults, **url.query}),
            pool_pre_ping=True,
            max_overflow=-1,
        )

    def begin_reading(self, connection: Connection) -> int:
        connection.execution_options(isolation_level="REPEATABLE READ")
        return int(connection.execute(select(func.now())).scalar_one().timestamp())

    def begin_writing(self, connection: Connection) -> int:
        # A snapshot taken before the wait would not show the writer that we waited for.
        connection.execution_options(isolation_level="READ COMMITTED")
        connection.execute(select(func.pg_advisory_xact_lock(_lock_number("writer"))))
        return int(connection.execute(select(func.clock_timestamp())).scalar_one().timestamp())

    @contextmanager
    def try_lock(self, name: str) -> Iterator[bool]:
        number = _lock_number(name)
        with self.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
            held = connection.execute(select(func.pg_try_advisory_lock(number))).scalar_one()
            try:
                yield held
            finally:
                if held:
                    connection.execute(select(func.pg_advisory_unlock(number)))

    def insert(self, table: Table) -> Insert:
        return insert(table)
