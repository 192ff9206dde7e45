import json
import sqlite3
from contextlib import closing

import pytest
from msgspec.structs import replace

from catalog import limits
from catalog.record import Extra
from harvester import upkeep
from publishing import reading
from tests.support.command import ldml


def rebuild(store):
    with store.reading() as transaction:
        source = transaction.sources.find("up")
    return upkeep.rebuild(store, source)


def test_rebuild_needs_no_source_and_moves_nothing(upstream, harvest, aggregator, next_second):
    upstream.fill(3)
    upstream.put("repaired", "$0<p<1$")
    upstream.delete("r01")
    harvest()
    before = aggregator.raw("ListRecords", metadataPrefix="jats").partition(b"<ListRecords>")[2]
    upstream.requests.clear()
    next_second()

    [report] = json.loads(ldml("rebuild", "--json").stdout)["sources"]
    assert (report["changed"], report["unchanged"], upstream.requests) == (0, 3, [])
    assert aggregator.raw("ListRecords", metadataPrefix="jats").endswith(before)


@pytest.mark.one_engine
def test_rebuild_that_changes_nothing_writes_nothing(upstream, harvest, store):
    upstream.fill(3)
    harvest()
    with closing(sqlite3.connect("ldml.db")) as watcher:
        before = watcher.execute("PRAGMA data_version").fetchone()
        assert rebuild(store)["unchanged"] == 3
        assert watcher.execute("PRAGMA data_version").fetchone() == before


def test_new_crosswalk_moves_only_the_records_that_it_changes(
    upstream, harvest, aggregator, store, monkeypatch, next_second
):
    upstream.fill(3)
    harvest()
    before, normalise = aggregator.datestamps(), reading.normalise

    def better(record):
        extras = (Extra("note", "new"),) * (record.title == "Title r01")
        return normalise(replace(record, extras=extras))

    monkeypatch.setattr(reading, "normalise", better)
    next_second()
    assert rebuild(store)["changed"] == 1
    assert [name for name, now in aggregator.datestamps().items() if now != before[name]] == ["r01"]


def test_rebuild_tries_what_was_set_aside(upstream, harvest, aggregator, store, monkeypatch):
    upstream.put("a", "Old edition")
    harvest()
    upstream.put("a", "New edition")
    upstream.put("b")
    with monkeypatch.context() as patch:
        patch.setattr(limits, "RECORD_BYTES", 10)
        assert harvest().set_aside == 2
        assert rebuild(store)["set_aside"] == 2
    assert aggregator.titles() == {"a": "Old edition"}

    counts = rebuild(store)
    assert (counts["new"], counts["changed"], counts["set_aside"]) == (1, 1, 0)
    assert aggregator.titles() == {"a": "New edition", "b": "Title b"}


def test_mistake_of_ours_on_one_record_harms_no_other(upstream, harvest, aggregator, monkeypatch):
    upstream.fill(2)
    monkeypatch.setattr(reading, "normalise", lambda r: r if r.title == "Title r00" else 1 / 0)
    assert harvest().set_aside == 1
    assert aggregator.titles() == {"r00": "Title r00"}
