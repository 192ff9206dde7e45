"""Runs commands and servers as processes of their own, and watches their time and memory."""

import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.speed.figures import MEGABYTE, CheckError

_FIRST_SAMPLE_SECONDS = 0.02
_SAMPLE_SECONDS = 1
_ADDRESS = re.compile(r"http://(127\.0\.0\.1:\d+)\D")


@dataclass(frozen=True, slots=True)
class Command:
    arguments: Sequence[str]
    folder: Path | None = None
    database_url: str = ""

    def environment(self) -> dict[str, str]:
        """The developer's own library, proxy and ban on bytecode are left out."""
        unwanted = ("LDML_", "PYTHONDONTWRITEBYTECODE")
        kept = {name: value for name, value in os.environ.items() if not name.startswith(unwanted)}
        kept |= {"PYTHONPATH": str(Path(__file__).resolve().parents[2]), "no_proxy": "127.0.0.1"}
        return kept | ({"LDML_DATABASE_URL": self.database_url} if self.database_url else {})

    def failure(self, messages: str) -> CheckError:
        return CheckError(f"{' '.join(self.arguments)} failed:\n{messages[-2000:]}")


class Outcome(NamedTuple):
    output: str
    seconds: float
    megabytes: float


class Server(NamedTuple):
    address: str
    pid: int


def python(module: str, *arguments: object) -> Command:
    return Command([sys.executable, "-m", module, *map(str, arguments)])


class Peak:
    """The most memory that a process and its descendants held together, of samples every second.

    It is the sum of their PSS, which counts a page that they share once. The first samples come
    sooner, or a short command would have none.
    """

    def __init__(self, pid: int) -> None:
        self.megabytes = 0.0
        self._root = psutil.Process(pid)
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._watch)

    def __enter__(self) -> "Peak":
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()
        self._sample()

    def _watch(self) -> None:
        pause = _FIRST_SAMPLE_SECONDS
        while not self._done.wait(pause):
            self._sample()
            pause = min(pause * 1.2, _SAMPLE_SECONDS)

    def _sample(self) -> None:
        # A process may end between being listed and being measured.
        with suppress(psutil.Error):
            family = [self._root, *self._root.children(recursive=True)]
            total = sum(each.memory_full_info().pss for each in family)
            self.megabytes = max(self.megabytes, total / MEGABYTE)


def timed(command: Command) -> Outcome:
    """From start to exit by the wall clock. Memory is not watched, since that takes time."""
    start = time.perf_counter()
    with _started(command, subprocess.PIPE, subprocess.PIPE) as process:
        return Outcome(_output(command, process), time.perf_counter() - start, 0)


def watched(command: Command) -> Outcome:
    start = time.perf_counter()
    with _started(command, subprocess.PIPE, subprocess.PIPE) as process, Peak(process.pid) as peak:
        output = _output(command, process)
    return Outcome(output, time.perf_counter() - start, peak.megabytes)


@contextmanager
def listening(command: Command) -> Iterator[Server]:
    """Runs a server that prints its address."""
    with (
        tempfile.NamedTemporaryFile() as log,
        _started(command, log.fileno(), subprocess.STDOUT) as process,
    ):
        while not (found := _ADDRESS.search(Path(log.name).read_text())):
            if process.poll() is not None:
                raise command.failure(Path(log.name).read_text())
            time.sleep(0.05)
        yield Server(found[1], process.pid)


@contextmanager
def _started(command: Command, stdout: int, stderr: int) -> Iterator[subprocess.Popen[str]]:
    with subprocess.Popen(
        command.arguments,
        cwd=command.folder,
        env=command.environment(),
        stdin=subprocess.DEVNULL,
        stdout=stdout,
        stderr=stderr,
        text=True,
    ) as process:
        try:
            yield process
        finally:
            process.terminate()


def _output(command: Command, process: subprocess.Popen[str]) -> str:
    output, messages = process.communicate()
    if process.returncode:
        raise command.failure(messages or output)
    return output
