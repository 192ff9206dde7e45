"""Gunicorn's threaded worker, in which a slow client holds up nobody else.

Gunicorn reads and writes a connection in one of its few threads, with no time limit. Here each
busy connection has a thread, and `threads` limits only how many of them run the application.
"""

import socket
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any
from wsgiref.types import InputStream, StartResponse, WSGIApplication, WSGIEnvironment

from gunicorn.util import close_graceful
from gunicorn.workers.gthread import ThreadWorker

from portal.staff.access import IS_UPLOAD

SECONDS_TO_SEND_REQUEST = 30


class Worker(ThreadWorker):  # type: ignore[misc]
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._turns = _Turns(self.cfg.threads)
        self._deadlines: dict[socket.socket, float] = {}

    def get_thread_pool(self) -> ThreadPoolExecutor:
        return ThreadPoolExecutor(self.cfg.worker_connections)

    def load_wsgi(self) -> None:
        self._application: WSGIApplication = self.app.wsgi()
        self.wsgi = self._answer

    def run(self) -> None:
        try:
            super().run()
        finally:
            # After Ctrl-C, Python would wait for the threads that are still reading.
            self.notify()

    def notify(self) -> None:
        """Gunicorn calls this at least once a second."""
        super().notify()
        now = time.monotonic()
        for client, deadline in self._deadlines.copy().items():
            if deadline < now or not self.alive:
                _stop_reading(client)

    def handle(self, conn: Any) -> Any:
        self._deadlines[conn.sock] = time.monotonic() + SECONDS_TO_SEND_REQUEST
        # Gunicorn's own wait for the first byte would take a second file descriptor.
        conn.data_ready = True
        try:
            keep_alive = super().handle(conn)
        finally:
            self._deadlines.pop(conn.sock, None)
        if not keep_alive:
            # Gunicorn would wait for the client to close in the loop that accepts all the others.
            with suppress(OSError):
                close_graceful(conn.sock.dup())
            _stop_reading(conn.sock)
        return keep_alive

    def _answer(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if "HTTP_TRANSFER_ENCODING" not in environ:
            # With this key, Werkzeug would take half of a form for the whole.
            del environ["wsgi.input_terminated"]
            if "CONTENT_LENGTH" not in environ:
                del self._deadlines[environ["gunicorn.socket"]]
        environ["wsgi.input"] = _Body(
            environ["wsgi.input"], self._turns, partial(self._renew_deadline, environ)
        )
        self._turns.acquire()
        try:
            return self._application(environ, start_response)
        finally:
            self._turns.release()

    def _renew_deadline(self, environ: WSGIEnvironment) -> None:
        """An upload may take as long as it needs, while it keeps coming."""
        if environ.get(IS_UPLOAD):
            self._deadlines[environ["gunicorn.socket"]] = time.monotonic() + SECONDS_TO_SEND_REQUEST


class _Turns:
    """A fair semaphore. Python's lets newcomers overtake, and a crowd's slowest wait far longer."""

    def __init__(self, count: int) -> None:
        self._free = count
        self._waiting: deque[threading.Lock] = deque()
        self._lock = threading.Lock()

    def acquire(self) -> None:
        with self._lock:
            if self._free:
                self._free -= 1
                return
            gate = threading.Lock()
            gate.acquire()
            self._waiting.append(gate)
        gate.acquire()

    def release(self) -> None:
        with self._lock:
            if self._waiting:
                self._waiting.popleft().release()
            else:
                self._free += 1


class _Body:
    """Gives up the request's turn while it waits for the client."""

    def __init__(self, stream: InputStream, turns: _Turns, before_read: Callable[[], None]) -> None:
        self._stream = stream
        self._turns = turns
        self._before_read = before_read

    def read(self, size: int = -1) -> bytes:
        self._before_read()
        self._turns.release()
        try:
            return self._stream.read(size)
        finally:
            self._turns.acquire()


def _stop_reading(client: socket.socket) -> None:
    """The thread that reads gets an end of file. A response is still sent in full."""
    with suppress(OSError):
        client.shutdown(socket.SHUT_RD)
