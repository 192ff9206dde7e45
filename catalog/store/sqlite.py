"""SQLite: one file in WAL mode, with lock files beside it."""

import errno
import functools
import json
import os
import sqlite3
import time
from collections.abc import Generator, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, cast

from filelock import FileLock, Timeout
from sqlalchemy import (
    URL,
    ColumnElement,
    Connection,
    Table,
    create_engine,
    event,
    func,
    select,
    text,
)
from sqlalchemy.dialects.sqlite import dialect

from catalog.errors import SettingsError, StoreError
from catalog.store.backend import Backend, Query, Rows, T, columns_of, on_conflict
from catalog.store.sqlite_index import Fts5
from catalog.times import now

_WAIT_FOR_WRITER_SECONDS = 120
_PAGES_WORTH_FREEING = 100
# An older one takes only 999 parameters in a statement.
_OLDEST = (3, 32)
_EXTENSIONS = {"FTS5": "SELECT fts5_source_id()", "JSON": "SELECT json('1')"}

_MAKE_ROOM = "Free some space there, and run the command again."
_GIVE_RIGHTS = (
    "This user needs to write to the folder {path.parent}, to {path.name}, and to its -wal and "
    "-shm files. Run ldml as their owner, or correct their permissions."
)
_ADVICE = {
    sqlite3.SQLITE_FULL: "The disk of {path.parent}, or of temporary files, is full. " + _MAKE_ROOM,
    # A quota, a limit on a file's size, and a full disk under the -shm file all come as this.
    sqlite3.SQLITE_IOERR: (
        "The disk of {path.parent} is full, over a quota or failing. Free some space there, or "
        "have the disk checked, and run the command again."
    ),
    sqlite3.SQLITE_BUSY: (
        "Another program is holding it, such as a long ldml command or a database browser. "
        "Let that finish or close it, and run the command again."
    ),
    sqlite3.SQLITE_READONLY: _GIVE_RIGHTS,
    sqlite3.SQLITE_PERM: _GIVE_RIGHTS,
    sqlite3.SQLITE_CANTOPEN: _GIVE_RIGHTS,
    sqlite3.SQLITE_CORRUPT: 'The file is damaged. Run "ldml restore" into a new database.',
}
_LOCK_ADVICE: dict[int | None, str] = {
    **dict.fromkeys((errno.ENOSPC, errno.EDQUOT), _MAKE_ROOM),
    **dict.fromkeys(
        (errno.EACCES, errno.EPERM, errno.EROFS),
        "This user needs to create that folder, and to write to it and its files. "
        "Run ldml as their owner, or correct their permissions.",
    ),
}


class Sqlite(Backend):
    driver_error = sqlite3.Error
    index = Fts5()

    def __init__(self, url: URL) -> None:
        if not url.database or url.database == ":memory:":
            raise SettingsError("The database URL names no file. Write it as sqlite:///ldml.db.")
        _refuse_unfit_sqlite()
        self._path = path = Path(url.database).resolve()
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

    def advice(self, error: BaseException) -> str:
        # The low byte of an extended code is its primary code.
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_CANTOPEN:
            with suppress(PermissionError):
                if self._path.is_dir() or not self._path.parent.is_dir():
                    return "Name a file in a folder that exists, or create the folder."
        advice = _ADVICE.get(code, "Check that the file is an ldml database.")
        return advice.format(path=self._path)

    def begin_reading(self, connection: Connection) -> int:
        before = now()
        _driver(connection).execute("BEGIN")
        return before

    def end_reading(self, connection: Connection) -> None:
        _driver(connection).rollback()

    def begin_writing(self, connection: Connection) -> int:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        # Until it reads something, an old SQLite denies the tables that the last writer made.
        _driver(connection).execute("SELECT 1 FROM sqlite_master LIMIT 0")
        return now()

    @contextmanager
    def try_lock(self, name: str) -> Iterator[bool]:
        try:
            self._locks.mkdir(exist_ok=True)
            lock = FileLock(self._locks / name)
            lock.acquire(blocking=False)
        except Timeout:
            yield False
            return
        except OSError as error:
            advice = _LOCK_ADVICE.get(error.errno, "It must be a folder on a local disk.")
            raise StoreError(
                f"Cannot take a lock in {self._locks}: {error.strerror}. {advice}"
            ) from error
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

    def compact(self, connection: Connection) -> None:
        if connection.exec_driver_sql("PRAGMA freelist_count").scalar_one() > _PAGES_WORTH_FREEING:
            _driver(connection).executescript("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)")

    def copy(self, connection: Connection, table: Table, rows: Rows) -> None:
        _driver(connection).executemany(_insertion(table), rows)

    def merge(self, connection: Connection, table: Table, rows: Rows, update: str) -> None:
        _driver(connection).executemany(f"{_insertion(table)} {on_conflict(table, update)}", rows)

    def fetch(
        self, connection: Connection, statement: Query, parameters: Mapping[str, object]
    ) -> list[tuple[Any, ...]]:
        sql, constants = _compiled(statement)
        return _driver(connection).execute(sql, {**constants, **parameters}).fetchall()

    def among(self, column: ColumnElement[T], values: list[T]) -> ColumnElement[bool]:
        return column.in_(select(text("value")).select_from(func.json_each(json.dumps(values))))

    def scan(self, connection: Connection, query: Query) -> Generator[tuple[Any, ...]]:
        with connection.execute(query) as rows:
            yield from map(tuple, rows)

    def last_number(self, connection: Connection, table: Table) -> int:
        query = "SELECT seq FROM sqlite_sequence WHERE name = ?"
        return connection.exec_driver_sql(query, (table.name,)).scalar() or 0

    def continue_after(self, connection: Connection, table: Table, number: int) -> None:
        run, name = connection.exec_driver_sql, (table.name,)
        if "AUTOINCREMENT" in run("SELECT sql FROM sqlite_master WHERE name = ?", name).one().sql:
            run("DELETE FROM sqlite_sequence WHERE name = ?", name)
            run("INSERT INTO sqlite_sequence VALUES (?, ?)", (table.name, number))

    def analyse(self, connection: Connection, table: Table) -> None:
        """SQLite's plans for our queries need no statistics."""


def _refuse_unfit_sqlite() -> None:
    lacking = []
    with closing(sqlite3.connect(":memory:")) as connection:
        for name, probe in _EXTENSIONS.items():
            try:
                connection.execute(probe)
            except sqlite3.OperationalError:
                lacking.append(f" without {name}")
    if lacking or sqlite3.sqlite_version_info < _OLDEST:
        raise StoreError(
            f"This Python has SQLite {sqlite3.sqlite_version}{' and'.join(lacking)}, and ldml "
            f"needs {_OLDEST[0]}.{_OLDEST[1]} or later with FTS5 and JSON. Install ldml in a "
            "Python that has it, or set LDML_DATABASE_URL to a PostgreSQL database."
        )


def _driver(connection: Connection) -> sqlite3.Connection:
    return cast(sqlite3.Connection, connection.connection.driver_connection)


def _insertion(table: Table) -> str:
    return f"INSERT INTO {columns_of(table)} VALUES ({', '.join('?' * len(table.c))})"


@functools.lru_cache
def _compiled(statement: Query) -> tuple[str, Mapping[str, object]]:
    compiled = statement.compile(dialect=dialect(paramstyle="named"))
    return compiled.string, compiled.params


def _configure(connection: sqlite3.Connection, _record: object) -> None:
    # Only a new file takes it. A row of XML would leave much of a smaller page empty.
    connection.execute("PRAGMA page_size = 16384")
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA synchronous = FULL")
    # Two processes that turn WAL on together get "busy" at once, whatever the time-out.
    deadline = time.monotonic() + _WAIT_FOR_WRITER_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
