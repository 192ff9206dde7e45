"""Clients that send or read slowly, against a real server with one worker."""

import http.client
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress

import pytest
import requests

SERVER = """
import sys, threading, time
from unittest.mock import Mock
from flask import Flask, request
from ldml import server, server_worker
from portal.staff.access import IS_UPLOAD

server_worker.SECONDS_TO_SEND_REQUEST = float(sys.argv[1])
app, running = Flask("slow"), set()
app.add_url_rule("/", "form", lambda: request.form.get("a", "ok"), methods=["GET", "POST"])
app.add_url_rule("/large", "large", lambda: b"x" * 16_000_000)

@app.route("/crowd", methods=["GET", "POST"])
def crowd():
    request.get_data()
    running.add(threading.get_ident())
    time.sleep(0.1)
    count = len(running)
    running.remove(threading.get_ident())
    return str(count)

@app.post("/upload")
def upload():
    request.environ[IS_UPLOAD] = True
    return str(sum(map(len, iter(lambda: request.stream.read(1024), b""))))

listener = server.listen("127.0.0.1", 0)
print(listener.getsockname()[1], flush=True)
server.serve(Mock(), app, listener, workers=1, jobs=False)
"""
FORM = b"POST / HTTP/1.1\r\nHost: x\r\nContent-Type: application/x-www-form-urlencoded\r\n"
UNFINISHED = {
    "silent": b"",
    "half a header": b"GET / HTTP/1.1\r\nHost: x\r\nAccept: ",
    "half a second header": b"GET / HTTP/1.1\r\nHost: x\r\n\r\nGET / HTTP/1.1\r\nAccept: ",
    "half a body": FORM + b"Content-Length: 900\r\n\r\na=half",
    "half a chunk": FORM + b"Transfer-Encoding: chunked\r\n\r\n900\r\na=half",
    "half an unread body": b"GET / HTTP/1.1\r\nHost: x\r\nContent-Length: 900\r\n\r\na",
}
STALLED = {**UNFINISHED, "never closing": b"GET / HTTP/1.0\r\n\r\n"}
PATIENCE = 20

pytestmark = pytest.mark.usefixtures("folder")


@contextmanager
def serving(seconds_to_send):
    command = [sys.executable, "-c", SERVER, str(seconds_to_send)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            yield int(process.stdout.readline())
        finally:
            process.terminate()
    assert process.returncode == 0


@pytest.fixture(scope="module")
def patient():
    with serving(600) as port:
        yield port


@pytest.fixture(scope="module")
def impatient():
    with serving(1) as port:
        yield port


def sending(port, start):
    client = socket.create_connection(("127.0.0.1", port), PATIENCE)
    client.sendall(start)
    return client


def received(client):
    with client.makefile("rb") as stream:
        return stream.read()


@pytest.mark.parametrize("kind", STALLED)
def test_stalled_clients_hold_up_nobody(patient, kind):
    with ExitStack() as stack:
        for _ in range(200):
            stack.enter_context(sending(patient, STALLED[kind]))
        for _ in range(3):
            answer = requests.post(f"http://127.0.0.1:{patient}/", {"a": "b"}, timeout=PATIENCE)
            assert answer.text == "b"


def test_clients_that_do_not_read_hold_up_nobody(patient):
    with ExitStack() as stack:
        for _ in range(6):
            stack.enter_context(sending(patient, b"GET /large HTTP/1.0\r\n\r\n")).recv(1)
        assert requests.get(f"http://127.0.0.1:{patient}/", timeout=PATIENCE).text == "ok"


def test_unfinished_requests_are_dropped_and_never_taken_for_whole(impatient):
    with ExitStack() as stack:
        clients = [stack.enter_context(sending(impatient, each)) for each in UNFINISHED.values()]
        assert not any(b"half" in received(client) for client in clients)


@pytest.mark.parametrize("kind", ["half a header", "half a body", "half an unread body"])
def test_dripping_does_not_put_the_limit_off(impatient, kind):
    with sending(impatient, UNFINISHED[kind]) as client, suppress(ConnectionError):
        for _ in range(PATIENCE * 10):
            client.sendall(b"a")
            time.sleep(0.1)
        pytest.fail("the connection is still open")


@pytest.mark.parametrize(("sent", "status"), [(15, b"200"), (1, b"400")])
def test_an_upload_is_waited_for_while_it_keeps_coming(impatient, sent, status):
    with sending(impatient, b"POST /upload HTTP/1.0\r\nContent-Length: 15360\r\n\r\n") as client:
        for _ in range(sent):
            client.sendall(b"a" * 1024)
            time.sleep(0.2)
        assert received(client).split()[1] == status


def test_slow_download_is_whole_and_keeps_its_connection(impatient):
    client = http.client.HTTPConnection("127.0.0.1", impatient, timeout=PATIENCE)
    client.request("GET", "/large")
    response = client.getresponse()
    time.sleep(2.5)
    assert len(response.read()) == 16_000_000
    time.sleep(2.5)
    client.request("POST", "/", iter([b"a=", b"chunked"]), {"Content-Type": FORM.split()[-1]})
    assert client.getresponse().read() == b"chunked"
    client.close()


def test_only_four_requests_at_a_time_use_the_library(patient):
    request = b"POST /crowd HTTP/1.0\r\nContent-Length: 1\r\n\r\na"
    with ExitStack() as stack:
        clients = [stack.enter_context(sending(patient, request)) for _ in range(16)]
        assert 1 < max(int(received(client).split()[-1]) for client in clients) <= 4
