"""Whole tables on PostgreSQL. A table's counter is the sequence of its key."""

from collections.abc import Generator
from typing import Any, cast

import psycopg
from sqlalchemy import ColumnElement, Select, Table, func, select

from catalog.store.bulk import Bulk


class PostgresqlBulk(Bulk):
    def scan(self, query: Select[*tuple[Any, ...]]) -> Generator[tuple[Any, ...]]:
        compiled = query.compile(self._connection, compile_kwargs={"literal_binds": True})
        driver = cast("psycopg.Connection[Any]", self._connection.connection.driver_connection)
        with driver.cursor() as cursor:
            yield from cursor.stream(compiled.string, binary=True)

    def last_number(self, table: Table) -> int:
        return self._connection.scalar(select(func.pg_sequence_last_value(_sequence(table)))) or 0

    def continue_after(self, table: Table, number: int) -> None:
        self._connection.execute(select(func.setval(_sequence(table), number)))

    def analyse(self, table: Table) -> None:
        self._connection.exec_driver_sql(f'ANALYZE "{table.name}"')


def _sequence(table: Table) -> ColumnElement[Any]:
    """NULL if there is none, which the functions that take it pass over."""
    return func.pg_get_serial_sequence(table.name, table.primary_key.columns[0].name)
