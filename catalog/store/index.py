"""What search asks of an engine's full-text index. The terms are letters, digits and "_"."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from sqlalchemy import Column, ColumnElement, Connection, CursorResult, Executable, Select, Table

from catalog.search.document import Terms

PRIME = 65521
GOLDEN_STEP = 40494
"""`number * GOLDEN_STEP % PRIME` spreads numbers evenly, whatever period they have."""

Clauses = tuple[tuple[str, ...], ...]
Among = Callable[[Column[int]], ColumnElement[bool]]
Execute = Callable[[Executable], CursorResult[Any]]
Copy = Callable[[Table, Sequence[tuple[object, ...]]], None]


class Match(NamedTuple):
    """A document matches if it has any term of every clause. Full texts count if `in_texts`."""

    words: Clauses
    filters: Clauses
    in_texts: bool = False

    def narrowed(self, *terms: str) -> "Match":
        return self._replace(filters=(*self.filters, terms))


class Survey(NamedTuple):
    """How many documents match, and the numbers of all of them or of an even sample."""

    total: int
    numbers: list[int]
    is_estimate: bool = False


class TermIndex(Protocol):
    tables: tuple[Table, ...]

    def add(self, copy: Copy, terms: Sequence[tuple[int, Terms]]) -> None:
        """Each document's terms, under its number."""

    def remove(self, connection: Connection, among: Among) -> None:
        """`among` says whether a column holds the number of a document that goes."""

    def matches(self, column: Column[int], match: Match) -> ColumnElement[bool]:
        """Whether another table's column is the number of a document that matches."""

    def scored(self, match: Match, *, in_head: bool) -> Select[int, float]:
        """`number` and `score` of the documents that match, or that do so by their head alone.

        With `match.in_texts`, documents that have no full text may be left out.
        """

    def survey(self, execute: Execute, match: Match, size: int) -> Survey:
        """Up to about `size` matches are all listed. A search asks this first."""
