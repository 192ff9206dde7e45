"""The full-text index on SQLite: FTS5, ranked by BM25."""

import json
from collections.abc import Sequence

from msgspec import msgpack
from msgspec.structs import astuple
from sqlalchemy import (
    Column,
    ColumnElement,
    CompoundSelect,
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
    *(Column(name, Text) for name in ("head", "body", "facets")),
)
# All the terms of each document that has a full text. In the first table, BM25 would rank such a
# document low for its length, even when its title matches.
_TEXTS = Table("search_texts", MetaData(), Column("rowid", Integer), Column("terms", Text))
# FTS5 keeps no text here, and forgets a row only when it is told the very terms again.
_COPY = Table("search_terms_copy", MetaData(), Column("id", Integer), Column("terms", LargeBinary))
_DELETIONS = {
    _TABLE: "INSERT INTO search_terms (search_terms, rowid, head, body, facets) "
    "VALUES ('delete', ?, ?, ?, ?)",
    _TEXTS: "INSERT INTO search_texts (search_texts, rowid, terms) VALUES ('delete', ?, ?)",
}
_THIN_SAMPLE = 32
_WEIGHTS = (1.0, 0.1, 0.0)


class Fts5(index.TermIndex):
    tables = (_TABLE, _TEXTS, _COPY)

    def add(self, copy: Copy, terms: Sequence[tuple[int, Terms]]) -> None:
        for table, rows in _rows(terms).items():
            copy(table, rows)
        copy(_COPY, [(number, zstd.compress(msgpack.encode(each))) for number, each in terms])

    def remove(self, connection: Connection, among: Among) -> None:
        is_gone = among(_COPY.c.id)
        copies = connection.execute(select(_COPY).where(is_gone).order_by(_COPY.c.id))
        terms = [(n, msgpack.decode(zstd.decompress(each), type=Terms)) for n, each in copies]
        for table, rows in _rows(terms).items():
            if rows:
                connection.exec_driver_sql(_DELETIONS[table], rows)
        connection.execute(delete(_COPY).where(is_gone))

    def matches(self, column: Column[int], match: Match) -> ColumnElement[bool]:
        return column.in_(_numbers(match))

    def scored(self, match: Match, *, in_head: bool) -> Select[int, float]:
        table = _TEXTS if match.in_texts else _TABLE
        score = -func.bm25(literal_column(table.name), *_WEIGHTS)
        condition = _condition(table, match, "head: " * in_head)
        return select(table.c.rowid.label("number"), score.label("score")).where(condition)

    def survey(self, execute: Execute, match: Match, size: int) -> Survey:
        number = _numbers(match).subquery().c.rowid

        def one_pass(lots: int) -> Survey:
            is_drawn = number * index.GOLDEN_STEP % index.PRIME < lots
            drawn = func.json_group_array(number).filter(is_drawn)
            query = select(func.count().label("total"), drawn.label("numbers"))
            row = execute(query).one()
            return Survey(row.total, json.loads(row.numbers))

        # A second pass is needed only where the matches are few, and so it is quick.
        survey = one_pass(index.PRIME // _THIN_SAMPLE)
        if len(survey.numbers) * 4 > size or not survey.total:
            return survey
        return one_pass(size * index.PRIME // survey.total)


def _rows(terms: Sequence[tuple[int, Terms]]) -> dict[Table, list[tuple[object, ...]]]:
    return {
        _TABLE: [(number, each.head, each.body, each.facets) for number, each in terms],
        _TEXTS: [(number, " ".join(astuple(each))) for number, each in terms if each.text],
    }


def _numbers(match: Match) -> Select[int] | CompoundSelect[int]:
    def of(table: Table) -> Select[int]:
        return select(table.c.rowid).where(_condition(table, match, ""))

    return of(_TABLE).union(of(_TEXTS)) if match.in_texts else of(_TABLE)


def _condition(table: Table, match: Match, column: str) -> ColumnElement[bool]:
    clauses = [*_spelt(match.words, column), *_spelt(match.filters, "")]
    return literal_column(table.name).bool_op("MATCH")(" AND ".join(clauses))


def _spelt(clauses: Clauses, column: str) -> list[str]:
    return [column + '("' + '" OR "'.join(terms) + '")' for terms in clauses]
