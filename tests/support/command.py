"""The real `ldml` command, in a process of its own."""

import re
import subprocess
import sys
import time
from contextlib import contextmanager

COMMAND = [sys.executable, "-m", "ldml"]


def ldml(*arguments, typed=""):
    result = subprocess.run(
        [*COMMAND, *map(str, arguments)], input=typed, capture_output=True, text=True, timeout=120
    )
    assert "Traceback" not in result.stderr
    return result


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
