"""Runs the application on Gunicorn, with the scheduled jobs in a process beside it."""

import os
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication

from catalog.errors import LdmlError
from ldml.instance import Instance

_THREADS = 4
_MEMORY = "/dev/shm"


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, app: Flask, options: dict[str, Any]) -> None:
        self._app = app
        self._options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Flask:
        return self._app


def listen(host: str, port: int) -> socket.socket:
    """Binds before Gunicorn does, which would retry for seconds and then say little."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        cause = (
            os.strerror(error.errno) if error.errno and error.errno > 0 else "the host is unknown"
        )
        raise LdmlError(
            f"Cannot listen on {host} port {port}: {cause}. Choose another --port or --host."
        ) from error
    # Gunicorn sets this too late for whoever has connected, who then waits 40 ms for each answer.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def serve(
    instance: Instance, app: Flask, listener: socket.socket, *, workers: int, jobs: bool
) -> None:
    """Returns by SystemExit, after SIGINT or SIGTERM."""
    # A connection must not be shared with the workers that are forked below.
    instance.close()
    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "worker_class": "ldml.server_worker.Worker",
        "threads": _THREADS,
        "keepalive": 30,
        "graceful_timeout": 5,
        # A worker touches its file at every request, which on a disk takes a journal entry.
        "worker_tmp_dir": _MEMORY if os.access(_MEMORY, os.W_OK) else None,
        "loglevel": "warning",
        "control_socket_disable": True,
    }
    with _jobs() if jobs else nullcontext():
        _Gunicorn(app, options).run()


@contextmanager
def _jobs() -> Iterator[None]:
    """Its own process keeps a harvest from slowing the pages. It ends when its input closes."""
    owner = os.getpid()
    process = subprocess.Popen([sys.executable, "-P", "-m", "ldml.jobs"], stdin=subprocess.PIPE)
    try:
        yield
    finally:
        # Gunicorn's forked workers leave through here too.
        if os.getpid() == owner:
            process.terminate()
            process.communicate()
