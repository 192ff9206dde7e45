"""Long work that a curator starts runs in a process of its own, which ends with the server.

Its order goes through a pipe, because the settings may hold passwords.
"""

import subprocess
import sys
import threading
from contextlib import suppress
from typing import IO, TypeVar, cast

import msgspec

from ldml import console

T = TypeVar("T")


def start(module: str, order: msgspec.Struct) -> threading.Thread:
    """The thread lives as long as the process."""
    watcher = threading.Thread(target=_watch, args=[module, order], daemon=True)
    watcher.start()
    return watcher


def received(kind: type[T]) -> T:
    """The order, in the process that is to carry it out."""
    console.has_times = True
    return msgspec.json.decode(sys.stdin.buffer.readline(), type=kind)


def _watch(module: str, order: msgspec.Struct) -> None:
    """Holds the process's input open. If the server ends, it closes, and the work stops."""
    command = [sys.executable, "-P", "-m", module]
    with suppress(BrokenPipeError), subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        pipe = cast(IO[bytes], process.stdin)
        pipe.write(msgspec.json.encode(order) + b"\n")
        pipe.flush()
        process.wait()
