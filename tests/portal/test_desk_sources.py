import threading

import pytest

from catalog.run import Run
from harvester import upkeep
from tests.support.command import wait_until
from tests.support.loopback import Reply
from tests.support.upstream import page
from tests.support.visitor import Visitor

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
HARVEST = "/staff/sources/up/harvest"


def runs(store):
    with store.reading() as transaction:
        source = transaction.sources.find("up")
        return [each.run for each in transaction.runs.history(source, 0, 9)] if source else []


def test_a_failure_and_its_findings_stay_in_the_history(upstream, harvest, curator):
    upstream.put("repaired", "$0<p<1$")
    upstream.fill(4)
    upstream.fail(page(2), Reply(status=403), times=1)
    cause = harvest().cause
    assert cause in curator.text("/staff/")
    harvest()
    assert cause not in curator.text("/staff/")
    assert cause in curator.text("/staff/sources/up")
    _, first = curator.page("/staff/sources/up", page=10**30).xpath("//tbody//a/@href")
    assert "oai:up.example.org:repaired repaired a bare <" in curator.text(first)
    for path in ("%00", "%00/runs/1", "up/runs/99", f"up/runs/{10**30}", "%00/set-aside"):
        assert curator.get(f"/staff/sources/{path}").status_code == 404


def test_set_aside_bytes_are_shown_as_text_and_sent_inert(upstream, harvest, curator):
    upstream.put("&lt;b>/../bad", oai_dc="<script>alert(1)</script>")
    harvest()
    [listing] = curator.page("/staff/").xpath("//a[contains(@href, 'set-aside')]/@href")
    [link] = curator.page(listing).xpath("//tbody//a/@href")
    shown = curator.page(link)
    assert "<script>alert(1)</script>" in shown.findtext(".//pre")
    assert shown.xpath("//main//script | //main//b") == []
    sent = curator.get(shown.xpath("//a[@class='button']/@href")[0])
    assert sent.text == shown.findtext(".//pre")
    assert sent.mimetype == "application/octet-stream"
    assert sent.headers["Content-Disposition"].startswith("attachment")
    assert curator.get(f"{listing}/bytes", identifier="\0").status_code == 404


@on_sqlite
def test_harvest_now_answers_at_once_and_runs_once(upstream, open_library, store):
    upstream.fill(2)
    let_through = threading.Event()
    upstream.fail(page(1), lambda reply: let_through.wait(60) and reply)
    library = open_library(f'[sources.up]\nurl = "{upstream.url}"\nschedule = "0 3 * * *"')
    curator, on_another_server = (Visitor(library.wsgi_app()).log_in(name) for name in "ab")
    assert "never due now" in curator.text("/staff/")
    try:
        for _ in range(2):
            assert curator.post(HARVEST, last_run=0, url="x").location == "/staff/sources/up"
        waiting = curator.get("/staff/sources/up")
        assert "Refresh" in waiting.headers
        assert "none was started" in waiting.text
        wait_until(lambda: runs(store))
        on_another_server.post(HARVEST, last_run=1)
        assert "none was started" in on_another_server.text("/staff/")
    finally:
        let_through.set()
    wait_until(lambda: "Refresh" not in curator.get("/staff/sources/up").headers)
    on_another_server.post(HARVEST, last_run=0)
    assert "none was started" in on_another_server.text("/staff/")
    assert [(run.complete, run.new) for run in runs(store)] == [(True, 2)]
    assert "03:00 UTC" in curator.text("/staff/")


@on_sqlite
def test_held_deletions_are_made_when_a_curator_confirms_them(upstream, harvest, curator, store):
    upstream.page_size = 50
    upstream.fill(25)
    harvest()
    for number in range(22):
        upstream.vanish(f"r{number:02}")
    harvest(full=True)
    assert "Held deletions: 22" in curator.text("/staff/")
    for path in ("/staff/sources/up", "/staff/sources/up/held"):
        links = curator.page(path).xpath("//li/a[@class='address']/@href")
        assert links == [f"/records/up/r{number:02}" for number in range(22)]
    [form] = curator.page("/staff/sources/up").xpath("//form[.//@name='confirm_deletions']")
    curator.post(form.action, last_run=form.fields["last_run"], confirm_deletions="on")
    wait_until(lambda: runs(store)[0].complete)
    assert runs(store)[0].deleted == 22
    assert "Held deletions" not in curator.text("/staff/")


@on_sqlite
def test_only_a_source_that_is_in_use_can_be_harvested(upstream, harvest, curator, store):
    harvest()
    assert curator.post("/staff/sources/other/harvest", last_run=0).status_code == 404
    assert curator.post(HARVEST, last_run="x").status_code == 400
    with store.reading() as transaction:
        source = transaction.sources.find("up")
    upkeep.remove(store, source)
    assert "Harvest now" not in curator.text("/staff/")
    assert curator.post(HARVEST, last_run=1).status_code == 400


@on_sqlite
def test_a_run_whose_process_died_is_not_shown_as_running(harvest, curator, store):
    harvest()
    with store.writing() as transaction:
        transaction.runs.start(transaction.sources.find("up").id, Run("up", 1))
    text = curator.text("/staff/sources/up")
    assert "its process ended" in text
    assert "Harvest now" in text
