"""A long list that takes little memory, for the rows of a large file."""

import pickle
import zlib
from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

T = TypeVar("T")

_CHUNK = 200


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
            self._chunks.append(zlib.compress(pickle.dumps(self._last), level=1))
            self._last = []

    def __len__(self) -> int:
        return _CHUNK * len(self._chunks) + len(self._last)

    def __iter__(self) -> Iterator[T]:
        for chunk in self._chunks:
            yield from pickle.loads(zlib.decompress(chunk))
        yield from self._last
