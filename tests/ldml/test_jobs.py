import json
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from catalog.times import now, parse_instant, utc_text
from harvester import checkpoint
from ldml import cron, jobs, settings
from ldml.instance import Instance
from tests.support.command import announced_address, ldml, started, wait_until
from tests.support.loopback import Reply
from tests.support.upstream import page, verb


@pytest.fixture
def instance(database_url, upstream):
    Path("ldml.toml").write_text(f'[sources.up]\nurl = "{upstream.url}"\nschedule = "0 0 1 1 *"')
    with closing(Instance(settings.load())) as instance:
        yield instance


def look(instance):
    return jobs.harvest_if_due(instance, instance.source("up"), threading.Event())


@pytest.mark.parametrize(
    ("schedule", "expected"),
    [
        ("30 3 * * *", "2024-01-04T03:30:00Z"),
        ("0 12 * * *", "2024-01-04T12:00:00Z"),
        ("0 0 * * 0", "2024-01-07T00:00:00Z"),
        ("0 0 * * 7", "2024-01-07T00:00:00Z"),
        ("0 0 * * 1-2", "2024-01-08T00:00:00Z"),
        ("0 0 * * Sat-Sun", "2024-01-06T00:00:00Z"),
        ("0 0 15 * fri", "2024-01-05T00:00:00Z"),
    ],
)
def test_schedule_means_what_it_means_to_cron(schedule, expected):
    wednesday_noon = parse_instant("2024-01-03T12:00:00Z")
    assert utc_text(cron.next_time(schedule, wednesday_noon)) == expected


def test_missed_runs_are_made_up_once(instance, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(checkpoint, "now", lambda: now() - 5 * 366 * 86400)
        assert look(instance).complete
    assert look(instance).complete
    assert look(instance) is None


def test_workers_that_look_together_harvest_once(instance, upstream):
    upstream.fill(5)
    with ThreadPoolExecutor(4) as pool:
        runs = [run for run in pool.map(look, [instance] * 4) if run]
    assert [run.new for run in runs] == [5]


def test_long_retry_after_is_respected_and_then_taken_up(instance, upstream, monkeypatch):
    upstream.fill(2)
    upstream.fail(verb("ListRecords"), Reply(status=503, headers={"Retry-After": "3600"}), times=1)
    with monkeypatch.context() as patch:
        patch.setattr(checkpoint, "now", lambda: now() - 5 * 366 * 86400)
        assert not look(instance).complete
    assert look(instance) is None
    monkeypatch.setattr(jobs, "now", lambda: now() + 3601)
    assert look(instance).new == 2


@pytest.mark.one_engine
def test_killed_workers_source_is_taken_over_at_its_page(instance, upstream, aggregator):
    titles, released = upstream.fill(8), threading.Event()
    upstream.clock += 7 * 86400
    upstream.fail(page(3), lambda reply: released.wait(60) and reply, times=1)
    Path("ldml.toml").write_text(f'[sources.up]\nurl = "{upstream.url}"\nschedule = "0 0 1 1 *"')
    with started("worker") as first:
        wait_until(lambda: len(upstream.asked("ListRecords")) == 3)
        busy = ldml("harvest", "up")
        first.kill()
    released.set()
    assert (busy.returncode, "another run" in busy.stderr) == (1, True)
    [source] = json.loads(ldml("status", "--json").stdout)["sources"]
    assert (source["records"], source["last_run"]["outcome"]) == (6, "incomplete")

    upstream.requests.clear()
    with started("serve", "--port", 0, "--workers", 1) as second:
        announced_address(second)
        assert "up: 2 new, 0 changed, 0 unchanged" in second.stdout.readline()
    assert page(3)(next(each for each in upstream.requests if each.verb == "ListRecords"))
    assert aggregator.titles() == titles
