"""The store. All SQL lives in this package.

A query for the batch `after` some key repeats that bound in its subqueries. Without it PostgreSQL
may read their tables from the start for every batch. `Originals.unsighted` cannot, and says why.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

from sqlalchemy import URL, Connection, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

import migrations
from catalog.errors import BusyError, SettingsError, StoreError
from catalog.store.accounts import Accounts
from catalog.store.backend import Backend
from catalog.store.clock import Clock
from catalog.store.contents import Contents
from catalog.store.corrections import Corrections
from catalog.store.decisions import Decisions
from catalog.store.documents import Documents
from catalog.store.enrichments import Enrichments
from catalog.store.feed import Feed
from catalog.store.files import Files
from catalog.store.items import Items
from catalog.store.key_values import KeyValues
from catalog.store.links import Links
from catalog.store.originals import Originals
from catalog.store.person_keys import PersonKeys
from catalog.store.records import Records
from catalog.store.runs import Runs
from catalog.store.search import Search
from catalog.store.set_aside import SetAside
from catalog.store.sightings import Sightings
from catalog.store.sources import Sources
from catalog.store.works import Works

T = TypeVar("T")


class Transaction:
    """The parts of the store under one transaction, and the database's time at its start."""

    def __init__(self, connection: Connection, backend: Backend, now: int) -> None:
        self.now = now
        self.sources = Sources(connection, backend, now)
        self.originals = Originals(connection, backend, now)
        self.records = Records(connection, backend, now)
        self.set_aside = SetAside(connection, backend, now)
        self.sightings = Sightings(connection, backend, now)
        self.runs = Runs(connection, backend, now)
        self.items = Items(connection, backend, now)
        self.clock = Clock(connection, backend, now)
        self.feed = Feed(connection, backend, now)
        self.documents = Documents(connection, backend, now)
        self.search = Search(connection, backend, now)
        self.enrichments = Enrichments(connection, backend, now)
        self.links = Links(connection, backend, now)
        self.decisions = Decisions(connection, backend, now)
        self.corrections = Corrections(connection, backend, now)
        self.works = Works(connection, backend, now)
        self.key_values = KeyValues(connection, backend, now)
        self.files = Files(connection, backend, now)
        self.person_keys = PersonKeys(connection, backend, now)
        self.contents = Contents(connection, backend, now)
        self.accounts = Accounts(connection, backend, now)


class Store:
    """A library's database, migrated to this version's schema when it is opened."""

    def __init__(self, database_url: str, watch: migrations.Watcher | None = None) -> None:
        url = _parsed(database_url)
        self._address = url.difference_update_query(["password"]).render_as_string()
        self._backend = _backend(url)
        self._responded = 0
        try:
            self._migrate(watch)
        except BaseException:
            self.close()
            raise

    def url(self) -> str:
        """Opens this database from any folder. It holds the password."""
        return self._backend.engine.url.render_as_string(hide_password=False)

    def close(self) -> None:
        """Closes the idle connections. The store opens new ones if it is used again."""
        self._backend.engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        """A snapshot that holds every change committed before its `now`."""
        with self._connection() as connection:
            yield Transaction(connection, self._backend, self._backend.begin_reading(connection))
            self._backend.end_reading(connection)

    @contextmanager
    def writing(self) -> Iterator[Transaction]:
        """The only open write. What it publishes gets its datestamp after it has committed."""
        with self._connection() as connection:
            now = self._backend.begin_writing(connection)
            transaction = Transaction(connection, self._backend, now)
            yield transaction
            connection.commit()
        if transaction.items.changed:
            # The write has succeeded. Until the next one dates it, it is served as changed now.
            with suppress(StoreError):
                self.stamp()

    def batches(
        self, following: Callable[[Transaction, str], list[T]], key: Callable[[T], str]
    ) -> Iterator[list[T]]:
        """Each batch follows the last one's last key. No transaction stays open in between."""
        after = ""
        while True:
            with self.reading() as transaction:
                if not (batch := following(transaction, after)):
                    return
            after = key(batch[-1])
            yield batch

    def stamp(self) -> None:
        """Dates every committed change that has no datestamp, such as a killed writer's."""
        with self.writing() as transaction:
            transaction.clock.stamp()

    def note_response(self, date: int) -> None:
        """No later change will be dated before this `responseDate`. It writes once a second."""
        if date != self._responded:
            self._responded = date
            # A full disk or a read-only copy must not stop the serving.
            with suppress(StoreError, OSError), self._connection() as connection:
                if date > self._backend.responded(connection):
                    self._backend.set_responded(connection, date)

    @contextmanager
    def try_lock(self, name: str) -> Iterator[bool]:
        """Holds the named lock, unless another thread or process does; says which."""
        with self._explaining(), self._backend.try_lock(name) as held:
            yield held

    @contextmanager
    def exclusively(self, lock: str, if_busy: str) -> Iterator[None]:
        with self.try_lock(lock) as held:
            if not held:
                raise BusyError(if_busy)
            yield

    def _migrate(self, watch: migrations.Watcher | None) -> None:
        with self._connection() as connection:
            if migrations.is_current(connection):
                return
        with self._connection() as connection:
            self._backend.begin_writing(connection)
            try:
                migrations.upgrade(connection, watch=watch)
            except migrations.UnknownRevisionError as error:
                raise StoreError(
                    f"The database {self._address} was written by a newer ldml or by another "
                    f"program (schema {error}). Upgrade ldml, or name another database."
                ) from error
            connection.commit()
        # With no room for a second copy, the free pages are simply used again.
        with suppress(StoreError), self._connection() as connection:
            self._backend.compact(connection)

    @contextmanager
    def _connection(self) -> Iterator[Connection]:
        with self._explaining(), self._backend.engine.connect() as connection:
            try:
                yield connection
            except BaseException:
                # Left to `close`, a rollback that fails would hide the error that called for it.
                try:
                    if not connection.invalidated:
                        connection.connection.rollback()
                except self._backend.driver_error:
                    connection.invalidate()
                raise

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except (DBAPIError, self._backend.driver_error) as error:
            reported = getattr(error, "orig", error)
            cause = str(reported).partition("\n")[0].rstrip(".")
            advice = self._backend.advice(reported)
            raise StoreError(
                f"Cannot use the database {self._address}: {cause}. {advice}"
            ) from error


def _backend(url: URL) -> Backend:
    """Importing the other engine's driver would slow every command down."""
    if url.drivername == "sqlite":
        from catalog.store.sqlite import Sqlite

        return Sqlite(url)
    from catalog.store.postgresql import Postgresql

    return Postgresql(url)


def _parsed(database_url: str) -> URL:
    advice = "Write it as sqlite:///ldml.db or postgresql://user:password@host/name."
    try:
        url = make_url(database_url)
    except (ArgumentError, ValueError):
        # The text is not repeated, because it may hold a password.
        raise SettingsError(f"The database URL is not a URL. {advice}") from None
    engine = url.drivername.partition("+")[0]
    if engine not in ("sqlite", "postgresql", "postgres"):
        raise SettingsError(f'The database URL names "{engine}", which ldml cannot use. {advice}')
    return url.set(drivername=engine)
