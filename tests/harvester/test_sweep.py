import json
import re

import pytest

from harvester.sources.oai import harvest as oai
from tests.support.aggregator import Aggregator
from tests.support.command import ldml
from tests.support.loopback import Reply
from tests.support.upstream import verb


def test_full_harvest_finds_vanished_and_backdated_records(upstream, harvest, aggregator):
    titles = upstream.fill(5)
    harvest()
    upstream.vanish("r01")
    upstream.put("old")
    upstream.records["oai:up.example.org:old"].datestamp = 0
    harvest()
    assert aggregator.titles() == titles

    run = harvest(full=True)
    assert (run.new, run.deleted, run.unchanged) == (1, 1, 4)
    assert aggregator.titles() == titles | {"r01": None, "old": "Title old"}


def test_broken_sweep_deletes_nothing_until_it_is_finished(upstream, harvest, aggregator):
    titles = upstream.fill(8)
    harvest()
    upstream.vanish("r07")
    upstream.requests.clear()
    upstream.fail(lambda _: len(upstream.asked("ListRecords")) > 1, Reply(status=500))
    assert not harvest(full=True).complete
    assert aggregator.titles() == titles
    upstream.faults.clear()
    assert harvest().complete
    assert aggregator.titles() == titles | {"r07": None}


@pytest.mark.parametrize(
    ("policy", "days", "is_found"),
    [("no", 31, True), ("transient", 31, True), ("no", 29, False), ("persistent", 31, False)],
)
def test_source_that_forgets_its_deletions_is_swept_in_time(
    upstream, harvest, aggregator, monkeypatch, policy, days, is_found
):
    upstream.deletions = policy
    upstream.fill(2)
    harvest()
    upstream.vanish("r00")
    later = oai.now() + days * 86400
    monkeypatch.setattr(oai, "now", lambda: later)
    harvest()
    assert (aggregator.titles()["r00"] is None) == is_found


@pytest.mark.parametrize(("total", "gone"), [(30, 20), (220, 22)])
def test_loss_within_either_bound_is_believed(upstream, harvest, total, gone):
    upstream.page_size = 100
    upstream.fill(total)
    harvest()
    for number in range(gone):
        upstream.vanish(f"r{number:02}")
    assert harvest(full=True).deleted == gone


def test_mass_deletion_waits_for_the_operator(upstream, harvest, aggregator):
    upstream.page_size = 100
    titles = upstream.fill(30)
    harvest()
    gone = list(titles)[:21]
    for name in gone:
        upstream.vanish(name)

    assert "21 of 30 records have vanished" in harvest(full=True).cause
    assert aggregator.titles() == titles
    assert "21 vanished records" in ldml("status").stdout
    assert ldml("harvest", "up", "--confirm-deletions").returncode == 0
    assert aggregator.titles() == titles | dict.fromkeys(gone)
    assert "vanished" not in ldml("status").stdout


def test_removed_source_becomes_deletions_and_can_be_harvested_again(upstream, harvest, aggregator):
    titles = upstream.fill(4)
    harvest()
    assert ldml("remove", "up", typed="n\n").returncode == 1
    assert aggregator.titles() == titles
    assert ldml("remove", "up", typed="y\n").stdout == "up: 4 deleted.\n"
    assert aggregator.titles(set="up") == dict.fromkeys(titles)
    assert harvest().new == 4
    assert aggregator.titles() == titles


def test_source_dropped_from_the_settings_is_still_served(upstream, open_library):
    titles = upstream.fill(2)
    open_library(f'[sources.up]\nurl = "{upstream.url}"').harvest("up")
    assert Aggregator(open_library("")).titles() == titles


def test_record_that_a_list_skipped_is_not_taken_for_vanished(upstream, harvest, aggregator):
    titles = upstream.fill(3)
    harvest()
    skipping = rb'<record><header><identifier>[^<]*r01<.*?</record>| completeListSize="3"'
    upstream.fail(verb("ListRecords"), lambda reply: Reply(re.sub(skipping, b"", reply.body)))
    assert harvest(full=True).complete
    assert len(upstream.asked("GetRecord")) == 1
    assert aggregator.titles() == titles


def test_record_is_not_deleted_while_the_source_cannot_say_that_it_is_gone(
    upstream, harvest, aggregator
):
    titles = upstream.fill(3)
    harvest()
    upstream.vanish("r01")
    upstream.fail(verb("GetRecord"), Reply(status=503))
    assert "is no longer listed" in harvest(full=True).cause
    assert aggregator.titles() == titles
    upstream.faults.clear()
    assert harvest().deleted == 1


def test_confirmation_with_nothing_held_deletes_nothing(upstream, harvest, aggregator):
    upstream.page_size = 100
    titles = upstream.fill(60)
    harvest()
    upstream.records.clear()
    result = ldml("harvest", "up", "--confirm-deletions")
    assert (result.returncode, "none is confirmed" in result.stderr) == (1, True)
    assert aggregator.titles() == titles


def test_only_the_list_that_was_shown_is_confirmed(upstream, harvest, aggregator):
    upstream.page_size = 100
    titles = upstream.fill(60)
    harvest()
    names = list(titles)
    for name in names[:25]:
        upstream.vanish(name)
    harvest(full=True)
    [source] = json.loads(ldml("status", "--json").stdout)["sources"]
    assert source["held_records"] == [{"record": f"up/{n}", "title": titles[n]} for n in names[:25]]
    assert "up/r00  Title r00" in ldml("status").stdout

    upstream.put("r00")
    for name in names[25:50]:
        upstream.vanish(name)
    assert "25 of 36 records have vanished" in ldml("harvest", "up", "--confirm-deletions").stderr
    assert aggregator.titles() == titles | dict.fromkeys(names[1:25])


def test_record_that_the_source_cannot_answer_for_is_held_and_can_be_confirmed(
    upstream, harvest, aggregator
):
    titles = upstream.fill(3)
    harvest()
    upstream.vanish("r01")
    upstream.fail(verb("GetRecord"), Reply(status=503))
    harvest(full=True)
    assert "up/r01  Title r01" in ldml("status").stdout
    assert ldml("harvest", "up", "--confirm-deletions").returncode == 0
    assert aggregator.titles() == titles | {"r01": None}
