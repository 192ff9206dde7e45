"""A search document for each live record, and their number by source, journal and year."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import msgspec
from sqlalchemy import ColumnElement, Row, delete, func, select

from catalog.original import digest_of
from catalog.search.document import SearchDocument
from catalog.store.backend import Section
from catalog.store.tables import documents, record_counts, sets, sources

_Place = tuple[str, int, int]


class Extent(NamedTuple):
    """How many records there are, and of which years. An unknown year is 0."""

    records: int
    first_year: int
    last_year: int


class Journal(NamedTuple):
    id: str
    title: str
    extent: Extent


class Issue(NamedTuple):
    year: int
    volume: str
    issue: str
    records: int


class Completeness(NamedTuple):
    """The number of a source's records of one year that have just these fields."""

    source: str
    year: int
    fields: int
    records: int


_KNOWN_YEAR = func.nullif(record_counts.c.year, 0)
_EXTENT = (
    func.sum(record_counts.c.records),
    func.coalesce(func.min(_KNOWN_YEAR), 0),
    func.max(record_counts.c.year),
)


class Documents(Section):
    """Whatever takes `within` sees only the sources of those names."""

    def put(self, source_id: int, given: Sequence[SearchDocument]) -> None:
        held = self._held([document.key for document in given])
        digests = {document.key: digest_of(msgspec.msgpack.encode(document)) for document in given}
        stale = [row for key, row in held.items() if row.digest != digests[key]]
        by_key = {document.key: document for document in given}
        numbered = {row.id: by_key[row.key] for row in stale}
        new = (document for document in given if document.key not in held)
        numbered.update(enumerate(new, self.last_number() + 1))
        self._drop(stale)
        rows = [_row(number, source_id, c, digests[c.key]) for number, c in numbered.items()]
        self._copy(documents, rows)
        self._backend.index.add(self._copy, [(n, numbered[n].terms) for n in sorted(numbered)])
        added = Counter((each.journal, source_id, each.year) for each in numbered.values())
        self._count(added, {document.journal: document.journal_title for document in given})

    def remove(self, keys: Collection[str]) -> None:
        self._drop(list(self._held(keys).values()))

    def extents(self, within: Collection[str]) -> dict[str, Extent]:
        """By source. One with no records is left out."""
        query = select(sources.c.name, *_EXTENT).where(sources.c.id == record_counts.c.source_id)
        query = query.where(sources.c.name.in_(within)).group_by(sources.c.name)
        return {name: Extent(*extent) for name, *extent in self._execute(query)}

    def source_titles(self, names: Collection[str]) -> dict[str, str]:
        """What each source calls itself, or else its name."""
        query = select(sets.c.spec, sets.c.name).where(sets.c.spec.in_(names), sets.c.name != "")
        return {name: name for name in names} | dict(self._execute(query).all())

    def journals(
        self, within: Collection[str], ids: Collection[str] | None = None
    ) -> list[Journal]:
        """Those with these ids, or all. The largest come first."""
        journal = record_counts.c.journal
        query = (
            select(journal, func.max(record_counts.c.title), *_EXTENT)
            .where(_within(record_counts.c.source_id, within))
            .where(journal != "", *[journal.in_(ids or ())] * (ids is not None))
            .group_by(journal)
            .order_by(_EXTENT[0].desc(), journal)
        )
        return [Journal(id_, title, Extent(*rest)) for id_, title, *rest in self._execute(query)]

    def issues(self, within: Collection[str], journal: str) -> list[Issue]:
        """In no order. An issue whose records give several years comes once for each."""
        place = documents.c.year, documents.c.volume, documents.c.issue
        query = select(*place, func.count()).where(documents.c.journal == journal).group_by(*place)
        rows = self._execute(query.where(_within(documents.c.source_id, within)))
        return list(map(Issue._make, rows))

    def issue_of(self, key: str) -> Issue | None:
        """Its records are not counted."""
        row = self._execute(select(documents).where(documents.c.key == key)).first()
        return Issue(row.year, row.volume, row.issue, 0) if row else None

    def contents(
        self, within: Collection[str], journal: str, issue: Issue, offset: int, limit: int
    ) -> list[str]:
        """The keys in the order of their pages."""
        query = (
            select(documents.c.key)
            .where(documents.c.journal == journal, _within(documents.c.source_id, within))
            .where(documents.c.year == issue.year, documents.c.volume == issue.volume)
            .where(documents.c.issue == issue.issue)
            .order_by(documents.c.page == 0, documents.c.page, documents.c.id)
        )
        return list(self._execute(query.offset(offset).limit(limit)).scalars())

    def last_number(self) -> int:
        """They are numbered from 1, with gaps, and a live record keeps its number."""
        return self._execute(select(func.max(documents.c.id))).scalar() or 0

    def numbered(self, within: Collection[str], first: int, last: int) -> list[str]:
        query = select(documents.c.key).where(documents.c.id.between(first, last))
        query = query.where(_within(documents.c.source_id, within)).order_by(documents.c.id)
        return list(self._execute(query).scalars())

    def completeness(self) -> list[Completeness]:
        """Reads every document. `levels.Tally` names the fields."""
        kind = sources.c.name, documents.c.year, documents.c.fields
        query = select(*kind, func.count()).join(sources, sources.c.id == documents.c.source_id)
        return list(map(Completeness._make, self._execute(query.group_by(*kind))))

    def _held(self, keys: Collection[str]) -> dict[str, Row[Any]]:
        names = ("id", "key", "source_id", "journal", "year", "digest")
        query = select(*(documents.c[name] for name in names))
        return {row.key: row for row in self._where_in(query, documents.c.key, keys)}

    def _drop(self, rows: Sequence[Row[Any]]) -> None:
        if not rows:
            return
        numbers = [row.id for row in rows]
        self._delete(documents.c.id, numbers)
        self._backend.index.remove(self._connection, lambda column: self._among(column, numbers))
        dropped = Counter((row.journal, row.source_id, row.year) for row in rows)
        self._count({place: -count for place, count in dropped.items()}, {})
        touched = self._among(record_counts.c.journal, {row.journal for row in rows})
        self._execute(delete(record_counts).where(touched, record_counts.c.records == 0))

    def _count(self, changes: dict[_Place, int], titles: dict[str, str]) -> None:
        rows = [(*place, titles.get(place[0], ""), change) for place, change in changes.items()]
        self._merge(record_counts, rows, "records = record_counts.records + excluded.records")


def _row(number: int, source_id: int, given: SearchDocument, digest: bytes) -> tuple[object, ...]:
    place = given.journal, given.year, given.volume, given.issue, given.page
    return number, given.key, source_id, *place, given.languages, given.msc, given.fields, digest


def _within(source_id: ColumnElement[int], names: Collection[str]) -> ColumnElement[bool]:
    return source_id.in_(select(sources.c.id).where(sources.c.name.in_(names)))
