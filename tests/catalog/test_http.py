from contextlib import closing

import pytest

from catalog.errors import LdmlError
from catalog.http import (
    Client,
    Fault,
    Patience,
    PostponedError,
    TransferError,
    TransientError,
    retry_after,
)
from tests.support.loopback import DROP, Reply, serving


@pytest.fixture
def client(monkeypatch):
    monkeypatch.setattr("catalog.http.FIRST_WAIT", 0)
    with closing(Client("desk@example.org", 30)) as client:
        yield client


def fault_of(client, reply):
    with serving(lambda request: reply) as url, pytest.raises(TransferError) as caught:
        client.fetch(url, 100)
    return caught.value


@pytest.mark.parametrize(
    ("reply", "fault"),
    [
        (DROP, Fault.CONNECTION),
        (Reply(b"half", headers={"Content-Length": 8}), Fault.CUT_OFF),
        (Reply(b"\x1f\x8bnot gzip at all"), Fault.GZIP),
        (Reply(b" " * 101), Fault.SIZE),
    ],
)
def test_fault_has_a_code(client, reply, fault):
    assert fault_of(client, reply).fault is fault


def test_fault_is_not_blamed_on_an_earlier_one_that_is_being_handled(client):
    try:
        raise LdmlError("page 2 failed") from TimeoutError()
    except LdmlError:
        assert fault_of(client, DROP).fault is Fault.CONNECTION


@pytest.mark.parametrize(
    ("headers", "kind"), [({}, TransientError), ({"Retry-After": 61}, PostponedError)]
)
def test_error_carries_the_status(client, headers, kind):
    def attempt():
        answer = client.fetch(url, 100)
        raise TransientError("busy", answer.status_code, retry_after(answer.headers))

    with serving(lambda request: Reply(b"", 429, headers)) as url, pytest.raises(kind) as caught:
        client.retried(attempt, 2, Patience(60))
    assert caught.value.status == 429
