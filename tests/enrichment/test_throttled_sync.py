"""A Wikidata that answers once and then asks for 1,000 seconds."""

import re
import signal
import subprocess
import threading
import time
from contextlib import closing
from pathlib import Path

import pytest

from catalog.errors import LdmlError, RemoteError
from catalog.http import PostponedError, StoppedError
from catalog.times import now, utc_text
from enrichment.authorities.wikidata import lookups
from enrichment.state import UNFINISHED_SYNC
from enrichment.steps.authors import index
from ldml import settings
from ldml.instance import Instance
from tests.support import reviewing, ror
from tests.support.command import COMMAND, ldml, look
from tests.support.enriching import GRAPH, KFU, MALEEV, MARKOV
from tests.support.loopback import Reply, serving
from tests.support.wikidata import CUT_OFF, THROTTLED, serving_wikidata

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


class Clock(threading.Event):
    """A stop event whose waits move the time on instead of taking it."""

    passed = 0

    def wait(self, timeout=None):
        self.passed += timeout
        return self.is_set()


@pytest.fixture
def clock(monkeypatch):
    clock, real = Clock(), time.time
    monkeypatch.setattr(time, "time", lambda: real() + clock.passed)
    return clock


@pytest.fixture
def instance(library, wikidata):
    with closing(Instance(settings.load())) as instance:
        yield instance


def unfinished(instance):
    with instance.store.reading() as transaction:
        return transaction.key_values.one(UNFINISHED_SYNC)


def people(instance):
    with instance.store.reading() as transaction:
        kept = transaction.key_values.get(
            lookups.PEOPLE, transaction.key_values.ids(lookups.PEOPLE)
        )
    return {name: each.value for name, each in kept.items()}


def postponed(instance, clock=None):
    with pytest.raises(PostponedError) as raised:
        instance.enricher(stop=clock).sync("wikidata")
    return raised.value


def sync_by_turns(instance, clock, give_turn):
    """How many answers were saved after each run but the last."""
    saved = []
    for _ in range(100):
        give_turn()
        try:
            instance.enricher(stop=clock).sync("wikidata")
        except PostponedError:
            saved.append(unfinished(instance).answers)
            clock.passed += 1001
        else:
            return saved
    pytest.fail("The sync does not end.")


def test_sync_with_one_answer_a_run_saves_each_and_ends(instance, wikidata, clock, monkeypatch):
    monkeypatch.setattr(index, "_AT_ONCE", 2)
    saved = sync_by_turns(instance, clock, wikidata.throttle)
    assert saved == list(range(1, len(saved) + 1))
    assert (index.current(instance.store).people, unfinished(instance)) == (5, None)
    by_turns, wikidata.intercept = people(instance), lambda request: None
    instance.enricher().sync("wikidata")
    assert people(instance) == by_turns


@on_sqlite
def test_only_turn_of_a_run_is_not_always_spent_on_a_time_out(instance, wikidata, clock):
    def give_turn():
        turns = [True]

        def answer(request):
            if not turns:
                return THROTTLED
            turns.clear()
            return (
                CUT_OFF
                if {MARKOV, "Q9003"} <= set(re.findall(r"Q\d+", request.args["query"]))
                else None
            )

        wikidata.intercept = answer

    sync_by_turns(instance, clock, give_turn)
    assert index.current(instance.store).people == 5


@on_sqlite
def test_message_says_what_is_saved_and_why_it_stopped(instance, wikidata, clock):
    wikidata.throttle(0)
    error = postponed(instance, clock)
    for part in ("Nothing is saved", "1 req / min", "wikidata.endpoint", "LDML_WIKIDATA_ENDPOINT"):
        assert part in str(error)
    sync = unfinished(instance)
    assert (sync.not_before, sync.cause, clock.passed) == (error.not_before, error.cause, 0)
    assert utc_text(sync.not_before) in str(error)
    clock.passed += 1001
    wikidata.throttle(2)
    assert "Saved so far: 2 answers, 0 people." in str(postponed(instance, clock))


@on_sqlite
def test_sync_waits_aloud_and_goes_on(instance, wikidata, clock, capsys):
    wikidata.faults = [None, THROTTLED] * 5
    assert instance.enricher(3600, clock).sync("wikidata")["people"] == 5
    assert (clock.passed, unfinished(instance)) == (5000, None)
    said = re.findall(r"waiting until \S+Z, as .*429.*1 req / min", capsys.readouterr().err)
    assert len(said) == 5


@on_sqlite
@pytest.mark.parametrize(("seconds", "waited"), [(1000, 3000), (3601, 0), (10**14, 0)])
def test_sync_waits_an_hour_for_an_answer_at_most(instance, wikidata, clock, seconds, waited):
    wikidata.intercept = lambda request: Reply(status=429, headers={"Retry-After": seconds})
    with pytest.raises(PostponedError):
        instance.enricher(3600, clock).sync("wikidata")
    assert clock.passed == waited
    assert now() < unfinished(instance).not_before <= now() + 86401


@on_sqlite
def test_nothing_is_asked_before_the_time(instance, wikidata, clock):
    desk = reviewing.reviewer(instance).enricher
    wikidata.faults = [THROTTLED]
    not_before = postponed(instance, clock).not_before
    assert postponed(instance, clock).not_before == not_before
    assert desk.authors.people([MALEEV]) == {}
    assert (len(wikidata.requests), utc_text(not_before) in desk.online.failure) == (1, True)
    wikidata.intercept = lambda request: Reply(status=403) if now() < not_before else None
    assert instance.enricher(3600, clock).sync("wikidata")["people"] == 5


@on_sqlite
def test_another_service_is_asked_at_once(instance, wikidata, monkeypatch):
    wikidata.throttle(6)
    postponed(instance)
    with serving_wikidata(*GRAPH) as other:
        monkeypatch.setenv("LDML_WIKIDATA_ENDPOINT", other.endpoint)
        instance.settings = settings.load()
        assert instance.enricher().sync("wikidata")["people"] == 5


@on_sqlite
def test_look_ups_end_at_a_long_wait(instance, wikidata, clock):
    wikidata.throttle(0)
    online = instance.enricher(stop=clock).online
    assert lookups.people(online, [MALEEV]) == lookups.organisations(online, [KFU]) == {}
    assert (len(wikidata.requests), clock.passed) == (1, 0)


@on_sqlite
def test_desk_does_not_wait_a_minute(instance, wikidata):
    wikidata.faults = [Reply(status=429, headers={"Retry-After": 60})]
    assert reviewing.reviewer(instance).enricher.authors.people([MALEEV]) == {}


@on_sqlite
def test_stop_ends_the_wait_and_keeps_its_time(instance, wikidata, monkeypatch):
    stop = threading.Event()
    monkeypatch.setattr("ldml.console.say", lambda line: "waiting" in line and stop.set())
    wikidata.throttle()
    with pytest.raises(StoppedError, match="1 answer,"):
        instance.enricher(3600, stop).sync("wikidata")
    assert unfinished(instance).not_before > now()
    assert "429" in unfinished(instance).cause


@on_sqlite
def test_ctrl_c_ends_the_wait_and_loses_nothing(instance, wikidata):
    wikidata.throttle(6)
    with subprocess.Popen(
        [*COMMAND, "sync", "wikidata"],
        stderr=subprocess.PIPE,
        text=True,
        # A test run in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        assert any("waiting until" in line for line in command.stderr)
        command.send_signal(signal.SIGINT)
        assert command.stderr.read().startswith("Interrupted. Saved so far: 6 answers")
    assert (command.returncode, unfinished(instance).not_before > now()) == (1, True)


@on_sqlite
def test_other_failure_is_stored_and_a_refused_index_ends_the_sync(instance, wikidata):
    wikidata.faults = [None, Reply(b"Banned", 403)]
    with pytest.raises(RemoteError, match="1 answer,"):
        instance.enricher().sync("wikidata")
    assert (unfinished(instance).not_before, "Banned" in unfinished(instance).cause) == (0, True)
    wikidata.update("DELETE WHERE { ?s wdt:P106 ?o }")
    with pytest.raises(LdmlError, match="only 0 people"):
        instance.enricher().sync("wikidata")
    assert unfinished(instance) is None


def test_placeholder_contact_is_warned_of_once_and_only_if_it_is_sent(wikidata):
    def warnings(*arguments):
        return ldml(*arguments).stderr.count("repository.admin_email")

    dump = ror.write_dump(Path("ror.zip"), [ror.record()])
    Path("in.csv").write_text("affiliation\nКФУ Казань\n", "utf-8")
    assert (warnings("sync", "wikidata"), warnings("enrich")) == (1, 0)
    assert warnings("sync", "ror", "ror.zip") == 0
    assert warnings("link", "affiliations", "in.csv", "--out", "out.csv") == 1
    with serving(lambda request: Reply(dump.read_bytes())) as address:
        assert warnings("sync", "ror", f"{address}/ror.zip") == 1
    Path("ldml.toml").write_text('[repository]\nadmin_email = "desk@example.org"\n')
    assert warnings("sync", "wikidata") == 0


@on_sqlite
def test_scheduler_resumes_a_sync_when_its_wait_is_over(instance, wikidata, clock):
    wikidata.throttle(1)
    postponed(instance, clock)
    assert "waits until" in ldml("status").stdout
    wikidata.intercept = lambda request: None
    look(instance)
    assert unfinished(instance).answers == 1
    clock.passed += 1001
    look(instance)
    assert (index.current(instance.store).people, unfinished(instance)) == (5, None)
