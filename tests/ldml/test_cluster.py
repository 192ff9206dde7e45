"""Workers and servers, as real processes, share one PostgreSQL.

A process is slow to start, so the tests share two servers and their library. Each has its own
sources.
"""

import os
import re
import subprocess
import sys
import threading
from collections import Counter
from contextlib import ExitStack, closing
from pathlib import Path

import pytest
import requests

from catalog.store.postgresql import _lock_number
from enrichment.state import LOCK as ENRICHMENT
from harvester.upkeep import lock_name
from tests.support import postgresql
from tests.support.command import wait_until
from tests.support.crowd import Crowd, Follower
from tests.support.enriching import article
from tests.support.loopback import serving
from tests.support.upstream import Upstream, page, query_of

OK, UNAVAILABLE = (200, None), (503, "10")
KAZAN = ("Чеботарёв Н. Г.", "<aff>Казанский федеральный университет</aff>")
KAZAN_IN_ROR = "05256ym39"
PATIENCE = 180
# The command as it is, but for a worker that looks for work five times a second.
_IMPATIENT = "from ldml import cli, jobs; jobs._LOOK_AGAIN_SECONDS = 0.2; cli.main()"


class Node:
    """A running command. Its sessions in the database carry its name."""

    def __init__(self, folder, database_url, name, *arguments):
        self.name, self._log = name, folder / f"{name}.log"
        command = [sys.executable, "-c", _IMPATIENT, *map(str, arguments)]
        ours = {"LDML_DATABASE_URL": database_url, "PGAPPNAME": name}
        others = {key: value for key, value in os.environ.items() if not key.startswith("LDML_")}
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                command, stdout=log, stderr=log, cwd=folder, env=others | ours
            )

    def close(self):
        self.process.terminate()
        self.process.wait()
        assert "Traceback" not in self.printed

    @property
    def printed(self):
        return self._log.read_text("utf-8", "replace")

    def wait_for(self, pattern):
        def is_settled():
            return self.process.poll() is not None or re.search(pattern, self.printed)

        wait_until(is_settled, PATIENCE)
        found = re.search(pattern, self.printed)
        assert found, self.printed
        return found[0]


class Site:
    """The sources and the processes of one test, in its own folder."""

    def __init__(self, stack, folder, database_url):
        self._stack, self._folder, self._database_url = stack, folder, database_url

    def source(self, name, size):
        """A scheduled source, due at once, with three records to a page."""
        upstream = Upstream(prefixes=("jats",))
        for number in range(size):
            upstream.put(f"{name}{number}", jats=article(KAZAN, title=f"Этюд {name}{number}"))
        url = self._stack.enter_context(serving(upstream))
        with (self._folder / "ldml.toml").open("a") as toml:
            toml.write(f'[sources.{name}]\nurl = "{url}"\nschedule = "0 0 1 1 *"\ntimeout = 3600\n')
        return upstream

    def hold(self, upstream, number):
        """Keeps back the first answer with that page, until the event is set."""
        released = threading.Event()
        self._stack.callback(released.set)
        upstream.fail(page(number), lambda reply: released.wait() and reply, times=1)
        return released

    def start(self, name, *arguments):
        node = Node(self._folder, self._database_url, name, *arguments)
        return self._stack.enter_context(closing(node))

    def query(self, statement):
        with postgresql.connect(self._database_url) as connection:
            return [value for (value,) in connection.execute(statement)]

    def wait_for_records(self, source, count):
        query = f"SELECT count(*) FROM items WHERE key LIKE '{source}/%'"
        wait_until(lambda: self.query(query) == [count], PATIENCE)

    def outcomes(self, source):
        runs = "runs JOIN sources ON sources.id = source_id"
        return self.query(f"SELECT outcome FROM {runs} WHERE name = '{source}' ORDER BY runs.id")

    def of_holder(self, lock, expression="application_name"):
        return self.query(
            f"SELECT {expression} FROM pg_locks JOIN pg_stat_activity USING (pid) "
            "WHERE locktype = 'advisory' AND granted "
            f"AND (classid::bigint << 32 | objid::bigint) = {_lock_number(lock)}"
        )


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    postgresql.require_binaries()
    with postgresql.Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        yield cluster


@pytest.fixture(scope="module")
def shared_url(cluster):
    return cluster.new_database()


@pytest.fixture(scope="module")
def servers(shared_url, tmp_path_factory):
    """The addresses of two servers, which have raced to make the schema."""
    folder = tmp_path_factory.mktemp("servers")
    (folder / "ldml.toml").write_text("[repository]\npage_size = 5\n")
    with ExitStack() as stack:
        site, options = Site(stack, folder, shared_url), ("--port", 0, "--workers", 1, "--no-jobs")
        nodes = [site.start(f"server-{number}", "serve", *options) for number in (1, 2)]
        yield [node.wait_for(r"http://127\S+(?=/oai)") for node in nodes]
        for node in nodes:
            node.process.terminate()


@pytest.fixture
def database_url(shared_url, folder, monkeypatch):
    monkeypatch.setenv("LDML_DATABASE_URL", shared_url)
    return shared_url


@pytest.fixture
def site(servers, folder, database_url):
    with ExitStack() as stack:
        yield Site(stack, folder, database_url)


def pages_asked(upstream):
    """Of the whole list. A run that has resumed it goes on to ask what has changed since."""
    queries = map(query_of, upstream.asked("ListRecords"))
    return [query.get("offset", 0) // 3 + 1 for query in queries if "from" not in query]


def wait_for_request(upstream, number):
    wait_until(lambda: number in pages_asked(upstream), PATIENCE)


def health(addresses):
    replies = (requests.get(f"{each}/healthz", timeout=PATIENCE) for each in addresses)
    return {(reply.status_code, reply.headers.get("Retry-After")) for reply in replies}


def test_workers_harvest_each_source_once_and_take_over_from_a_killed_one(site, servers):
    quick = {name: site.source(name, 9) for name in "abc"}
    slow = site.source("slow", 9)
    site.hold(slow, 3)
    workers = {name: site.start(name, "worker") for name in ("worker-1", "worker-2")}
    site.wait_for_records("slow", 6)
    wait_for_request(slow, 3)
    wait_until(lambda: all("complete" in site.outcomes(name) for name in quick), PATIENCE)
    holder = workers.pop(*site.of_holder(lock_name("slow")))
    [other] = workers.values()
    trying = "SELECT application_name FROM pg_stat_activity WHERE query ~ '^SELECT pg_try_advisory'"
    wait_until(lambda: other.name in site.query(trying), PATIENCE)
    assert pages_asked(slow) == [1, 2, 3]

    holder.process.kill()
    other.wait_for("slow: 3 new, 0 changed")
    assert pages_asked(slow) == [1, 2, 3, 3]
    assert site.outcomes("slow") == ["incomplete", "complete"]
    assert [site.outcomes(name) for name in quick] == [["complete"]] * 3
    assert [len(each.asked("ListRecords")) for each in quick.values()] == [3] * 3

    from_both = Follower(servers, "slow")
    assert from_both.catch_up() == Follower(servers[:1], "slow").catch_up()
    assert (len(from_both.copy), from_both.answers) == (9, Counter({OK: 2}))


def test_fifty_aggregators_miss_nothing_during_a_harvest_and_enrichment(site, servers, store):
    upstream, crowd = site.source("busy", 18), Crowd(servers, "busy", 50)
    gates = {number: site.hold(upstream, number) for number in range(1, 7)}

    def race_with_pages(*numbers):
        for number in numbers:
            wait_for_request(upstream, number)
            with crowd.catching_up():
                gates[number].set()

    harvest = site.start("harvest", "harvest", "busy")
    race_with_pages(1, 2, 3)
    site.wait_for_records("busy", 9)
    # This keeps the enrichment at its first write until the crowd is about to ask.
    with store.writing():
        enrich = site.start("enrich", "enrich", "--only", "affiliations")
        wait_until(lambda: site.of_holder(ENRICHMENT), PATIENCE)
    race_with_pages(4, 5)
    while enrich.process.poll() is None:
        crowd.catch_up()
    race_with_pages(6)
    assert (harvest.process.wait(), enrich.process.wait()) == (0, 0)
    crowd.catch_up()

    assert set(crowd.answers()) == {OK}
    whole = Follower(servers, "busy").catch_up()
    assert len(whole) == 18
    assert KAZAN_IN_ROR in whole["busy0"]
    assert crowd.copies() == [whole] * 50


def test_servers_and_worker_outlast_a_restart_and_a_crash_of_the_database(site, servers, cluster):
    upstream, crowds = site.source("long", 12), []
    gates = {number: site.hold(upstream, number) for number in (3, 4)}
    worker = site.start("worker", "worker")

    def outage(mode, number):
        """Falls while the worker waits for that page, and a new crowd is between two of ours."""
        site.wait_for_records("long", 3 * (number - 1))
        wait_for_request(upstream, number)
        crowds.append(crowd := Crowd(servers, "long", 50))
        stopped, said = threading.Event(), len(worker.printed)
        with crowd.catching_up(between_pages=stopped.wait), ExitStack() as afterwards:
            afterwards.callback(stopped.set)
            wait_until(lambda: crowd.answers()[OK] == 50, PATIENCE)
            cluster.stop(mode)
            afterwards.callback(cluster.start)
            stopped.set()
            gates[number].set()
            wait_until(lambda: crowd.answers().total() == 100, PATIENCE)
            assert health(servers) == {UNAVAILABLE}
            wait_until(lambda: "Cannot use the database" in worker.printed[said:], PATIENCE)
        assert crowd.answers()[UNAVAILABLE] == 50
        assert health(servers) == {OK}

    outage("fast", 3)
    outage("immediate", 4)
    site.wait_for_records("long", 12)
    worker.wait_for("long: 3 new, 0 changed")
    assert pages_asked(upstream).count(1) == 1
    whole = Follower(servers, "long").catch_up()
    assert len(whole) == 12
    for crowd in crowds:
        crowd.catch_up()
        assert set(crowd.answers()) == {OK, UNAVAILABLE}
        assert crowd.copies() == [whole] * 50


def test_harvest_that_lost_its_lock_writes_no_more(site, open_library):
    upstream = site.source("up", 9)
    stale_page = site.hold(upstream, 3)
    first = site.start("first", "harvest", "up")
    site.wait_for_records("up", 6)
    wait_for_request(upstream, 3)
    assert site.of_holder(lock_name("up"), "pg_terminate_backend(pid, 60000)") == [True]

    upstream.put("up8", jats=article(KAZAN, title="Исправлено"))
    library = open_library(Path("ldml.toml").read_text())
    assert library.harvest("up").complete
    state = "SELECT sources::text FROM sources UNION SELECT runs::text FROM runs ORDER BY 1"
    before = site.query(state), dict(library.records("up"))
    assert "Исправлено" in [each.title for each in before[1].values()]

    stale_page.set()
    assert (first.process.wait(), "this run's lock" in first.printed) == (1, True)
    assert (site.query(state), dict(library.records("up"))) == before
