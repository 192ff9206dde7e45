import gzip
import threading
from dataclasses import replace
from email.utils import formatdate
from urllib.parse import urlencode

import pytest

from catalog import limits
from catalog.http import retry_after
from tests.support.aggregator import Aggregator
from tests.support.loopback import DROP, Reply, serving
from tests.support.upstream import page, verb

pytestmark = pytest.mark.one_engine

HTML = b"<!DOCTYPE html><html><body>Down for maintenance<br></body></html>"

PASSING_FAULTS = {
    "500": Reply(b"oops", 500),
    "502 page": Reply(HTML, 502),
    "503": Reply(status=503),
    "429": Reply(status=429),
    "nonsense Retry-After": Reply(status=503, headers={"Retry-After": "soon"}),
    "dropped connection": DROP,
    "HTML with 200": Reply(HTML),
    "empty with 200": Reply(),
    "cut between records": lambda reply: Reply(reply.body[: reply.body.rindex(b"<record>")]),
    "cut before the token": lambda reply: Reply(reply.body[: reply.body.index(b"<resump")]),
    "shorter than its length": lambda reply: Reply(reply.body[:99], 200, {"Content-Length": 999}),
    "cut gzip": lambda reply: Reply(gzip.compress(reply.body)[:-20]),
    "envelope with no list": lambda reply: Reply(reply.body.split(b"<ListR")[0] + b"</OAI-PMH>"),
}
HARMLESS = {
    "gzip": lambda reply: Reply(gzip.compress(reply.body), 200, {"Content-Encoding": "gzip"}),
    "unlabelled gzip": lambda reply: Reply(gzip.compress(reply.body)),
    "gzip twice": lambda reply: Reply(gzip.compress(gzip.compress(reply.body))),
    "falsely labelled gzip": lambda reply: replace(reply, headers={"Content-Encoding": "gzip"}),
}


@pytest.mark.parametrize("fault", PASSING_FAULTS.values(), ids=PASSING_FAULTS)
def test_passing_fault_is_outlasted(upstream, harvest, aggregator, fault):
    titles = upstream.fill(8)
    upstream.fail(page(2), fault, times=3)
    assert harvest().complete
    assert aggregator.titles() == titles
    assert len(upstream.asked("ListRecords")) == 6


@pytest.mark.parametrize("oddity", HARMLESS.values(), ids=HARMLESS)
def test_compression_is_told_from_the_bytes(upstream, harvest, aggregator, oddity):
    titles = upstream.fill(4)
    upstream.fail(lambda request: True, oddity)
    assert harvest().complete
    assert aggregator.titles() == titles


def test_answer_that_never_comes_is_asked_for_again(upstream, open_library):
    titles, released = upstream.fill(5), threading.Event()
    upstream.fail(page(2), lambda reply: released.wait(60) and DROP, times=1)
    library = open_library(f'[sources.up]\nurl = "{upstream.url}"\ntimeout = 0.5')
    run = library.harvest("up")
    released.set()
    assert run.complete
    assert Aggregator(library).titles() == titles


def test_outage_ends_the_run_and_the_next_resumes_at_its_page(upstream, harvest, aggregator):
    titles = upstream.fill(8)
    upstream.clock += 7 * 86400
    upstream.fail(lambda _: len(upstream.asked("ListRecords")) > 1, Reply(HTML))
    run = harvest()
    assert run.cause == (
        "page 2 was an HTML page (HTTP 200) 5 times. 3 records are saved. "
        'Run "ldml harvest up" to resume.'
    )
    assert len(aggregator.titles()) == 3
    upstream.faults.clear()
    upstream.requests.clear()
    run = harvest()
    assert (run.complete, run.new, run.unchanged) == (True, 5, 0)
    assert "resumptionToken" in upstream.asked("ListRecords")[0]
    assert aggregator.titles() == titles


def test_short_retry_after_does_not_use_up_the_tries(upstream, harvest, aggregator):
    titles = upstream.fill(5)
    upstream.fail(page(2), Reply(status=503, headers={"Retry-After": "0"}), times=8)
    assert harvest().complete
    assert aggregator.titles() == titles
    assert not upstream.asked("ListIdentifiers")


@pytest.mark.parametrize(
    ("headers", "seconds"),
    [
        ({"Retry-After": "120"}, 120),
        ({"Retry-After": formatdate(1090, usegmt=True), "Date": formatdate(1000, usegmt=True)}, 90),
        ({"Retry-After": "-5"}, None),
        ({}, None),
    ],
)
def test_retry_after_is_read_as_seconds_or_as_a_date(headers, seconds):
    assert retry_after(headers) == seconds


def test_long_retry_after_ends_the_run_without_another_request(upstream, harvest, aggregator):
    upstream.fill(5)
    upstream.fail(page(2), Reply(status=429, headers={"Retry-After": "7200"}))
    run = harvest()
    assert not run.complete
    assert "asked us to wait until" in run.cause
    assert page(2)(upstream.requests[-1])
    assert len(aggregator.titles()) == 3


def test_refusal_is_said_plainly_and_not_argued_with(upstream, harvest):
    upstream.fail(lambda request: True, Reply(HTML, 403))
    assert "refuses us (HTTP 403)" in harvest().cause
    assert len(upstream.requests) == 1


@pytest.mark.parametrize("reply", [Reply(HTML), Reply(HTML, 404), Reply(b'{"a": 1}')])
def test_address_that_is_not_oai_pmh_is_named(upstream, harvest, reply):
    upstream.fail(lambda request: True, reply)
    assert harvest().cause.startswith(f"no OAI-PMH repository answers at {upstream.url}")


@pytest.mark.parametrize("status", [400, 404, 422, 500])
def test_oai_error_is_read_whatever_its_status(upstream, harvest, status):
    zbmath = upstream.wrap('<error code="400">noRecordsMatch</error>', status)
    upstream.fail(verb("ListRecords"), zbmath)
    assert harvest().complete


@pytest.mark.parametrize("keeps_query", [True, False])
def test_redirect_is_followed(upstream, library, aggregator, keeps_query):
    titles = upstream.fill(4)

    def moved(request):
        query = "?" + urlencode(request.args) if keeps_query else ""
        return Reply(status=301, headers={"Location": upstream.url + query})

    with serving(moved) as address:
        assert library.harvest(address, name="up").complete
    assert aggregator.titles() == titles


def test_redirect_loop_ends(upstream, harvest):
    upstream.fail(lambda request: True, Reply(status=302, headers={"Location": "/oai"}))
    assert "redirected more than" in harvest().cause


def test_user_agent_names_a_contact(upstream, open_library):
    open_library('[repository]\nadmin_email = "desk@example.org"').harvest(upstream.url)
    assert "mailto:desk@example.org" in upstream.requests[0].headers["User-Agent"]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_response_past_the_limit_is_refused_at_once(upstream, harvest, monkeypatch, pack):
    monkeypatch.setattr(limits, "RESPONSE_BYTES", limits.MEGABYTE)
    upstream.fail(lambda request: True, Reply(pack(b" " * 2 * limits.MEGABYTE)))
    assert "larger than the limit of 1 MB" in harvest().cause
    assert len(upstream.requests) == 1
