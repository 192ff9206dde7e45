"""Whole tables on SQLite. Only a table with AUTOINCREMENT has a counter."""

from collections.abc import Generator
from typing import Any

from sqlalchemy import Select, Table, column, delete, insert, select, table

from catalog.store.bulk import Bulk

_COUNTERS = table("sqlite_sequence", column("name"), column("seq"))
_SCHEMA = table("sqlite_master", column("name"), column("sql"))


class SqliteBulk(Bulk):
    def scan(self, query: Select[*tuple[Any, ...]]) -> Generator[tuple[Any, ...]]:
        with self._connection.execute(query) as rows:
            yield from map(tuple, rows)

    def last_number(self, table: Table) -> int:
        query = select(_COUNTERS.c.seq).where(_COUNTERS.c.name == table.name)
        return self._connection.scalar(query) or 0

    def continue_after(self, table: Table, number: int) -> None:
        definition = select(_SCHEMA.c.sql).where(_SCHEMA.c.name == table.name)
        if "AUTOINCREMENT" in self._connection.execute(definition).scalar_one():
            self._connection.execute(delete(_COUNTERS).where(_COUNTERS.c.name == table.name))
            self._connection.execute(insert(_COUNTERS).values(name=table.name, seq=number))

    def analyse(self, table: Table) -> None:
        """SQLite's plans for our queries need no statistics."""
