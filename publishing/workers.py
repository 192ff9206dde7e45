"""Spreads the reading of many records over the machine's cores.

The children are plain subprocesses, because multiprocessing would run a user's script again in
each. A child ends when its socket closes, so none outlives even a killed parent.
"""

import functools
import gc
import os
import queue
import socket
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress

import msgspec

from publishing.drafts import Product, Task, attempt

WORTH_SPREADING = 1000
"""A child takes about as long to start as this many records take to read."""
_MOST_CHILDREN = 3
_CHUNK = 25
_IDLE_SECONDS = 5
_TASKS = msgspec.msgpack.Decoder(list[Task])
_PRODUCTS = msgspec.msgpack.Decoder(list[Product | str])


class _Job:
    """Tasks for one child. The answer is empty if the child failed."""

    def __init__(self, tasks: Sequence[Task]) -> None:
        self.tasks = {task.key: task for task in tasks}
        self.answer: Future[bytes] = Future()
        self._products: dict[str, Product | str] = {}

    def product(self, key: str) -> Product | str:
        if not self._products:
            answer = self.answer.result()
            products = _PRODUCTS.decode(answer) if answer else attempt(list(self.tasks.values()))
            self._products = dict(zip(self.tasks, products, strict=True))
        return self._products[key]


class Workers:
    """Serves one run. It works in this process until the run proves to be large."""

    def __init__(self, *, spreads: bool = True) -> None:
        self._spreads = spreads
        self._size = 0
        self._begun: dict[str, _Job] = {}

    @property
    def is_large(self) -> bool:
        return self._spreads and self._size >= WORTH_SPREADING

    def expect(self, records: int) -> None:
        self._size = max(self._size, records)

    def begin(self, tasks: Sequence[Task]) -> None:
        """Hands the tasks to the children, if that pays. Any thread may call it."""
        if not self.is_large or len(tasks) < _CHUNK or _cores() < 2:
            return
        for start in range(0, len(tasks), _CHUNK):
            job = _Job(tasks[start : start + _CHUNK])
            self._begun.update(dict.fromkeys(job.tasks, job))
            _jobs(os.getpid()).put(job)

    def finish(self, tasks: Sequence[Task]) -> dict[str, Product | str]:
        """By key. A task that has changed since it was begun is done again."""
        self._size += len(tasks)
        self.begin([task for task in tasks if not self._job_of(task)])
        jobs = {task.key: self._job_of(task) for task in tasks}
        for key in jobs:
            self._begun.pop(key, None)
        own = [task for task in tasks if not jobs[task.key]]
        products = dict(zip((task.key for task in own), attempt(own), strict=True))
        return products | {key: job.product(key) for key, job in jobs.items() if job}

    def _job_of(self, task: Task) -> _Job | None:
        job = self._begun.get(task.key)
        return job if job and job.tasks[task.key] == task else None


@functools.cache
def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@functools.cache
def _jobs(process_id: int) -> queue.SimpleQueue[_Job]:
    """One queue for all runs of a process. A forked one has none of its parent's threads."""
    jobs: queue.SimpleQueue[_Job] = queue.SimpleQueue()
    for _ in range(min(_cores(), _MOST_CHILDREN)):
        threading.Thread(target=_attend, args=[jobs], daemon=True).start()
    return jobs


def _attend(jobs: queue.SimpleQueue[_Job]) -> None:
    """Keeps one child while there is work."""
    while True:
        job = jobs.get()
        with suppress(Exception), _child() as line:
            while True:
                _send(line, msgspec.msgpack.encode(list(job.tasks.values())))
                job.answer.set_result(_receive(line))
                job = jobs.get(timeout=_IDLE_SECONDS)
        if not job.answer.done():
            job.answer.set_result(b"")


@contextmanager
def _child() -> Iterator[socket.socket]:
    ours, theirs = socket.socketpair()
    with ours:
        with theirs:
            # Its own process group keeps Ctrl-C from it.
            child = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=theirs.fileno(),
                stdout=subprocess.DEVNULL,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
                process_group=0,
            )
        try:
            yield ours
        finally:
            child.kill()
            child.wait()


def _send(line: socket.socket, message: bytes) -> None:
    line.sendall(len(message).to_bytes(8) + message)


def _receive(line: socket.socket) -> bytes:
    return _exactly(line, int.from_bytes(_exactly(line, 8)))


def _exactly(line: socket.socket, size: int) -> bytes:
    # In one call if possible: after each, this thread must wait its turn at the interpreter.
    data = b""
    while len(data) < size:
        if not (piece := line.recv(size - len(data), socket.MSG_WAITALL)):
            raise ConnectionError("the other process has ended")
        data += piece
    return data


def _work() -> None:
    gc.freeze()
    gc.set_threshold(50_000)
    with socket.socket(fileno=sys.stdin.fileno()) as line, suppress(ConnectionError):
        while True:
            products = attempt(_TASKS.decode(_receive(line)))
            _send(line, msgspec.msgpack.encode(products))


if __name__ == "__main__":
    _work()
