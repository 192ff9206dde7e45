import gzip
import re
import threading
import time

import pytest

from catalog.errors import RemoteError
from catalog.http import PostponedError, StoppedError
from enrichment.authorities.wikidata import service as service_module
from enrichment.authorities.wikidata import transport
from enrichment.authorities.wikidata.service import QueryService
from tests.support.loopback import DROP, Reply
from tests.support.wikidata import CUT_OFF, MATHEMATICIAN, THROTTLED, person, serving_wikidata

IDS = [f"Q{number}" for number in range(101, 121)]
TIME_OUTS = [
    CUT_OFF,
    Reply(gzip.compress(CUT_OFF.body)[:-12]),
    Reply(b"ff\r\n{", headers={"Transfer-Encoding": "chunked"}),
    Reply(status=413, headers={"Retry-After": 9999}),
    Reply(status=500),
    Reply(status=504),
    Reply(b'{"exception": "Operation timed out"}', 429),
    Reply(headers={"Content-Length": 2**30}),
]
FAULTS = [
    (CUT_OFF, "cut its answer off"),
    (DROP, "did not answer"),
    (Reply(b"<html>Sign in</html>"), "other than JSON"),
    (Reply(b""), "other than JSON"),
    (Reply(b'{"error": "none"}'), "not a query's result"),
    (Reply(b"\x1f\x8bnot gzip at all"), "damaged gzip"),
    (Reply(status=502), "HTTP 502"),
    (Reply(status=504), "timed out"),
    (Reply(status=429), "HTTP 429"),
    (Reply(status=503, headers={"Retry-After": 0}), "HTTP 503"),
]


class Stop(threading.Event):
    """Notes each wait in place of sleeping through it."""

    def __init__(self):
        super().__init__()
        self.waits = []

    def wait(self, timeout=None):
        self.waits += [timeout] * (timeout > 0)
        return self.is_set()


@pytest.fixture
def wikidata(folder):
    with serving_wikidata(*(person(id, {"en": f"Person {id}"}) for id in IDS)) as wikidata:
        yield wikidata


@pytest.fixture
def stop():
    return Stop()


@pytest.fixture
def service(wikidata, stop):
    return QueryService(wikidata.endpoint, "desk@example.org", stop)


def size_of(query):
    return len(set(re.findall(r"wd:(Q1\d\d)\b", query)))


def test_user_agent_names_the_tool_and_the_contact(wikidata, service):
    service.subclasses("Q1")
    agent = wikidata.requests[0].headers["User-Agent"]
    assert re.fullmatch(r"lobachevskii-dml/\S+ \(mailto:desk@example.org\)", agent)


@pytest.mark.parametrize("fault", [fault for fault, _ in FAULTS])
def test_passing_fault_loses_nobody(wikidata, service, fault):
    wikidata.faults = [fault, None, fault]
    assert list(service.people(IDS)) == IDS


@pytest.mark.parametrize(("fault", "cause"), FAULTS)
def test_lasting_fault_never_looks_like_not_found(wikidata, service, fault, cause):
    wikidata.intercept = lambda request: fault
    with pytest.raises(RemoteError, match=f"^the query service at .*{cause}"):
        service.people(IDS)
    assert len(wikidata.requests) <= 11


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (Reply(status=403), "refuses us"),
        (Reply(status=400), "rejected"),
        (Reply(status=302, headers={"Location": "/elsewhere"}), "redirects to '/elsewhere'"),
        (Reply(status=429, headers={"Retry-After": 121}), "asked us to wait until"),
    ],
)
def test_refusal_is_not_followed_by_another_request(wikidata, service, fault, cause):
    wikidata.faults = [fault]
    with pytest.raises(RemoteError, match=cause):
        service.people(IDS)
    assert len(wikidata.requests) == 1


@pytest.mark.parametrize("status", [429, 503])
def test_retry_after_is_obeyed_and_uses_up_no_try(wikidata, service, stop, status):
    wikidata.faults = [Reply(status=status, headers={"retry-after": 24})] * 5
    assert service.members(MATHEMATICIAN) == IDS
    assert stop.waits == [24] * 5


def test_look_up_waits_two_minutes_in_all(wikidata, service, stop):
    wikidata.intercept = lambda request: Reply(status=429, headers={"Retry-After": 60})
    with pytest.raises(PostponedError):
        service.people(IDS)
    assert stop.waits == [60, 60]


@pytest.mark.parametrize("status", [200, 400, 403, 429, 500, 503])
@pytest.mark.parametrize(
    ("body", "shown"),
    [
        (THROTTLED.body, "Error Aggressively rate-limiting to 1 req / min"),
        ("Занято,\r\n\x1b\u202e 1 < 2".encode(), "Занято, 1 < 2"),
        (b"x" * 10**6, "x" * 200 + "…"),
    ],
    ids=["page", "controls", "long"],
)
def test_fault_quotes_the_server(wikidata, service, status, body, shown):
    wikidata.intercept = lambda request: Reply(body, status)
    with pytest.raises(RemoteError, match=f'saying "{shown}"'):
        service.subclasses("Q1")


def test_reason_in_the_status_line_outranks_the_page_around_it():
    assert transport.quoted(b"<p>Error</p> Slow down <p>Report it", "Slow down") == (
        ', saying "Slow down"'
    )


def test_stop_ends_a_wait(wikidata):
    stop = threading.Event()
    wikidata.faults = [Reply(status=429, headers={"Retry-After": 120})]
    threading.Timer(0.1, stop.set).start()
    with pytest.raises(StoppedError):
        QueryService(wikidata.endpoint, "desk@example.org", stop).people(IDS)


@pytest.mark.parametrize("fault", TIME_OUTS)
def test_batch_that_is_too_heavy_is_halved(wikidata, service, fault):
    expected = service.people(IDS)
    wikidata.intercept = lambda request: fault if size_of(request.args["query"]) > 4 else None
    assert service.people(IDS) == expected


def test_page_shrinks_after_a_time_out_and_grows_back(wikidata, service, monkeypatch):
    monkeypatch.setattr(service_module, "PAGE", 8)
    wikidata.faults = [CUT_OFF]
    sizes = [len(service.members(MATHEMATICIAN)) for _ in range(21)]
    assert sizes == [4] * 20 + [8]


def test_page_that_ignores_its_start_is_a_failure(wikidata, service):
    service.members(MATHEMATICIAN)
    wikidata.faults = [wikidata.answer(wikidata.requests[0])]
    with pytest.raises(RemoteError, match="repeated a page"):
        service.members(MATHEMATICIAN, IDS[-1])


def test_silent_service_is_given_up_after_three_tries(wikidata, stop):
    wikidata.intercept = lambda request: time.sleep(1) or DROP
    service = QueryService(wikidata.endpoint, "desk@example.org", stop, timeout=0.1)
    with pytest.raises(RemoteError, match=r"did not answer within 0\.1 s"):
        service.people(IDS)
    assert len(wikidata.requests) <= 3


def test_refused_connection_fails_after_a_few_seconds_of_waiting(folder, stop):
    with serving_wikidata() as closed:
        service = QueryService(closed.endpoint, "desk@example.org", stop)
    with pytest.raises(RemoteError, match="refused"):
        service.people(IDS)
    assert sum(stop.waits) < 5


def test_gzip_is_read_but_not_past_the_limit(wikidata, service, monkeypatch):
    wikidata.intercept = lambda request: Reply(gzip.compress(wikidata.answer(request).body))
    assert service.members(MATHEMATICIAN) == IDS
    monkeypatch.setattr(transport, "ANSWER_BYTES", 2**20)
    wikidata.intercept = lambda request: Reply(gzip.compress(b" " * 2**21))
    with pytest.raises(RemoteError, match="limit of 1 MB"):
        service.subclasses(MATHEMATICIAN)


def test_address_that_is_not_http_is_refused(folder, stop):
    for address in ("", "sparql", (folder / "answer.json").as_uri()):
        with pytest.raises(RemoteError, match="malformed"):
            QueryService(address, "desk@example.org", stop).subclasses("Q1")
