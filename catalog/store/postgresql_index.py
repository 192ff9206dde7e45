"""The full-text index on PostgreSQL: a tsvector under GIN, ranked by ts_rank.

Vectors and queries are written out as literals, so no locale or dictionary has a say in them.
"""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Column,
    ColumnElement,
    MetaData,
    Select,
    Table,
    Text,
    cast,
    func,
    literal,
    select,
)
from sqlalchemy.dialects.postgresql import TSQUERY, TSVECTOR

from catalog.search.card import Terms
from catalog.store.index import Clauses, Execute, Match, TermIndex, is_in_sample

_TABLE = Table("card_terms", MetaData(), Column("id", BigInteger), Column("terms", TSVECTOR))
# The planner cannot know how rare the terms are, and a wrong guess reads every vector.
_BY_THE_INDEX = select(
    func.set_config("enable_seqscan", "off", True), func.set_config("jit", "off", True)
)


class Tsvector(TermIndex):
    table = _TABLE
    number = _TABLE.c.id

    def row(self, number: int, terms: Terms) -> tuple[object, ...]:
        head = [f"{term}:{place}A" for place, term in enumerate(terms.head.split(), 1)]
        return number, " ".join([*head, terms.body, terms.facets])

    def matching(self, match: Match) -> Select[int]:
        return select(self.number).where(_condition(match, ""))

    def scored(self, match: Match, *, in_head: bool) -> Select[int, float]:
        # With "and" at its top, ts_rank would go by the distances between the words.
        any_word = _query(" | ".join(_spelt(match.words, "")))
        score = func.ts_rank(_TABLE.c.terms, any_word)
        condition = _condition(match, ":A" * in_head)
        return select(self.number.label("number"), score.label("score")).where(condition)

    def survey(self, execute: Execute, match: Match, size: int) -> tuple[int, list[int]]:
        execute(_BY_THE_INDEX)
        matches = self.matching(match).cte("matches")
        total = select(func.count()).select_from(matches).scalar_subquery()
        sample = select(func.array_agg(matches.c.id)).where(is_in_sample(matches.c.id, total, size))
        count, numbers = execute(select(total, sample.scalar_subquery())).one()
        return count, numbers or []


def _condition(match: Match, weight: str) -> ColumnElement[bool]:
    clauses = [*_spelt(match.words, weight), *_spelt(match.filters, "")]
    return _TABLE.c.terms.bool_op("@@")(_query(" & ".join(clauses)))


def _query(text: str) -> ColumnElement[Any]:
    return cast(literal(text, Text), TSQUERY)


def _spelt(clauses: Clauses, weight: str) -> list[str]:
    return ["(" + " | ".join(f"'{term}'{weight}" for term in terms) + ")" for terms in clauses]
