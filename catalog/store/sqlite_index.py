"""The full-text index on SQLite: FTS5, ranked by BM25."""

import json
from collections.abc import Sequence
from typing import Any

from msgspec import msgpack
from sqlalchemy import (
    Column,
    ColumnElement,
    Connection,
    Integer,
    LargeBinary,
    MetaData,
    Select,
    Table,
    Text,
    delete,
    func,
    literal_column,
    select,
)

from catalog.compressed import zstd
from catalog.search.document import Terms
from catalog.store import index
from catalog.store.index import Among, Clauses, Copy, Execute, Match, Survey

_TABLE = Table(
    "search_terms",
    MetaData(),
    Column("rowid", Integer),
    *(Column(name, Text) for name in Terms.__struct_fields__),
)
# FTS5 keeps no text here, and forgets a row only when it is told the very terms again.
_COPY = Table("search_terms_copy", MetaData(), Column("id", Integer), Column("terms", LargeBinary))
_DELETE = (
    "INSERT INTO search_terms (search_terms, rowid, head, body, facets) "
    "VALUES ('delete', ?, ?, ?, ?)"
)
_ITSELF: ColumnElement[Any] = literal_column(_TABLE.name)
_THIN_SAMPLE = 32
_WEIGHTS = (1.0, 0.1, 0.0)


class Fts5(index.TermIndex):
    tables = (_TABLE, _COPY)
    number = _TABLE.c.rowid

    def add(self, copy: Copy, terms: Sequence[tuple[int, Terms]]) -> None:
        copy(_TABLE, [(number, each.head, each.body, each.facets) for number, each in terms])
        copy(_COPY, [(number, zstd.compress(msgpack.encode(each))) for number, each in terms])

    def remove(self, connection: Connection, among: Among) -> None:
        is_gone = among(_COPY.c.id)
        copies = connection.execute(select(_COPY).where(is_gone).order_by(_COPY.c.id))
        rows = [(number, *msgpack.decode(zstd.decompress(terms))) for number, terms in copies]
        connection.exec_driver_sql(_DELETE, rows)
        connection.execute(delete(_COPY).where(is_gone))

    def matches(self, column: Column[int], match: Match) -> ColumnElement[bool]:
        return column.in_(select(self.number).where(_condition(match, "")))

    def scored(self, match: Match, *, in_head: bool) -> Select[int, float]:
        score = -func.bm25(_ITSELF, *_WEIGHTS)
        condition = _condition(match, "head: " * in_head)
        return select(self.number.label("number"), score.label("score")).where(condition)

    def survey(self, execute: Execute, match: Match, size: int) -> Survey:
        def one_pass(lots: int) -> Survey:
            is_drawn = self.number * index.GOLDEN_STEP % index.PRIME < lots
            drawn = func.json_group_array(self.number).filter(is_drawn)
            query = select(func.count().label("total"), drawn.label("numbers"))
            row = execute(query.where(_condition(match, ""))).one()
            return Survey(row.total, json.loads(row.numbers))

        # A second pass is needed only where the matches are few, and so it is quick.
        survey = one_pass(index.PRIME // _THIN_SAMPLE)
        if len(survey.numbers) * 4 > size or not survey.total:
            return survey
        return one_pass(size * index.PRIME // survey.total)


def _condition(match: Match, column: str) -> ColumnElement[bool]:
    clauses = [*_spelt(match.words, column), *_spelt(match.filters, "")]
    return _ITSELF.bool_op("MATCH")(" AND ".join(clauses))


def _spelt(clauses: Clauses, column: str) -> list[str]:
    return [column + '("' + '" OR "'.join(terms) + '")' for terms in clauses]
