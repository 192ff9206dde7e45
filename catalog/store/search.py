"""Full-text search. Only the count, and sorting by year, take longer with more matches."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Row, select

from catalog.search.card import Facet
from catalog.search.query import DEEPEST, Found, Order, Query
from catalog.search.terms import query_terms
from catalog.store.backend import Section
from catalog.store.index import Match
from catalog.store.tables import cards, sources

SAMPLE = 2000
"""Facets are counted on about this many matches."""
RANKED = 5000
"""Of more matches than this, only so many are ranked: first those by title or author."""


class Search(Section):
    def find(self, query: Query, offset: int, limit: int) -> Found:
        match = self._match(query)
        if match is None:
            return Found()
        total, numbers = self._backend.index.survey(self._execute, match, SAMPLE)
        limit = min(offset + limit, DEEPEST, total) - offset
        if limit <= 0:
            keys = []
        elif match.words and query.order is Order.RELEVANCE:
            keys = self._keys(self._best(match, total, offset + limit)[offset:])
        else:
            keys = self._by_year(match, query.order, offset, limit)
        return Found(total, keys, self._facets(numbers, total), len(numbers) < total)

    def _match(self, query: Query) -> Match | None:
        words = query_terms(query.text)
        if not query.sources or (query.text.strip() and not words):
            return None
        filters = [(facet.term(value),) for facet, value in query.filters.items()]
        others = select(sources.c.id).where(sources.c.name.not_in(query.sources))
        if not (words or filters) or self._execute(others).first():
            filters.append(tuple(map(Facet.SOURCE.term, query.sources)))
        return Match(words, tuple(filters))

    def _best(self, match: Match, total: int, count: int) -> list[int]:
        def ranked(*, in_head: bool) -> list[int]:
            pool = self._backend.index.scored(match, in_head=in_head).limit(RANKED).subquery()
            query = select(pool.c.number).order_by(pool.c.score.desc(), pool.c.number)
            return list(self._execute(query.limit(count)).scalars())

        best = ranked(in_head=True) if total > RANKED else []
        if len(best) < count:
            best = list(dict.fromkeys([*best, *ranked(in_head=False)]))
        return best[:count]

    def _keys(self, numbers: Sequence[int]) -> list[str]:
        query = select(cards.c.id, cards.c.key).where(cards.c.id.in_(numbers))
        keys = dict(self._execute(query).all())
        return [keys[number] for number in numbers]

    def _by_year(self, match: Match, order: Order, offset: int, limit: int) -> list[str]:
        year = (
            (cards.c.year == 0, cards.c.year) if order is Order.OLDEST else (cards.c.year.desc(),)
        )
        query = select(cards.c.key).where(cards.c.id.in_(self._backend.index.matching(match)))
        query = query.order_by(*year, cards.c.id).offset(offset).limit(limit)
        return list(self._execute(query).scalars())

    def _facets(self, numbers: Sequence[int], total: int) -> dict[Facet, list[tuple[str, int]]]:
        query = select(cards.c.key, cards.c.journal, cards.c.year, cards.c.languages, cards.c.msc)
        rows: Sequence[Row[Any]] = self._execute(query.where(cards.c.id.in_(numbers))).all()
        if not rows:
            return {}
        keys, journals, years, languages, classes = zip(*rows, strict=True)
        values = {
            Facet.SOURCE: [key.partition("/")[0] for key in keys],
            Facet.JOURNAL: filter(None, journals),
            Facet.YEAR: map(str, filter(None, years)),
            Facet.LANGUAGE: " ".join(languages).split(),
            Facet.MSC: " ".join(classes).split(),
        }
        scale = total / len(rows)
        return {
            facet: [(value, round(count * scale)) for value, count in _commonest(Counter(each))]
            for facet, each in values.items()
        }


def _commonest(counts: Counter[str]) -> list[tuple[str, int]]:
    return sorted(counts.items(), key=lambda each: (-each[1], each[0]))
