"""The index of works: each record's profile, its blocking keys, and its ties to other records."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import NamedTuple

from sqlalchemy import delete, exists, func, insert, select

from catalog.store.backend import Section
from catalog.store.tables import originals, records, sources, ties, work_keys, works


@dataclass(frozen=True, slots=True)
class Indexed:
    """`profile` is MessagePack that the enrichment owns."""

    source_id: int
    published: bool
    record_digest: bytes
    profile: bytes


class Tied(NamedTuple):
    """`position` is that of the reference, in a citation. Every tie is stored from both ends."""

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
        query = select(works.c.key, *(works.c[name] for name in Indexed.__slots__))
        return {
            key: Indexed(*rest)
            for some in self._in_chunks(keys)
            for key, *rest in self._execute(query.where(works.c.key.in_(some)))
        }

    def blocks(self, names: Collection[str]) -> dict[str, list[str]]:
        found = defaultdict(list)
        query = select(work_keys.c.block, work_keys.c.key)
        for some in self._in_chunks(names):
            for block, key in self._execute(query.where(work_keys.c.block.in_(some))):
                found[block].append(key)
        return dict(found)

    def ties(self, keys: Collection[str]) -> list[Tied]:
        query = select(*(ties.c[name] for name in Tied._fields))
        return sorted(
            Tied._make(row)
            for some in self._in_chunks(keys)
            for row in self._execute(query.where(ties.c.key.in_(some)))
        )

    def has_ties(self) -> bool:
        return self._execute(select(ties.c.key).limit(1)).first() is not None

    def remove(self, keys: Collection[str]) -> None:
        for some in self._in_chunks(keys):
            for column in (works.c.key, work_keys.c.key, ties.c.key, ties.c.other):
                self._execute(delete(column.table).where(column.in_(some)))

    def add(
        self,
        indexed: Mapping[str, Indexed],
        blocks: Sequence[tuple[str, str]],
        tied: Collection[Tied],
    ) -> None:
        rows = (
            (works, [{"key": key, **asdict(each)} for key, each in indexed.items()]),
            (work_keys, [{"block": block, "key": key} for block, key in blocks]),
            (ties, [each._asdict() for each in tied]),
        )
        for table, values in rows:
            if values:
                self._execute(insert(table), values)

    def clear(self) -> None:
        for table in (works, work_keys, ties):
            self._execute(delete(table))
