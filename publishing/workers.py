"""A pool of processes that make drafts, for a run that is large enough to pay for them."""

import gc
import sys
import threading
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection

import msgspec

from catalog.children import Child, processors
from publishing.drafts import Draft, Task, attempt

WORTH_SPREADING = 1000
"""A worker takes about as long to start as this many records take to read."""
_MOST_WORKERS = 3
_CHUNK = 25
_TASKS = msgspec.msgpack.Decoder(list[Task])
_DRAFTS = msgspec.msgpack.Decoder(list[Draft | str])


class Workers:
    """Serves one run, which must close it. Any thread may call `begin`."""

    def __init__(self, *, spreads: bool = True) -> None:
        self._count = min(processors(), _MOST_WORKERS) if spreads else 1
        self._size = 0
        self._begun: dict[Task, tuple[Future[list[Draft | str]], int]] = {}
        self._threads = ThreadPoolExecutor(self._count)
        self._processes: dict[int, Child] = {}

    @property
    def is_large(self) -> bool:
        return self._size >= WORTH_SPREADING

    def expect(self, records: int) -> None:
        self._size = max(self._size, records)

    def begin(self, tasks: Sequence[Task]) -> None:
        if self.is_large and len(tasks) >= _CHUNK and self._count > 1:
            for start in range(0, len(tasks), _CHUNK):
                chunk = tasks[start : start + _CHUNK]
                drafts = self._threads.submit(self._in_worker, chunk)
                self._begun.update((task, (drafts, place)) for place, task in enumerate(chunk))

    def finish(self, tasks: Sequence[Task]) -> dict[Task, Draft | str]:
        self._size += len(tasks)
        self.begin([task for task in tasks if task not in self._begun])
        begun = {task: found for task in tasks if (found := self._begun.pop(task, None))}
        own = [task for task in tasks if task not in begun]
        done = dict(zip(own, attempt(own), strict=True))
        return done | {task: drafts.result()[place] for task, (drafts, place) in begun.items()}

    def close(self) -> None:
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes.values():
            process.close()

    def _in_worker(self, tasks: Sequence[Task]) -> list[Draft | str]:
        """Each thread has its own. If that has died, the thread does the work itself."""
        try:
            if (thread := threading.get_ident()) not in self._processes:
                self._processes[thread] = Child(__name__)
            return _DRAFTS.decode(self._processes[thread].ask(msgspec.msgpack.encode(tasks)))
        except (OSError, EOFError, UnicodeError):
            return attempt(tasks)


if __name__ == "__main__":
    gc.freeze()
    gc.set_threshold(50_000)
    with Connection(sys.stdin.fileno()) as parent, suppress(OSError, EOFError):
        while True:
            parent.send_bytes(msgspec.msgpack.encode(attempt(_TASKS.decode(parent.recv_bytes()))))
