"""A place in a long list."""

from typing import NamedTuple


class Page(NamedTuple):
    number: int
    last: int
    size: int

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size
