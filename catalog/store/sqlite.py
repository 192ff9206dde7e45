"""SQLite: one file in WAL mode, with lock files beside it."""

import functools
import os
import sqlite3
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast

from filelock import FileLock, Timeout
from sqlalchemy import URL, Connection, Select, Table, create_engine, event
from sqlalchemy.dialects.sqlite import Insert, dialect, insert

from catalog.errors import SettingsError
from catalog.store.backend import Backend, Rows, columns_of, on_conflict
from catalog.store.sqlite_bulk import SqliteBulk
from catalog.store.sqlite_index import Fts5
from catalog.times import now

_WAIT_FOR_WRITER_SECONDS = 120


class Sqlite(Backend):
    advice = "Check that its folder exists and is writable, and that the file is an ldml database."
    driver_error = sqlite3.Error
    index = Fts5()
    bulk = SqliteBulk

    def __init__(self, url: URL) -> None:
        if not url.database or url.database == ":memory:":
            raise SettingsError("The database URL names no file. Write it as sqlite:///ldml.db.")
        path = Path(url.database).resolve()
        self._locks = path.with_name(f"{path.name}-locks")
        # A file's time, because any write to the database would queue behind the writer.
        self._responded = self._locks / "responded"
        self.engine = create_engine(
            url.set(database=str(path)),
            # Left alone, the driver would begin transactions late and never for a read.
            connect_args={"timeout": _WAIT_FOR_WRITER_SECONDS, "isolation_level": None},
            max_overflow=-1,
        )
        event.listen(self.engine, "connect", _configure)

    def begin_reading(self, connection: Connection) -> int:
        before = now()
        _driver(connection).execute("BEGIN")
        return before

    def end_reading(self, connection: Connection) -> None:
        _driver(connection).rollback()

    def begin_writing(self, connection: Connection) -> int:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        return now()

    @contextmanager
    def try_lock(self, name: str) -> Iterator[bool]:
        self._locks.mkdir(exist_ok=True)
        lock = FileLock(self._locks / name, blocking=False)
        try:
            lock.acquire()
        except Timeout:
            yield False
            return
        try:
            yield True
        finally:
            lock.release()

    def responded(self, connection: Connection) -> int:
        try:
            return int(self._responded.stat().st_mtime)
        except OSError:
            return 0

    def set_responded(self, connection: Connection, date: int) -> None:
        self._locks.mkdir(exist_ok=True)
        self._responded.touch()
        os.utime(self._responded, (date, date))

    def insert(self, table: Table) -> Insert:
        return insert(table)

    def copy(self, connection: Connection, table: Table, rows: Rows) -> None:
        _driver(connection).executemany(_insertion(table), rows)

    def merge(self, connection: Connection, table: Table, rows: Rows, update: str) -> None:
        _driver(connection).executemany(f"{_insertion(table)} {on_conflict(table, update)}", rows)

    def fetch(
        self,
        connection: Connection,
        statement: Select[*tuple[Any, ...]],
        parameters: Mapping[str, object],
    ) -> list[tuple[Any, ...]]:
        sql, constants = _compiled(statement)
        return _driver(connection).execute(sql, {**constants, **parameters}).fetchall()


def _driver(connection: Connection) -> sqlite3.Connection:
    return cast(sqlite3.Connection, connection.connection.driver_connection)


def _insertion(table: Table) -> str:
    return f"INSERT INTO {columns_of(table)} VALUES ({', '.join('?' * len(table.c))})"


@functools.lru_cache
def _compiled(statement: Select[*tuple[Any, ...]]) -> tuple[str, Mapping[str, object]]:
    compiled = statement.compile(dialect=dialect(paramstyle="named"))
    return compiled.string, compiled.params


def _configure(connection: sqlite3.Connection, _record: object) -> None:
    # Only a new file takes it. A row of XML would leave much of a smaller page empty.
    connection.execute("PRAGMA page_size = 16384")
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA synchronous = FULL")
    # Two processes that turn WAL on together get "busy" at once, whatever the time-out.
    for attempts_left in reversed(range(100)):
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or not attempts_left:
                raise
            time.sleep(0.05)
