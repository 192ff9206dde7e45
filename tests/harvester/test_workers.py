"""A large run reads its records in other processes, and fetches a page ahead."""

import os
from contextlib import closing

import psutil
import pytest
from msgspec.structs import replace

from catalog.item import unpack_content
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
    monkeypatch.setattr(workers, "processors", lambda: 2)


@pytest.fixture
def pool():
    with closing(workers.Workers()) as pool:
        yield pool


def task(name, payload=None):
    header = f"<header><identifier>{name}</identifier></header>"
    content = f"<record>{header}<metadata>{payload or dc(name)}</metadata></record>"
    return Task(f"up/{name}", Original(name, content.encode(), "oai_dc"))


def drafted_here(tasks):
    return dict(zip(tasks, attempt(tasks), strict=True))


def children():
    found = psutil.Process(os.getpid()).children()
    return [child for child in found if workers.__name__ in child.cmdline()]


def test_other_processes_make_what_this_one_would(pool, monkeypatch):
    tasks = [task("Геометрія"), task("unknown", "<mods/>"), task("Über $x^2$"), task("last")]
    expected = drafted_here(tasks)
    assert "no reader knows" in expected[tasks[1]]
    monkeypatch.setattr(workers, "attempt", lambda own: [pytest.fail("read here") for _ in own])
    assert pool.finish(tasks) == expected


def test_killed_child_costs_no_record_and_none_outlives_its_run(pool):
    tasks = [task(f"r{number}") for number in range(8)]
    pool.finish(tasks)
    children()[0].kill()
    assert pool.finish(tasks) == drafted_here(tasks)
    pool.close()
    assert children() == []


def test_task_that_changed_after_it_was_begun_is_done_again(pool):
    tasks = [task("one"), task("two")]
    pool.begin(tasks)
    tasks[0] = replace(tasks[0], corrections=(("title", "Corrected"),))
    drafts = pool.finish(tasks)
    assert b">Corrected<" in unpack_content(drafts[tasks[0]].item.content)[1]["oai_dc"]
    assert drafts == drafted_here(tasks)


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
