"""Writes a zip of any size in the same memory. The libraries keep every entry's header in it."""

import pickle
import stat
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, BinaryIO, NamedTuple

_ORDINARY_FILE = (stat.S_IFREG | 0o644) << 16


class Streamed(NamedTuple):
    """A file that is too large to hold in memory."""

    size: int
    chunks: Iterable[bytes]


Content = bytes | Streamed


def streamed(content: Content) -> Streamed:
    return Streamed(len(content), [content]) if isinstance(content, bytes) else content


class _Directory:
    """Stands in for zipfile's list of entries, which would take a gigabyte a million records."""

    def __init__(self, spool: IO[bytes]) -> None:
        self._spool = spool
        self._length = 0

    def append(self, entry: zipfile.ZipInfo) -> None:
        pickle.dump(entry, self._spool)
        self._length += 1

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[zipfile.ZipInfo]:
        self._spool.seek(0)
        return (pickle.load(self._spool) for _ in range(self._length))


@contextmanager
def zipped(file: BinaryIO) -> Iterator[Callable[[str, Content], None]]:
    now = time.localtime()[:6]
    # Beside the zip, because the system's temporary folder may itself be memory.
    folder = Path(file.name).parent
    with tempfile.TemporaryFile(dir=folder) as spool, zipfile.ZipFile(file, "w") as archive:
        archive.filelist = _Directory(spool)  # type: ignore[assignment]

        def add(name: str, content: Content) -> None:
            entry = zipfile.ZipInfo(name, now)
            entry.external_attr = _ORDINARY_FILE
            entry.file_size, chunks = streamed(content)
            is_packed = not entry.file_size or name.endswith(".pdf")
            entry.compress_type = zipfile.ZIP_STORED if is_packed else zipfile.ZIP_DEFLATED
            with archive.open(entry, "w") as member:
                member.writelines(chunks)
            archive.NameToInfo.clear()

        yield add
