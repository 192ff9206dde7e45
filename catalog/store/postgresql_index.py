"""The full-text index on PostgreSQL: a tsvector under GIN, ranked by ts_rank.

Vectors and queries are written out as literals, so no locale or dictionary has a say in them.
Each match costs a read of its wide row, so all that narrows a search is a term that GIN holds:
being in the head, and being in a sample.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from sqlalchemy import (
    BigInteger,
    Column,
    ColumnElement,
    Connection,
    MetaData,
    Select,
    Table,
    Text,
    any_,
    cast,
    delete,
    func,
    literal,
    select,
)
from sqlalchemy.dialects.postgresql import TSQUERY, TSVECTOR

from catalog.search.document import Terms
from catalog.store import index
from catalog.store.index import Among, Clauses, Copy, Execute, Match, Survey

_TABLE = Table("search_terms", MetaData(), Column("id", BigInteger), Column("terms", TSVECTOR))
_SETTINGS = {
    "enable_bitmapscan": "on",
    # Workers would give the rows in another order each time, and so another pool to rank.
    "max_parallel_workers_per_gather": "0",
    # A bitmap that outgrows this keeps only pages, whose rows must all be checked.
    "work_mem": "32MB",
}
_CONFIGURE = select(*(func.set_config(*each, True) for each in _SETTINGS.items()))
_HEAD = "h-"
_TEXT = "t-"
_SAMPLES = {64: "one-in-64", 8: "one-in-8"}


class Tsvector(index.TermIndex):
    tables = (_TABLE,)
    number = _TABLE.c.id

    def add(self, copy: Copy, terms: Sequence[tuple[int, Terms]]) -> None:
        copy(_TABLE, [self._row(*each) for each in terms])

    def remove(self, connection: Connection, among: Among) -> None:
        connection.execute(delete(_TABLE).where(among(self.number)))

    def _row(self, number: int, terms: Terms) -> tuple[object, ...]:
        head = [f"{_HEAD}{term}:{place}A" for place, term in enumerate(terms.head.split(), 1)]
        lot = number * index.GOLDEN_STEP % index.PRIME
        samples = [term for share, term in _SAMPLES.items() if lot * share < index.PRIME]
        text = (_TEXT + term for term in terms.text.split())
        return number, " ".join([*head, terms.body, terms.facets, *samples, *text])

    def matches(self, column: Column[int], match: Match) -> ColumnElement[bool]:
        # With IN, the planner may read the whole of the other table into a hash join.
        numbers = select(self.number).where(_condition(match, _anywhere(match)))
        return column == any_(func.array(numbers.scalar_subquery()))

    def scored(self, match: Match, *, in_head: bool) -> Select[int, float]:
        marks = (_HEAD,) if in_head else _anywhere(match)
        # With "and" at its top, ts_rank would go by the distances between the words.
        score = func.ts_rank(_TABLE.c.terms, _query(" | ".join(_spelt(match.words, marks))))
        found = select(self.number.label("number"), score.label("score"))
        return found.where(_condition(match, marks))

    def survey(self, execute: Execute, match: Match, size: int) -> Survey:
        def numbers_of(some: Match) -> list[int]:
            listed = select(func.array_agg(self.number)).where(_condition(some, _anywhere(some)))
            return execute(listed).scalar() or []

        execute(_CONFIGURE)
        for share, term in _SAMPLES.items():
            numbers = numbers_of(match.narrowed(term))
            if len(numbers) * 4 > size:
                return Survey(len(numbers) * share, numbers, is_estimate=True)
            if len(numbers) * share <= size:
                break
        numbers = numbers_of(match)
        return Survey(len(numbers), numbers)


def _anywhere(match: Match) -> tuple[str, ...]:
    return (_HEAD, "", _TEXT) if match.in_texts else (_HEAD, "")


def _condition(match: Match, marks: Sequence[str]) -> ColumnElement[bool]:
    clauses = [*_spelt(match.words, marks), *_spelt(match.filters, ("",))]
    return _TABLE.c.terms.bool_op("@@")(_query(" & ".join(clauses)))


def _query(text: str) -> ColumnElement[Any]:
    return cast(literal(text, Text), TSQUERY)


def _spelt(clauses: Clauses, marks: Sequence[str]) -> Iterator[str]:
    for terms in clauses:
        yield "(" + " | ".join(f"'{mark}{term}'" for term in terms for mark in marks) + ")"
