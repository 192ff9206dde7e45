"""The real `ldml` command: in this process, which saves a second, or in one of its own."""

import io
import os
import re
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from unittest import mock

import pytest

from ldml import cli, jobs

COMMAND = [sys.executable, "-m", "ldml"]


def ldml(*arguments, typed=""):
    argv = ["ldml", *map(str, arguments)]
    stdin, stdout, stderr = (_stream(text) for text in (typed, "", ""))
    on_sigterm = signal.getsignal(signal.SIGTERM)
    with (
        mock.patch.multiple(sys, argv=argv, stdin=stdin, stdout=stdout, stderr=stderr),
        mock.patch.dict(os.environ),
        pytest.raises(SystemExit) as ended,
    ):
        cli.main()
    signal.signal(signal.SIGTERM, on_sigterm)
    printed = (each.buffer.getvalue().decode() for each in (stdout, stderr))
    return subprocess.CompletedProcess(argv, ended.value.code, *printed)


def _stream(text):
    return io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", write_through=True)


@contextmanager
def started(*arguments):
    """The running process, with both of its streams on `stdout`."""
    command = [*COMMAND, *map(str, arguments)]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, **streams) as process:
        try:
            yield process
        finally:
            process.terminate()


def announced_address(process):
    """The address that a server prints, and everything that it printed up to there."""
    printed = ""
    for line in process.stdout:
        printed += line
        if found := re.search(r"(http://127\S+)/oai", line):
            return found[1], printed
    raise AssertionError(f"the server ended:\n{printed}")


def wait_until(condition, patience=60):
    deadline = time.monotonic() + patience
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)


def look(instance):
    """One look of a scheduler that has just started, and the jobs that it finds due."""
    scheduler = jobs.Jobs(instance, threading.Event())
    scheduler.look()
    for run in scheduler.runs.values():
        run.result()
