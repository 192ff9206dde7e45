"""PostgreSQL: advisory locks, and one clock for every host."""

import functools
import hashlib
import sys
import threading
from collections.abc import Generator, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, cast

import psycopg
from psycopg import errors, pq
from psycopg.conninfo import make_conninfo
from sqlalchemy import (
    URL,
    ColumnElement,
    Connection,
    Table,
    create_engine,
    event,
    func,
    literal,
    select,
)
from sqlalchemy.dialects.postgresql import ARRAY
from sqlalchemy.dialects.postgresql.psycopg import dialect
from sqlalchemy.exc import SQLAlchemyError

import migrations
from catalog.errors import StoreError
from catalog.store.backend import Backend, Query, Rows, T, columns_of, on_conflict
from catalog.store.clock import RESPONDED
from catalog.store.postgresql_index import Tsvector
from catalog.store.tables import library

_DIALECT = dialect()  # type: ignore[no-untyped-call]
# The server then frees the locks of a host that has lost power in a minute, and not in hours.
_KEEP_ALIVE = (
    "SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3"
)
# A plan is kept while its table grows, and the planner cannot know how rare a search term is.
# With stale statistics, a bitmap scan would sort all the rest of a list for each of its pages.
_BY_THE_INDEX = "SET enable_seqscan = off; SET enable_bitmapscan = off; SET jit = off"
_SECONDS = "SELECT floor(extract(epoch FROM {}))::bigint"

_CHECK_SERVER = "Check that the server is running, and check the database URL."
_USE_UTF8 = (
    'Make one with "createdb --encoding=UTF8 --locale=C --template=template0 --owner=USER NAME", '
    "and put its name in the database URL."
)
_FREE_CONNECTIONS = "lower --workers or raise max_connections"
_HELD_UP = (
    "Another session held a lock, or the server cut a statement short. Run the command again when "
    "it is less busy, or raise this user's lock_timeout and statement_timeout."
)
_ADVICE: dict[type[BaseException], str] = {
    errors.DiskFull: "The server's disk is full. Free some space there, and run the command again.",
    errors.ConfigurationLimitExceeded: "Have the server's administrator raise that limit.",
    errors.OutOfMemory: "The server is short of memory. Free some, and run the command again.",
    errors.InsufficientPrivilege: (
        "This user lacks a right. Connect as the owner of the database and its tables, or have "
        "the owner GRANT this user all rights on the schema, its tables and its sequences."
    ),
    # A schema that the user may not use is left out of the search path.
    errors.InvalidSchemaName: "Have the database's owner GRANT this user all rights on a schema.",
    errors.ReadOnlySqlTransaction: (
        "The server is read-only. Name the primary server in the database URL, or turn "
        "default_transaction_read_only off."
    ),
    errors.LockNotAvailable: _HELD_UP,
    errors.DeadlockDetected: _HELD_UP,
    errors.QueryCanceled: _HELD_UP,
    errors.UntranslatableCharacter: (
        f'Move the library to a UTF-8 database, by "ldml backup" and "ldml restore". {_USE_UTF8}'
    ),
}


class _Locks(threading.local):
    """The sessions that hold this thread's locks."""

    def __init__(self) -> None:
        self.sessions: list[Connection] = []

    def confirm(self) -> None:
        for session in self.sessions:
            try:
                session.execute(select(1))
            except SQLAlchemyError as error:
                raise StoreError(
                    "The connection to the database was lost, and with it this run's lock. "
                    "What was stored is kept. Run the command again to resume."
                ) from error


def _lock_number(name: str) -> int:
    return int.from_bytes(hashlib.sha256(f"ldml {name}".encode()).digest()[:8], signed=True)


class Postgresql(Backend):
    driver_error = psycopg.Error
    index = Tsvector()

    def __init__(self, url: URL) -> None:
        defaults = {"connect_timeout": "10", "client_encoding": "utf8"}
        self.engine = create_engine(
            url.set(drivername="postgresql+psycopg", query={**defaults, **url.query}),
            # Transactions are begun by hand, in one round trip with their first statement.
            isolation_level="AUTOCOMMIT",
            # Only `fetch` prepares, since the best plan of a search depends on its words.
            connect_args={"prepare_threshold": sys.maxsize},
            max_overflow=-1,
        )
        self._locks = _Locks()
        event.listen(self.engine, "connect", _configure)

    def advice(self, error: BaseException) -> str:
        attempt = getattr(error, "pgconn", None)
        if attempt is None:
            return _ADVICE.get(type(error), _CHECK_SERVER)
        # libpq keeps no code of a refused connection, and its words may be in any language.
        if attempt.needs_password:
            return "The server wants a password. Put it in the database URL, or in ~/.pgpass."
        if attempt.used_password:
            return (
                "Check the user, the password and the database's name in the URL. "
                f"If the server has too many connections, {_FREE_CONNECTIONS}."
            )
        _, options = self.engine.dialect.create_connect_args(self.engine.url)
        address = make_conninfo(**{k: v for k, v in options.items() if k != "context"})
        if pq.PGconn.ping(address.encode()) == pq.Ping.OK:
            return (
                f"The server is running. If it has too many connections, {_FREE_CONNECTIONS}. "
                "Otherwise check that the user and the database exist, and that it admits them."
            )
        return _CHECK_SERVER

    def begin_reading(self, connection: Connection) -> int:
        begin = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
        return int(self._start(connection, f"{begin}; {_SECONDS.format('now()')}"))

    def end_reading(self, connection: Connection) -> None:
        # After a rollback the driver would forget its prepared statements.
        _driver(connection).commit()

    def begin_writing(self, connection: Connection) -> int:
        # A snapshot taken before the wait would not show the writer that we waited for.
        begin = "BEGIN ISOLATION LEVEL READ COMMITTED"
        self._start(connection, f"{begin}; SELECT pg_advisory_xact_lock({_lock_number('writer')})")
        self._locks.confirm()
        return int(connection.exec_driver_sql(_SECONDS.format("clock_timestamp()")).scalar_one())

    def _start(self, connection: Connection, statements: str) -> Any:
        """The last one's value. They also test a pooled connection, which may have been lost."""
        try:
            return _last_value(connection, statements)
        except psycopg.Error:
            if not _driver(connection).closed:
                raise
        self.engine.pool.dispose()
        connection.invalidate()
        return _last_value(connection, statements)

    @contextmanager
    def try_lock(self, name: str) -> Iterator[bool]:
        number = _lock_number(name)
        with self.engine.connect() as connection:
            held = self._start(connection, f"SELECT pg_try_advisory_lock({number})")
            if not held:
                yield False
                return
            self._locks.sessions.append(connection)
            try:
                yield True
            finally:
                self._locks.sessions.remove(connection)
                # A session that has died holds nothing.
                with suppress(SQLAlchemyError):
                    connection.execute(select(func.pg_advisory_unlock(number)))

    def responded(self, connection: Connection) -> int:
        query = select(library.c.value).where(library.c.name == RESPONDED)
        return int(connection.scalar(query) or 0)

    def set_responded(self, connection: Connection, date: int) -> None:
        self.merge(connection, library, [(RESPONDED, str(date))], "value = excluded.value")

    def compact(self, connection: Connection) -> None:
        """The commit has done it."""

    def copy(self, connection: Connection, table: Table, rows: Rows) -> None:
        types = _types(table)
        form = "text" if "tsvector" in types else "binary"
        statement = f"COPY {columns_of(table)} FROM STDIN (FORMAT {form})"
        with _driver(connection).cursor() as cursor, cursor.copy(statement) as copy:
            if form == "binary":
                copy.set_types(types)
            for row in rows:
                copy.write_row(row)

    def merge(self, connection: Connection, table: Table, rows: Rows, update: str) -> None:
        arrays = ", ".join(f"%s::{name}[]" for name in _types(table))
        insertion = f"INSERT INTO {columns_of(table)} SELECT * FROM unnest({arrays})"
        columns = list(map(list, zip(*rows, strict=True)))
        _driver(connection).execute(f"{insertion} {on_conflict(table, update)}", columns)

    def fetch(
        self, connection: Connection, statement: Query, parameters: Mapping[str, object]
    ) -> list[tuple[Any, ...]]:
        sql, constants = _compiled(statement)
        values = {**constants, **parameters}
        return _driver(connection).execute(sql, values, prepare=True, binary=True).fetchall()

    def among(self, column: ColumnElement[T], values: list[T]) -> ColumnElement[bool]:
        return column == func.any(literal(values, ARRAY(column.type)))

    def scan(self, connection: Connection, query: Query) -> Generator[tuple[Any, ...]]:
        compiled = query.compile(connection, compile_kwargs={"literal_binds": True})
        with _driver(connection).cursor() as cursor:
            yield from cursor.stream(compiled.string, binary=True)

    def last_number(self, connection: Connection, table: Table) -> int:
        return connection.scalar(select(func.pg_sequence_last_value(_sequence(table)))) or 0

    def continue_after(self, connection: Connection, table: Table, number: int) -> None:
        connection.execute(select(func.setval(_sequence(table), number)))

    def analyse(self, connection: Connection, table: Table) -> None:
        connection.exec_driver_sql(f'ANALYZE "{table.name}"')


def _sequence(table: Table) -> ColumnElement[Any]:
    """That of its key, or NULL, which the functions that take it pass over."""
    return func.pg_get_serial_sequence(table.name, table.primary_key.columns[0].name)


def _configure(connection: "psycopg.Connection[Any]", _record: object) -> None:
    connection.execute(f"{_KEEP_ALIVE}; {_BY_THE_INDEX}")
    connection.commit()
    encoding = connection.info.parameter_status("server_encoding")
    # A library that is already there must open, or it could not be moved.
    if encoding != "UTF8" and not _has_library(connection):
        name = connection.info.dbname
        connection.close()
        raise StoreError(
            f"The database {name} has the encoding {encoding}, and ldml needs a UTF-8 database. "
            f"{_USE_UTF8}"
        )


def _has_library(connection: "psycopg.Connection[Any]") -> bool:
    found = connection.execute("SELECT to_regclass(%s)", [migrations.VERSION_TABLE]).fetchone()
    connection.commit()
    return found != (None,)


def _last_value(connection: Connection, statements: str) -> Any:
    cursor = _driver(connection).execute(statements, prepare=False)
    while cursor.nextset():
        pass
    return cursor.fetchall()[0][0]


def _driver(connection: Connection) -> "psycopg.Connection[tuple[Any, ...]]":
    return cast("psycopg.Connection[tuple[Any, ...]]", connection.connection.driver_connection)


def _types(table: Table) -> list[str]:
    names = (column.type.compile(_DIALECT).lower() for column in table.c)
    return ["float8" if name in ("float", "double precision") else name for name in names]


@functools.lru_cache
def _compiled(statement: Query) -> tuple[str, Mapping[str, object]]:
    compiled = statement.compile(dialect=_DIALECT)
    return compiled.string, compiled.params
