"""Workers and servers, as real processes, share one PostgreSQL."""

import os
import re
import subprocess
import sys
import threading
from collections import Counter
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

from tests.support import postgresql
from tests.support.command import wait_until
from tests.support.crowd import Follower, crowd
from tests.support.enriching import article
from tests.support.loopback import serving
from tests.support.upstream import Upstream, page, query_of, verb

OK, UNAVAILABLE = (200, None), (503, "10")
KAZAN = ("Чеботарёв Н. Г.", "<aff>Казанский федеральный университет</aff>")
KAZAN_IN_ROR = "05256ym39"
# The command as it is, but for a worker that looks for work five times a second.
_IMPATIENT = "from ldml import cli, jobs; jobs._LOOK_AGAIN_SECONDS = 0.2; cli.main()"


class Node:
    """A running command. Its sessions in the database carry its name."""

    def __init__(self, name, *arguments):
        self.name, self._log = name, Path(f"{name}.log")
        command = [sys.executable, "-c", _IMPATIENT, *map(str, arguments)]
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                command, stdout=log, stderr=log, env={**os.environ, "PGAPPNAME": name}
            )

    def close(self):
        self.process.terminate()
        self.process.wait()
        assert "Traceback" not in self.printed

    @property
    def printed(self):
        return self._log.read_text("utf-8")

    def wait_for(self, pattern):
        wait_until(lambda: self.process.poll() is not None or re.search(pattern, self.printed), 120)
        found = re.search(pattern, self.printed)
        assert found, self.printed
        return found[0]


class Site:
    def __init__(self, stack, database_url):
        self._stack, self._database_url = stack, database_url
        self._settings = "[repository]\npage_size = 10\n"

    def source(self, name, size):
        """A scheduled source, due at once, with three records to a page."""
        upstream = Upstream(prefixes=("jats",))
        for number in range(size):
            upstream.put(f"{name}{number}", jats=article(KAZAN, title=f"Этюд {name}{number}"))
        url = self._stack.enter_context(serving(upstream))
        self._settings += f'[sources.{name}]\nurl = "{url}"\nschedule = "0 0 1 1 *"\n'
        Path("ldml.toml").write_text(self._settings)
        return upstream

    def hold(self, upstream, number):
        """Keeps back the first answer with that page, until the event is set."""
        released = threading.Event()
        self._stack.callback(released.set)
        upstream.fail(page(number), lambda reply: released.wait() and reply, times=1)
        return released

    def start(self, name, *arguments):
        return self._stack.enter_context(closing(Node(name, *arguments)))

    def serve(self):
        """Starts two servers, and gives their addresses."""
        options = "--port", 0, "--workers", 1, "--no-jobs"
        servers = [self.start(f"server-{number}", "serve", *options) for number in (1, 2)]
        return [server.wait_for(r"http://127\S+(?=/oai)") for server in servers]

    def query(self, statement):
        with postgresql.connect(self._database_url) as connection:
            return [value for (value,) in connection.execute(statement)]

    def wait_for_records(self, count):
        wait_until(lambda: self.query("SELECT to_regclass('items')") != [None], 120)
        wait_until(lambda: self.query("SELECT count(*) FROM items") == [count], 120)

    def of_lock_holders(self, expression):
        """The sessions that hold a source's lock are idle, unlike one that holds the writer's."""
        return self.query(
            f"SELECT {expression} FROM pg_locks JOIN pg_stat_activity USING (pid) "
            "WHERE locktype = 'advisory' AND state = 'idle' AND datname = current_database()"
        )


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    postgresql.require_binaries()
    with postgresql.Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        yield cluster


@pytest.fixture
def database_url(cluster, folder, monkeypatch):
    cluster.restart()
    monkeypatch.setenv("LDML_DATABASE_URL", url := cluster.new_database())
    return url


@pytest.fixture
def site(database_url):
    with ExitStack() as stack:
        yield Site(stack, database_url)


def served(addresses):
    with closing(Follower(addresses)) as follower:
        return follower.catch_up()


def pages_asked(upstream):
    return [query_of(args).get("offset", 0) // 3 + 1 for args in upstream.asked("ListRecords")]


def answers(followers):
    return sum((each.answers.copy() for each in followers), Counter())


def wait_for_a_round(followers):
    before = [each.rounds for each in followers]
    wait_until(lambda: all(f.rounds > n for f, n in zip(followers, before, strict=True)), 120)


def test_workers_harvest_each_source_once_and_take_over_from_a_killed_one(site):
    quick = [site.source(name, 9) for name in "abc"]
    slow = site.source("slow", 9)
    site.hold(slow, 3)
    workers = {name: site.start(name, "worker") for name in ("worker-1", "worker-2")}
    addresses = site.serve()
    site.wait_for_records(33)
    wait_until(lambda: len(site.query("SELECT id FROM runs WHERE outcome = 'complete'")) == 3)
    wait_until(lambda: len(set(site.of_lock_holders("application_name"))) == 1)
    wait_until(lambda: len(pages_asked(slow)) == 3)
    holder = workers.pop(site.of_lock_holders("application_name")[0])
    [other] = workers.values()
    trying = "SELECT application_name FROM pg_stat_activity WHERE query ~ '^SELECT pg_try_advisory'"
    wait_until(lambda: other.name in site.query(trying))
    assert pages_asked(slow) == [1, 2, 3]

    holder.process.kill()
    other.wait_for("slow: 3 new, 0 changed, 0 unchanged")
    assert pages_asked(slow) == [1, 2, 3, 3]
    assert [pages_asked(each) for each in quick] == [[1, 2, 3]] * 3
    assert Counter(site.query("SELECT outcome FROM runs")) == {"complete": 4, "incomplete": 1}
    assert len(served(addresses)) == 36
    assert served(addresses) == served(addresses[:1])


def test_fifty_aggregators_miss_nothing_during_a_harvest_and_enrichment(site):
    upstream = site.source("up", 24)
    last_page = site.hold(upstream, 8)
    addresses = site.serve()
    with crowd(addresses, 50) as followers:
        upstream.fail(verb("ListRecords"), lambda reply: wait_for_a_round(followers) or reply)
        worker = site.start("worker", "worker")
        wait_until(lambda: any(each.copy for each in followers), 120)
        assert site.start("enrich", "enrich").process.wait() == 0
        last_page.set()
        worker.wait_for("up: 24 new")

    assert set(answers(followers)) == {OK}
    whole = served(addresses)
    assert len(whole) == 24
    assert KAZAN_IN_ROR in whole["up0"]
    assert [each.copy for each in followers] == [whole] * 50


@pytest.mark.parametrize("mode", ["fast", "immediate"], ids=["restart", "crash"])
def test_servers_and_worker_outlast_the_database(site, cluster, mode):
    upstream = site.source("up", 18)
    fifth_page = site.hold(upstream, 5)
    worker = site.start("worker", "worker")
    addresses = site.serve()
    site.wait_for_records(12)
    with crowd(addresses, 50) as followers:
        wait_for_a_round(followers)
        cluster.stop(mode)
        fifth_page.set()
        wait_until(lambda: all(each.answers[UNAVAILABLE] for each in followers), 120)
        worker.wait_for("up: Cannot use the database")
        cluster.start()
        worker.wait_for("up: 6 new, 0 changed, 0 unchanged")
        wait_for_a_round(followers)

    assert set(answers(followers)) == {OK, UNAVAILABLE}
    whole = served(addresses)
    assert len(whole) == 18
    assert [each.copy for each in followers] == [whole] * 50
    assert pages_asked(upstream).count(1) == 1


def test_harvest_that_lost_its_lock_writes_no_more(site, open_library):
    upstream = site.source("up", 9)
    stale_page = site.hold(upstream, 3)
    first = site.start("first", "harvest", "up")
    site.wait_for_records(6)
    wait_until(lambda: len(pages_asked(upstream)) == 3)
    assert site.of_lock_holders("pg_terminate_backend(pid, 60000)") == [True]

    upstream.put("up8", jats=article(KAZAN, title="Исправлено"))
    library = open_library(Path("ldml.toml").read_text())
    assert library.harvest("up").complete
    state = "SELECT sources::text FROM sources UNION SELECT runs::text FROM runs ORDER BY 1"
    before = site.query(state), dict(library.records())
    assert "Исправлено" in [each.title for each in before[1].values()]

    stale_page.set()
    assert (first.process.wait(), "this run's lock" in first.printed) == (1, True)
    assert (site.query(state), dict(library.records())) == before
