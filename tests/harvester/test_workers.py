"""A large run reads its records in other processes, and fetches a page ahead."""

import os
from dataclasses import replace

import psutil
import pytest

from catalog.original import Original
from harvester import upkeep
from publishing import workers
from publishing.drafts import Task, attempt
from tests.support.loopback import Reply
from tests.support.upstream import dc, page


@pytest.fixture(autouse=True)
def every_run_is_large(monkeypatch):
    monkeypatch.setattr(workers, "WORTH_SPREADING", 0)
    monkeypatch.setattr(workers, "_CHUNK", 2)
    monkeypatch.setattr(workers, "_cores", lambda: 2)


def task(name, payload=None):
    header = f"<header><identifier>{name}</identifier></header>"
    content = f"<record>{header}<metadata>{payload or dc(name)}</metadata></record>"
    return Task(f"up/{name}", "up", Original(name, content.encode(), "oai_dc"), (), ())


def by_key(tasks):
    return dict(zip((each.key for each in tasks), attempt(tasks), strict=True))


def children():
    found = psutil.Process(os.getpid()).children()
    return [child for child in found if workers.__name__ in child.cmdline()]


def test_other_processes_make_what_this_one_would(monkeypatch):
    tasks = [task("Геометрія"), task("unknown", "<mods/>"), task("Über $x^2$"), task("last")]
    expected = by_key(tasks)
    assert "no reader knows" in expected["up/unknown"]
    monkeypatch.setattr(workers, "attempt", lambda own: [pytest.fail("read here") for _ in own])
    assert workers.Workers().finish(tasks) == expected


def test_killed_child_costs_no_record():
    tasks = [task(f"r{number}") for number in range(8)]
    workers.Workers().finish(tasks)
    assert children()
    for child in children():
        child.kill()
    assert workers.Workers().finish(tasks) == by_key(tasks)


def test_task_that_changed_after_it_was_begun_is_done_again():
    processor, tasks = workers.Workers(), [task("one"), task("two")]
    processor.begin(tasks)
    tasks[0] = replace(tasks[0], corrections=(("title", "Corrected"),))
    products = processor.finish(tasks)
    assert b">Corrected<" in products["up/one"].item.payloads["oai_dc"]
    assert products == by_key(tasks)


def test_failing_page_ahead_loses_none_before_it(upstream, harvest, aggregator):
    titles = upstream.fill(12)
    upstream.fail(lambda _: any(map(page(3), upstream.requests)), Reply(b"", 500))
    assert not harvest().complete
    assert list(aggregator.titles()) == list(titles)[:6]
    upstream.faults.clear()
    assert harvest().complete
    assert aggregator.titles() == titles


def test_record_sent_again_on_the_next_page_ends_as_its_later_copy(upstream, harvest, aggregator):
    upstream.fill(5)

    def edited(reply):
        upstream.put("r00", "Edited")
        upstream.put("r05")
        return reply

    upstream.fail(page(1), edited, times=1)
    assert harvest().complete
    assert aggregator.titles()["r00"] == "Edited"
    assert len(aggregator.titles()) == 6


def test_rebuild_on_other_cores_changes_nothing(upstream, harvest, store, aggregator):
    titles = upstream.fill(7)
    harvest()
    with store.reading() as transaction:
        source = transaction.sources.find("up")
    assert +upkeep.rebuild(store, source) == {"unchanged": 7}
    assert aggregator.titles() == titles
