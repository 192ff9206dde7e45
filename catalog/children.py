"""Child processes that answer over a pipe.

They are plain subprocesses, because multiprocessing would run a user's script again in each. One
ends when its pipe closes, so none outlives even a killed parent.
"""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from multiprocessing.connection import Pipe


def processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Child:
    """Runs a module, whose standard input is the other end of the pipe."""

    def __init__(self, module: str, *arguments: str) -> None:
        self._pipe, theirs = Pipe()
        with theirs:
            # Its own process group keeps Ctrl-C from it.
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", module, *arguments],
                stdin=theirs.fileno(),
                stdout=subprocess.DEVNULL,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
                process_group=0,
            )

    def ask(self, question: bytes, seconds: float | None = None) -> bytes:
        """Raises TimeoutError; or another OSError, or EOFError, if the child has died."""
        self._pipe.send_bytes(question)
        if not self._pipe.poll(seconds):
            raise TimeoutError
        return self._pipe.recv_bytes()

    def kill(self) -> None:
        """Its own children too. Any thread may call it."""
        if self._process.returncode is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)

    def close(self) -> None:
        self.kill()
        self._process.wait()
        self._pipe.close()
