"""All that a library holds, table by table, in a form that either engine can take."""

from collections.abc import Generator, Mapping
from functools import partial
from typing import Any

import msgspec
from sqlalchemy import Column, Connection, MetaData, Table, func, inspect, literal, select

import migrations
from catalog.store.accounts import SECRET_KEY
from catalog.store.backend import Backend, Rows, Section
from catalog.store.clock import RESPONDED
from catalog.store.tables import (
    documents,
    library,
    login_failures,
    logins,
    metadata,
    originals,
    record_counts,
)

DERIVED = (documents, record_counts)
"""With the engine's own index of terms, these are made again from the records."""
PASSING = (logins, login_failures)
"""These and the key that signs cookies belong to one installation, and stay behind."""


class MisfitError(Exception):
    """What is being loaded does not fit the schema that it names."""


class Layout(msgspec.Struct, frozen=True):
    """`last_number` is the highest id that the table has given out, perhaps to a row now gone."""

    name: str
    columns: tuple[str, ...]
    last_number: int = 0


class Contents(Section):
    def layouts(self) -> list[Layout]:
        """Every table that is not named above, each after those that it refers to."""
        last = partial(self._backend.last_number, self._connection)
        return [Layout(str(t.name), tuple(map(str, t.c.keys())), last(t)) for t in _kept()]

    def rows(self, layout: Layout) -> Generator[tuple[Any, ...]]:
        table = metadata.tables[layout.name]
        conditions = [library.c.name.not_in((SECRET_KEY, RESPONDED))] * (table is library)
        return self._backend.scan(self._connection, select(table).where(*conditions))

    def live_keys(self) -> Generator[tuple[Any, ...]]:
        """In the order of their documents, which is that of a list of contents with no pages."""
        query = select(originals.c.key).outerjoin(documents, documents.c.key == originals.c.key)
        query = query.where(~originals.c.deleted).order_by(documents.c.id)
        return self._backend.scan(self._connection, query)

    def is_empty(self) -> bool:
        """To open a library may note a setting in `library`, so that table does not count."""
        firsts = (select(literal(1)).select_from(t).limit(1) for t in _kept() if t is not library)
        return not any(self._execute(query).first() for query in firsts)

    def start_over(self, revision: str) -> "Loader":
        """Replaces the tables by empty ones of that revision of the schema."""
        for table in self._backend.index.tables:
            table.drop(self._connection)
        metadata.drop_all(self._connection)
        migrations.forget(self._connection)
        others = {*inspect(self._connection).get_table_names(), migrations.VERSION_TABLE}
        migrations.upgrade(self._connection, revision)
        built = MetaData()
        built.reflect(self._connection, only=lambda name, _: name not in others)
        return Loader(self._connection, self._backend, built.tables)


class Loader:
    """Fills the tables of some revision, one after another, and then migrates them."""

    def __init__(
        self, connection: Connection, backend: Backend, tables: Mapping[str, Table]
    ) -> None:
        self._connection = connection
        self._backend = backend
        self._empty = dict(tables)
        self._open: Table | None = None
        self._begun: list[tuple[Table, int]] = []
        self._is_migrated = False

    def begin(self, layout: Layout) -> None:
        table = self._empty.pop(layout.name, None)
        if table is None or self._is_migrated or sorted(layout.columns) != sorted(table.c.keys()):
            raise MisfitError(f'its table "{layout.name}" is not that of its schema')
        columns = (Column(name, table.c[name].type) for name in layout.columns)
        self._open = Table(table.name, MetaData(), *columns)
        self._begun.append((table, layout.last_number))

    def add(self, rows: Rows) -> None:
        if self._open is None or self._is_migrated:
            raise MisfitError("it has rows outside a table")
        width, misfit = len(self._open.c), f'a row does not fit its table "{self._open.name}"'
        if not all(isinstance(row, list | tuple) and len(row) == width for row in rows):
            raise MisfitError(misfit)
        driver = self._connection.dialect.loaded_dbapi
        try:
            self._backend.copy(self._connection, self._open, rows)
        except (TypeError, OverflowError, driver.DataError, driver.IntegrityError) as error:
            cause = str(error).partition("\n")[0]
            raise MisfitError(f"{misfit} ({cause})") from error

    def migrate(self) -> None:
        """Ends the loading, if it has not ended. The rest of the store may then be used."""
        if self._is_migrated:
            return
        for table, last_number in self._begun:
            self._set_counter(table, last_number)
            self._backend.analyse(self._connection, table)
        migrations.upgrade(self._connection)
        self._is_migrated = True

    def finish(self) -> None:
        """Follows the making of the documents."""
        self.migrate()
        for table in (*DERIVED, *self._backend.index.tables):
            self._backend.analyse(self._connection, table)

    def _set_counter(self, table: Table, last_number: int) -> None:
        if (key := table.autoincrement_column) is not None:
            highest = self._connection.scalar(select(func.max(key))) or 0
            if last := max(last_number, highest):
                self._backend.continue_after(self._connection, table, last)


def _kept() -> list[Table]:
    return [table for table in metadata.sorted_tables if table not in (*DERIVED, *PASSING)]
