"""What the store asks of a database engine."""

from collections.abc import Generator, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any, Protocol, TypeVar

from sqlalchemy import (
    Column,
    ColumnElement,
    Connection,
    Engine,
    Row,
    Select,
    Table,
    delete,
    func,
    select,
)

from catalog.store.index import TermIndex

T = TypeVar("T")
Query = Select[*tuple[Any, ...]]
Rows = Sequence[tuple[object, ...]]
"""Each has the values of a table's columns, in their order."""


class Backend(Protocol):
    engine: Engine
    driver_error: type[Exception]
    index: TermIndex

    def advice(self, error: BaseException) -> str:
        """What the driver's error means, and the next step."""

    def begin_reading(self, connection: Connection) -> int:
        """Starts a snapshot, and gives the database's time from just before it."""

    def end_reading(self, connection: Connection) -> None:
        """Ends the snapshot, and keeps nothing that was written in it."""

    def begin_writing(self, connection: Connection) -> int:
        """Waits to be the only writer, and gives the database's time from just after that."""

    def try_lock(self, name: str) -> AbstractContextManager[bool]:
        """Holds a lock across processes, if it is free. It dies with the process."""

    def responded(self, connection: Connection) -> int:
        """The latest `responseDate` that an aggregator was given, or 0."""

    def set_responded(self, connection: Connection, date: int) -> None:
        """Does not wait for the writer."""

    def compact(self, connection: Connection) -> None:
        """Gives the room of dropped tables back to the disk."""

    def copy(self, connection: Connection, table: Table, rows: Rows) -> None:
        """Inserts rows in the engine's fastest way."""

    def merge(self, connection: Connection, table: Table, rows: Rows, update: str) -> None:
        """Inserts rows. One that exists is changed by `update`, the SQL that follows SET."""

    def fetch(
        self, connection: Connection, statement: Query, parameters: Mapping[str, object]
    ) -> list[tuple[Any, ...]]:
        """Runs a constant statement, compiled once, on the driver's own cursor."""

    def among(self, column: ColumnElement[T], values: list[T]) -> ColumnElement[bool]:
        """IN with one parameter: a statement takes only so many, and is quicker with one."""

    def scan(self, connection: Connection, query: Query) -> Generator[tuple[Any, ...]]:
        """Holds one row at a time. Nothing else may use the connection until it is closed."""

    def last_number(self, connection: Connection, table: Table) -> int:
        """The highest id that the table's counter has given out; 0 if it has no counter."""

    def continue_after(self, connection: Connection, table: Table, number: int) -> None:
        """Sets the table's counter, if it has one."""

    def analyse(self, connection: Connection, table: Table) -> None:
        """Tells the planner of rows that nothing outside this transaction can see yet."""


def columns_of(table: Table) -> str:
    """The table and its columns, as INSERT and COPY name them."""
    names = ", ".join(f'"{column.name}"' for column in table.c)
    return f'"{table.name}" ({names})'


def on_conflict(table: Table, update: str) -> str:
    key = ", ".join(f'"{column.name}"' for column in table.primary_key)
    return f"ON CONFLICT ({key}) DO UPDATE SET {update}"


class Section:
    """One part of the store, as seen from inside a transaction."""

    def __init__(self, connection: Connection, backend: Backend, now: int) -> None:
        self._connection = connection
        self._execute = connection.execute
        self._backend = backend
        self._now = now

    def _fetch(self, statement: Query, parameters: Mapping[str, object]) -> list[tuple[Any, ...]]:
        return self._backend.fetch(self._connection, statement, parameters)

    def _among(self, column: ColumnElement[T], values: Iterable[T]) -> ColumnElement[bool]:
        return self._backend.among(column, list(values))

    def _where_in(
        self, query: Query, column: ColumnElement[T], values: Iterable[T]
    ) -> Sequence[Row[*tuple[Any, ...]]]:
        listed = list(values)
        return self._execute(query.where(self._among(column, listed))).all() if listed else []

    def _count_rows(self, *conditions: ColumnElement[bool]) -> int:
        return self._execute(select(func.count()).where(*conditions)).scalar_one()

    def _delete(self, column: Column[T], values: Iterable[T]) -> None:
        if listed := list(values):
            self._execute(delete(column.table).where(self._among(column, listed)))

    def _copy(self, table: Table, rows: Rows) -> None:
        if rows:
            self._backend.copy(self._connection, table, rows)

    def _merge(self, table: Table, rows: Rows, update: str = "") -> None:
        """Inserts rows. One that exists is replaced, or else changed by the SQL in `update`."""
        if rows:
            whole = (f'"{c.name}" = excluded."{c.name}"' for c in table.c if not c.primary_key)
            self._backend.merge(self._connection, table, rows, update or ", ".join(whole))
