"""Full-text search. However many records match, only some thousands of rows are read."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from sqlalchemy import func, select

from catalog.search.document import Facet
from catalog.search.query import DEEPEST, Found, Order, Query
from catalog.search.terms import query_terms
from catalog.store.backend import Section
from catalog.store.index import Match, Survey
from catalog.store.sources import Sources
from catalog.store.tables import documents, record_counts, sources

SAMPLE = 1000
"""Facets are counted on about this many matches."""
RANKED = 1500
"""Of more matches than this, only so many are ranked: first those by title or author."""

_Facets = dict[Facet, list[tuple[str, int]]]


class Search(Section):
    def find(self, query: Query, offset: int, limit: int) -> Found:
        match = self._match(query)
        if match is None:
            return Found()
        survey = self._survey(query, match)
        facets = self._facets(survey)
        end = min(offset + limit, DEEPEST, survey.total)
        if end <= offset:
            keys = []
        elif match.words and query.order is Order.RELEVANCE:
            keys = self._keys(self._best(match, survey.total, end)[offset:])
        else:
            years = {int(year): count for year, count in facets.get(Facet.YEAR, ())}
            keys = self._by_year(match, query.order, years, end)[offset:]
        is_sampled = len(survey.numbers) < survey.total
        return Found(survey.total, keys, facets, is_sampled, survey.is_estimate)

    def _match(self, query: Query) -> Match | None:
        words = query_terms(query.text)
        if not query.sources or (query.text.strip() and not words):
            return None
        filters = tuple((facet.term(value),) for facet, value in query.filters.items())
        with_files = Sources(self._connection, self._backend, self._now).sites_of_files()
        match = Match(words, filters, in_texts=bool(words and with_files.keys() & query.sources))
        others = select(sources.c.id).where(sources.c.name.not_in(query.sources))
        if not any(match) or self._execute(others.where(~sources.c.removed)).first():
            return match.narrowed(*map(Facet.SOURCE.term, query.sources))
        return match

    def _survey(self, query: Query, match: Match) -> Survey:
        """The size of the library, or of one source, is known and need not be estimated."""
        survey = self._backend.index.survey(self._execute, match, SAMPLE)
        if not survey.is_estimate or match.words or query.filters.keys() - {Facet.SOURCE}:
            return survey
        named = sources.c.name.in_(query.filters.values() or query.sources)
        counts = record_counts.join(sources, sources.c.id == record_counts.c.source_id)
        total = select(func.sum(record_counts.c.records)).select_from(counts).where(named)
        return Survey(self._execute(total).scalar_one(), survey.numbers)

    def _best(self, match: Match, total: int, count: int) -> list[int]:
        def ranked(*, in_head: bool = False, in_texts: bool = False) -> list[int]:
            some = match._replace(in_texts=in_texts)
            pool = self._backend.index.scored(some, in_head=in_head).limit(RANKED).subquery()
            query = select(pool.c.number).order_by(pool.c.score.desc(), pool.c.number)
            return list(self._execute(query.limit(count)).scalars())

        best = ranked(in_head=True) if total > RANKED else []
        if len(best) < count:
            best = list(dict.fromkeys([*best, *ranked()]))
        if len(best) < count and match.in_texts:
            best = list(dict.fromkeys([*best, *ranked(in_texts=True)]))
        return best[:count]

    def _keys(self, numbers: Sequence[int]) -> list[str]:
        query = select(documents.c.id, documents.c.key).where(documents.c.id.in_(numbers))
        keys = dict(self._execute(query).all())
        return [keys[number] for number in numbers]

    def _by_year(self, match: Match, order: Order, years: dict[int, int], count: int) -> list[str]:
        """Sorts only the years that the facet says will fill the pages, unless they do not."""
        is_oldest = order is Order.OLDEST
        by = (documents.c.year == 0, documents.c.year) if is_oldest else (documents.c.year.desc(),)

        def first_of(some: Match) -> list[str]:
            query = select(documents.c.key).where(self._backend.index.matches(documents.c.id, some))
            return list(self._execute(query.order_by(*by, documents.c.id).limit(count)).scalars())

        ordered = sorted(years, reverse=not is_oldest)
        reached = zip(ordered, accumulate(map(years.__getitem__, ordered)), strict=True)
        last = next((year for year, sum_ in reached if sum_ >= count + SAMPLE // 2), None)
        keys = first_of(match.narrowed(*self._years_until(last, is_oldest))) if last else []
        return keys if len(keys) == count else first_of(match)

    def _years_until(self, last: int, is_oldest: bool) -> list[str]:
        """From the counts, because a sample misses the years that have few records."""
        year = record_counts.c.year
        query = select(year).distinct().where(year.between(1, last) if is_oldest else year >= last)
        return [Facet.YEAR.term(str(each)) for each in self._execute(query).scalars()]

    def _facets(self, survey: Survey) -> _Facets:
        if not survey.numbers:
            return {}
        query = select(*documents.c["key", "journal", "year", "languages", "msc"])
        is_whole = len(survey.numbers) == survey.total
        numbers = survey.numbers[:: 1 if is_whole else max(1, round(len(survey.numbers) / SAMPLE))]
        query = query.where(self._among(documents.c.id, numbers))
        rows = self._execute(query).all()
        keys, journals, years, languages, classes = zip(*rows, strict=True)
        values = {
            Facet.SOURCE: [key.partition("/")[0] for key in keys],
            Facet.JOURNAL: filter(None, journals),
            Facet.YEAR: map(str, filter(None, years)),
            Facet.LANGUAGE: " ".join(languages).split(),
            Facet.MSC: " ".join(classes).split(),
        }
        scale = survey.total / len(rows)
        return {
            facet: [(value, round(count * scale)) for value, count in _commonest(Counter(each))]
            for facet, each in values.items()
        }


def _commonest(counts: Counter[str]) -> list[tuple[str, int]]:
    return sorted(counts.items(), key=lambda each: (-each[1], each[0]))
