import itertools
import re

import pytest

from harvester.sources.oai import lists
from tests.support.loopback import Reply
from tests.support.upstream import page, query_of, token_for, verb

pytestmark = pytest.mark.one_engine

LISTS = verb("ListRecords", "ListIdentifiers")


def with_token(token):
    return lambda reply: Reply(re.sub(rb'(?<=">)[^<]*(?=</resump)', token.encode(), reply.body))


def test_expired_token_restarts_the_list_and_duplicates_nothing(upstream, harvest, aggregator):
    titles = upstream.fill(8)
    upstream.fail(page(3), upstream.error("badResumptionToken"), times=1)
    run = harvest()
    assert (run.complete, run.new, run.unchanged) == (True, 8, 0)
    assert aggregator.titles() == titles


def test_token_that_always_expires_is_got_round(upstream, harvest, aggregator):
    titles = upstream.fill(8)
    upstream.fail(page(2), upstream.error("badResumptionToken"))
    assert harvest().complete
    assert aggregator.titles() == titles


def test_dozens_of_empty_pages_are_read_through(upstream, harvest, aggregator):
    titles, turns = upstream.fill(5), itertools.count()

    def empty(reply):
        token = token_for(query_of(upstream.requests[-1].args) | {"turn": next(turns)})
        token = token.replace("&", "&amp;")
        return upstream.wrap(
            f"<ListRecords><resumptionToken>{token}</resumptionToken></ListRecords>"
        )

    upstream.fail(page(2), empty, times=60)
    assert harvest().complete
    assert aggregator.titles() == titles
    assert not upstream.asked("ListIdentifiers")


@pytest.mark.parametrize("tokens_differ", [True, False])
def test_endless_list_ends_the_run_and_moves_no_watermark(
    upstream, harvest, aggregator, monkeypatch, tokens_differ
):
    monkeypatch.setattr(lists, "MOST_BARREN_PAGES", 12)
    titles, turns = upstream.fill(3), itertools.count(step=tokens_differ)

    def again(reply):
        token = token_for({"metadataPrefix": "oai_dc", "turn": next(turns)})
        return with_token(token.replace("&", "&amp;"))(reply)

    upstream.fail(LISTS, again)
    assert "never ends" in harvest().cause
    assert aggregator.titles() == titles
    upstream.faults.clear()
    upstream.requests.clear()
    assert harvest().complete
    assert upstream.asked("ListRecords")[0] == {"verb": "ListRecords", "metadataPrefix": "oai_dc"}


def test_no_records_match_after_a_surplus_token_is_the_end(upstream, harvest, aggregator):
    titles = upstream.fill(6)
    surplus = token_for({"metadataPrefix": "oai_dc", "offset": 6}).replace("&", "&amp;")
    upstream.fail(page(2), with_token(surplus))
    assert harvest().complete
    assert aggregator.titles() == titles


def test_list_that_stops_early_is_completed_from_the_headers(upstream, harvest, aggregator):
    titles = upstream.fill(8)
    upstream.fail(page(1), with_token(""))
    assert harvest().complete
    assert aggregator.titles() == titles
    assert len(upstream.asked("GetRecord")) == 5


def test_short_list_moves_no_watermark_and_deletes_nothing(upstream, harvest, aggregator):
    titles = upstream.fill(4)
    harvest()
    for name in ("a", "b", "c", "d"):
        upstream.put(name)
    upstream.fail(LISTS, with_token(""))
    harvest(full=True)
    assert aggregator.titles() == titles
    upstream.faults.clear()
    harvest()
    assert aggregator.titles() == titles | {name: f"Title {name}" for name in "abcd"}


def test_count_that_is_always_wrong_does_not_stop_the_watermark_for_ever(upstream, harvest):
    upstream.fill(2)
    upstream.clock += 7 * 86400
    upstream.fail(LISTS, lambda reply: Reply(reply.body.replace(b'Size="2"', b'Size="90"')))
    assert [harvest().unchanged for _ in range(3)] == [0, 2, 0]


def test_record_edited_during_a_harvest_is_not_lost(upstream, harvest, aggregator):
    """The edit moves a record to the end, so offset paging steps over another."""
    titles = upstream.fill(8)
    upstream.fail(page(1), lambda reply: upstream.put("r00", "Edited") or reply, times=1)
    assert harvest().complete
    assert aggregator.titles() == titles | {"r00": "Edited"}


def test_set_that_no_longer_exists_is_named_and_harms_nothing(upstream, harvest, aggregator):
    upstream.put("a", sets=["old"])
    harvest(sets=["old"])
    upstream.vanish("a")
    upstream.put("b", sets=["new"])
    run = harvest(sets=["old", "new"], full=True)
    assert run.cause.startswith('set "old": the source has no such set')
    assert aggregator.titles() == {"a": "Title a", "b": "Title b"}


@pytest.mark.parametrize("bad", ["r00", "r04"])
def test_record_that_breaks_its_page_does_not_hide_the_rest(upstream, harvest, aggregator, bad):
    titles = upstream.fill(8)
    upstream.fail(
        verb("ListRecords", "GetRecord"),
        lambda reply: Reply(status=500) if bad.encode() in reply.body else reply,
    )
    run = harvest()
    assert (run.complete, run.new, run.set_aside) == (True, 7, 1)
    assert aggregator.titles() == {name: titles[name] for name in titles if name != bad}
    upstream.faults.clear()
    assert harvest().new == 1
    assert aggregator.titles() == titles


def test_source_that_delivers_no_record_at_all_is_no_success(upstream, harvest, aggregator):
    titles = upstream.fill(14)
    upstream.fail(verb("ListRecords", "GetRecord"), Reply(status=500))
    assert "GetRecord keeps failing" in harvest().cause
    upstream.faults.clear()
    assert harvest().complete
    assert aggregator.titles() == titles


def test_source_that_announces_seconds_and_takes_days_is_harvested(upstream, harvest, aggregator):
    harvest()
    upstream.put("a")
    upstream.fail(
        lambda request: "T" in request.args.get("from", ""), upstream.error("badArgument")
    )
    assert harvest().complete
    assert aggregator.titles() == {"a": "Title a"}


@pytest.mark.parametrize(
    "ending",
    [
        b'</oai_dc:dc></metadata></record><error code="badArgument"/></ListRecords>',
        b'</oai_dc:dc></metadata></record></ListRecords><error code="badArgument"/>',
        b' & </oai_dc:dc></metadata></record><error code="badArgument"/></ListRecords>',
        b"</ListRecords>",
    ],
)
def test_page_that_breaks_off_inside_a_closed_envelope_is_not_the_end(
    upstream, harvest, aggregator, ending
):
    titles = upstream.fill(8)
    upstream.fail(
        page(1), lambda r: Reply(r.body.split(b"</oai_dc:dc>")[0] + ending + b"</OAI-PMH>")
    )
    assert harvest().complete
    assert aggregator.titles() == titles


@pytest.mark.parametrize("ending", ["an error", "no token"])
def test_odd_end_of_an_uncounted_list_is_checked(upstream, harvest, aggregator, ending):
    titles = upstream.fill(8)
    upstream.fail(LISTS, lambda reply: Reply(reply.body.replace(b'completeListSize="8"', b"")))
    endings = {
        "an error": upstream.error("noRecordsMatch"),
        "no token": lambda reply: Reply(re.sub(b"<resumptionToken.*Token>", b"", reply.body)),
    }
    upstream.fail(page(2), endings[ending])
    assert harvest().complete
    assert aggregator.titles() == titles


@pytest.mark.parametrize("page_size", [1, 2])
def test_stale_copy_later_in_the_list_does_not_win(upstream, harvest, aggregator, page_size):
    upstream.page_size = page_size
    upstream.put("a", "Current")
    upstream.put("b", "Stale")
    stale = rb":b</identifier><datestamp>2020", b":a</identifier><datestamp>2010"
    upstream.fail(LISTS, lambda reply: Reply(reply.body.replace(*stale).replace(b"complete", b"")))
    harvest()
    assert aggregator.titles() == {"a": "Current"}


def test_clock_that_was_ahead_hides_no_change(upstream, harvest, aggregator):
    upstream.fill(2)
    upstream.clock += 400 * 86400
    harvest()
    upstream.clock -= 400 * 86400
    upstream.put("r01", "Edited")
    assert harvest().changed == 1
    assert aggregator.titles()["r01"] == "Edited"


def test_source_that_announces_seconds_and_dates_by_the_day_is_asked_by_the_day(upstream, harvest):
    upstream.fill(1)
    upstream.fail(LISTS, lambda r: Reply(re.sub(rb"T[0-9:]+Z</datestamp", b"</datestamp", r.body)))
    harvest()
    harvest()
    assert upstream.asked("ListRecords")[-1]["from"] == "2020-02-27"
