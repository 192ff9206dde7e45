"""What search asks of an engine's full-text index. The terms are letters, digits and "_"."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple

from sqlalchemy import (
    BigInteger,
    Column,
    ColumnElement,
    CursorResult,
    Executable,
    Select,
    Table,
    literal,
)

from catalog.search.card import Terms

_PRIME = 65521
_GOLDEN_STEP = 40494

Clauses = tuple[tuple[str, ...], ...]
Execute = Callable[[Executable], CursorResult[Any]]


class Match(NamedTuple):
    """A card matches if it has any term of every clause."""

    words: Clauses
    filters: Clauses


class TermIndex(ABC):
    table: Table
    number: Column[int]
    """The card's number in the table."""

    @abstractmethod
    def row(self, number: int, terms: Terms) -> tuple[object, ...]: ...

    @abstractmethod
    def matching(self, match: Match) -> Select[int]:
        """The numbers of the cards that match."""

    @abstractmethod
    def scored(self, match: Match, *, in_head: bool) -> Select[int, float]:
        """`number` and `score` of the cards that match, or that do so by their head alone."""

    @abstractmethod
    def survey(self, execute: Execute, match: Match, size: int) -> tuple[int, list[int]]:
        """How many cards match, and the numbers of all, or of an even sample of about `size`."""


def is_in_sample(
    number: ColumnElement[int], total: int | ColumnElement[int], size: int
) -> ColumnElement[bool]:
    """True of about `size` in `total` numbers, whatever period they have; of all, if fewer."""
    return number * _GOLDEN_STEP % _PRIME * total < literal(size * _PRIME, BigInteger)
