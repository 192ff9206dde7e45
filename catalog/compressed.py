"""Compression: of stored values, and of a long list in memory."""

import pickle
import threading
from collections.abc import Iterable, Iterator
from importlib import resources
from typing import Generic, TypeVar

from zstandard import DICT_TYPE_RAWCONTENT, ZstdCompressionDict, ZstdCompressor, ZstdDecompressor

T = TypeVar("T")

_CHUNK = 200
# The markup that most records share. Stored values point into it, so it must never change.
BOILERPLATE = b"".join((resources.files("catalog") / "boilerplate.txt").read_bytes().splitlines())


class Compressed(Generic[T]):
    """It is read from the start, any number of times, and may give copies of its values."""

    def __init__(self, values: Iterable[T] = ()) -> None:
        self._chunks: list[bytes] = []
        self._last: list[T] = []
        for value in values:
            self.append(value)

    def append(self, value: T) -> None:
        self._last.append(value)
        if len(self._last) == _CHUNK:
            self._chunks.append(zstd.compress(pickle.dumps(self._last)))
            self._last = []

    def __len__(self) -> int:
        return _CHUNK * len(self._chunks) + len(self._last)

    def __iter__(self) -> Iterator[T]:
        for chunk in self._chunks:
            yield from pickle.loads(zstd.decompress(chunk))
        yield from self._last


class _Zstandard(threading.local):
    """Its contexts are slow to make, and must not be shared between threads."""

    def __init__(self) -> None:
        dictionary = ZstdCompressionDict(BOILERPLATE, DICT_TYPE_RAWCONTENT)
        self.compress = ZstdCompressor(dict_data=dictionary).compress
        # A quarter larger, and unpacked in little over half the time.
        self.compress_lightly = ZstdCompressor(-1, dictionary).compress
        self.decompress = ZstdDecompressor(dictionary).decompress


zstd = _Zstandard()
