"""The index of works: each record's profile, its blocking keys, and its relations."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from msgspec.structs import astuple
from sqlalchemy import delete, exists, func, select, true

from catalog.record import Value
from catalog.store.backend import Section
from catalog.store.tables import originals, records, relations, sources, work_keys, works

CITES, CITED_BY = "cites", "cited-by"


class Indexed(Value, frozen=True):
    """`profile` is MessagePack that the enrichment owns."""

    source_id: int
    published: bool
    record_digest: bytes
    profile: bytes


class WorkRelation(Value, frozen=True):
    """`position` is that of the reference, in a citation. Each is stored from both ends."""

    key: str
    kind: str
    other: str
    position: int = 0
    is_sure: bool = True
    reasons: str = ""


_IS_PUBLISHED = func.coalesce(sources.c.published, False)


class Works(Section):
    def outdated(self, after: str, limit: int) -> dict[str, bool]:
        """The records that the index has wrong, each with whether its source is published."""
        indexed = exists().where(works.c.key == originals.c.key, works.c.key > after)
        digest = select(records.c.digest).where(records.c.key == works.c.key).scalar_subquery()
        current = indexed.where(works.c.record_digest == digest, works.c.published == _IS_PUBLISHED)
        is_wrong = (originals.c.deleted & indexed) | (~originals.c.deleted & ~current)
        query = (
            select(originals.c.key, _IS_PUBLISHED)
            .join(sources, sources.c.id == originals.c.source_id)
            .where(originals.c.key > after, is_wrong)
            .order_by(originals.c.key)
            .limit(limit)
        )
        return {key: bool(published) for key, published in self._execute(query)}

    def get(self, keys: Collection[str]) -> dict[str, Indexed]:
        rows = self._where_in(select(works), works.c.key, keys)
        return {key: Indexed(*rest) for key, *rest in rows}

    def stale(self, keys: Collection[str]) -> set[str]:
        """Those that have been changed or deleted since they were indexed."""
        is_same = (records.c.key == works.c.key) & (records.c.digest == works.c.record_digest)
        query = select(works.c.key).where(~exists().where(is_same))
        return {key for (key,) in self._where_in(query, works.c.key, keys)}

    def blocks(self, names: Collection[str]) -> dict[str, list[str]]:
        found = defaultdict(list)
        for block, key in self._where_in(select(work_keys), work_keys.c.block, sorted(names)):
            found[block].append(key)
        return dict(found)

    def relations(self, keys: Collection[str], *kinds: str) -> list[WorkRelation]:
        """Of these kinds, or else of all."""
        query = select(relations).where(relations.c.kind.in_(kinds) if kinds else true())
        return [WorkRelation(*row) for row in self._where_in(query, relations.c.key, keys)]

    def rivals(self, keys: Collection[str]) -> list[WorkRelation]:
        """Where else the references lead that lead to these records."""
        citing, cited = relations.c, relations.alias().c
        is_same_reference = (citing.key == cited.other) & (citing.position == cited.position)
        query = select(relations).where(is_same_reference, citing.other != cited.key)
        query = query.where(citing.kind == CITES, cited.kind == CITED_BY)
        return [WorkRelation(*row) for row in self._where_in(query, cited.key, keys)]

    def has_relations(self) -> bool:
        return self._execute(select(relations.c.key).limit(1)).first() is not None

    def remove(self, keys: Collection[str]) -> None:
        for column in (works.c.key, work_keys.c.key, relations.c.key, relations.c.other):
            self._delete(column, keys)

    def add(
        self,
        indexed: Mapping[str, Indexed],
        blocks: Iterable[tuple[str, str]],
        related: Iterable[WorkRelation],
    ) -> None:
        self._copy(works, [(key, *astuple(each)) for key, each in indexed.items()])
        # In the order of its key, each page of a table is visited once.
        self._copy(work_keys, sorted(blocks))
        self._copy(relations, sorted(map(astuple, related)))

    def clear(self) -> None:
        for table in (works, work_keys, relations):
            self._execute(delete(table))
