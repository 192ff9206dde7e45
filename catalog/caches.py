"""Remembers what was worked out for the short values that recur: words, names, tags and codes."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

_LONGEST_TEXT = 200


def remembered(most: int) -> Callable[[Callable[[str], T]], Callable[[str], T]]:
    """Caches a function of one string. Callers share its results, so none may change them.

    Unlike `lru_cache` it keeps no long text, so a source cannot fill the memory, and an entry
    takes half the room. When it is full it starts afresh.
    """
    return lambda function: _Results(function, most).__getitem__


class _Results(dict[str, T]):
    def __init__(self, function: Callable[[str], T], most: int) -> None:
        self._function = function
        self._most = most

    def __missing__(self, text: str) -> T:
        result = self._function(text)
        if len(text) <= _LONGEST_TEXT:
            if len(self) >= self._most:
                self.clear()
            self[text] = result
        return result
