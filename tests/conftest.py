import gc
import shutil
import signal
import time
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

import ldml
from catalog.store import Store, Transaction
from tests.support import postgresql
from tests.support.aggregator import Aggregator
from tests.support.loopback import serving
from tests.support.upstream import Upstream

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")
# As the command does, and for the same reason.
gc.set_threshold(10_000, 50)
# A shell's background job ignores Ctrl-C, and so would the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_modifyitems(items):
    items[:] = [item for item in items if not _repeats_on_postgresql(item)]


def _repeats_on_postgresql(item):
    engine = item.callspec.params.get("database_url") if hasattr(item, "callspec") else None
    return engine == "postgresql" and item.get_closest_marker("one_engine")


@pytest.fixture(scope="session")
def postgresql_server():
    with postgresql.server() as url:
        yield url


@pytest.fixture(scope="session")
def migrated_postgresql(postgresql_server):
    with postgresql.database(postgresql_server) as url:
        Store(url).close()
        yield url


@pytest.fixture(scope="session")
def migrated_sqlite(tmp_path_factory):
    path = tmp_path_factory.mktemp("migrated") / "ldml.db"
    Store(f"sqlite:///{path}").close()
    return path


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder, and none of the developer's own settings."""
    monkeypatch.chdir(tmp_path)
    for name in ("CONFIG", "DATABASE_URL", "WIKIDATA_ENDPOINT", "WIKIDATA_API"):
        monkeypatch.delenv(f"LDML_{name}", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return tmp_path


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, folder, monkeypatch):
    """An empty library on each engine. Commands started by the test use it too.

    It is copied, which is quicker than migrating. The mark `unmigrated` asks for no tables.
    """
    is_bare = request.node.get_closest_marker("unmigrated")
    template = None if is_bare else request.getfixturevalue(f"migrated_{request.param}")
    if request.param == "sqlite":
        if template:
            shutil.copy(template, folder)
        yield f"sqlite:///{folder / 'ldml.db'}"
        return
    with postgresql.database(request.getfixturevalue("postgresql_server"), template) as url:
        monkeypatch.setenv("LDML_DATABASE_URL", url)
        yield url


@pytest.fixture
def store(database_url):
    store = Store(database_url)
    yield store
    store.close()


@pytest.fixture
def open_library(database_url, monkeypatch):
    """Opens the test's library, under the given text of ldml.toml."""
    monkeypatch.setattr("catalog.http.FIRST_WAIT", 0.001)
    opened = []

    def open_with(toml=""):
        Path("ldml.toml").write_text(toml, "utf-8")
        opened.append(ldml.Library())
        return opened[-1]

    yield open_with
    for library in opened:
        library.close()


@pytest.fixture
def library(open_library):
    return open_library()


@pytest.fixture
def aggregator(library):
    return Aggregator(library)


@pytest.fixture
def upstream():
    upstream = Upstream()
    with serving(upstream) as address:
        upstream.url = f"{address}/oai"
        yield upstream


@pytest.fixture
def harvest(library, upstream):
    """Harvests the upstream as the source `up`."""
    return lambda **options: library.harvest(upstream.url, name="up", **options)


@pytest.fixture
def clock(monkeypatch):
    """Set its `offset` to move the time of this process, and that which either engine reports."""
    clock, real, begin = SimpleNamespace(offset=0), time.time, Transaction.__init__

    def shifted(self, connection, backend, now):
        # SQLite goes by this process's clock already.
        is_remote = backend.engine.name == "postgresql"
        begin(self, connection, backend, now + clock.offset * is_remote)

    monkeypatch.setattr(time, "time", lambda: real() + clock.offset)
    monkeypatch.setattr(Transaction, "__init__", shifted)
    return clock


@pytest.fixture
def next_second(clock):
    """After a call, a new datestamp differs from every earlier one."""

    def advance():
        clock.offset += 1

    return advance
