"""The full-text index on SQLite: FTS5, ranked by BM25."""

import json
from collections.abc import Sequence
from typing import Any

from sqlalchemy import (
    Column,
    ColumnElement,
    Integer,
    MetaData,
    Select,
    Table,
    Text,
    func,
    literal_column,
    select,
)

from catalog.search.document import Terms
from catalog.store.index import GOLDEN_STEP, PRIME, Clauses, Execute, Match, Survey, TermIndex

_TABLE = Table(
    "card_terms",
    MetaData(),
    Column("rowid", Integer),
    *(Column(name, Text) for name in Terms.__struct_fields__),
)
_ITSELF: ColumnElement[Any] = literal_column(_TABLE.name)
_THIN_SAMPLE = 32
_WEIGHTS = (1.0, 0.1, 0.0)


class Fts5(TermIndex):
    table = _TABLE
    number = _TABLE.c.rowid

    def row(self, number: int, terms: Terms) -> tuple[object, ...]:
        return number, terms.head, terms.body, terms.facets

    def matches(self, column: Column[int], match: Match) -> ColumnElement[bool]:
        return column.in_(select(self.number).where(_condition(match, "")))

    def scored(self, match: Match, *, in_head: bool) -> Select[int, float]:
        score = -func.bm25(_ITSELF, *_WEIGHTS)
        condition = _condition(match, "head: " * in_head)
        return select(self.number.label("number"), score.label("score")).where(condition)

    def survey(self, execute: Execute, match: Match, size: int) -> Survey:
        def one_pass(lots: int) -> Survey:
            is_drawn = self.number * GOLDEN_STEP % PRIME < lots
            drawn = func.json_group_array(self.number).filter(is_drawn)
            query = select(func.count().label("total"), drawn.label("numbers"))
            row = execute(query.where(_condition(match, ""))).one()
            return Survey(row.total, json.loads(row.numbers))

        # A second pass is needed only where the matches are few, and so it is quick.
        survey = one_pass(PRIME // _THIN_SAMPLE)
        if len(survey.numbers) * 4 > size or not survey.total:
            return survey
        return one_pass(size * PRIME // survey.total)

    def among(self, column: Column[int], numbers: Sequence[int]) -> ColumnElement[bool]:
        listed = func.json_each(json.dumps(numbers)).table_valued("value")
        return column.in_(select(listed.c.value))


def _condition(match: Match, column: str) -> ColumnElement[bool]:
    clauses = [*_spelt(match.words, column), *_spelt(match.filters, "")]
    return _ITSELF.bool_op("MATCH")(" AND ".join(clauses))


def _spelt(clauses: Clauses, column: str) -> list[str]:
    return [column + '("' + '" OR "'.join(terms) + '")' for terms in clauses]
