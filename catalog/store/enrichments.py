"""What each step of enrichment added to each record, and which records it has still to see."""

import json
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import msgspec
from sqlalchemy import Exists, exists, or_, select, update

from catalog.additions import Additions
from catalog.record import Record
from catalog.store.backend import Section
from catalog.store.tables import enrichments, items, originals, sources

_RECORD = msgspec.json.Decoder(Record)
_ADDITIONS = msgspec.json.Decoder(Additions)


@dataclass(frozen=True, slots=True)
class Enrichment:
    """One step's work on one record.

    `edition` names the rules and indexes that it used, and is empty when it must be done again.
    `oldest` is when the oldest answer that it rests on was fetched.
    """

    record_digest: bytes
    edition: str
    oldest: int | None
    additions: Additions


@dataclass(frozen=True, slots=True)
class Subject:
    """A live record. `serial` and `about` are its item's; with no serial it is not served."""

    key: str
    source_id: int
    source: str
    sets: tuple[str, ...]
    record_digest: bytes
    record: Record
    serial: int | None
    about: bytes


_WITH_ITEM = originals.outerjoin(items, (items.c.key == originals.c.key) & ~items.c.deleted)


class Enrichments(Section):
    def due(
        self, editions: Mapping[str, str], stale_before: int, after: str, limit: int
    ) -> list[str]:
        """The keys after `after` of the live records that any of these steps has to see."""
        undone = [
            ~_is_done(step, edition, stale_before).where(enrichments.c.key > after)
            for step, edition in editions.items()
        ]
        query = (
            select(originals.c.key)
            .where(originals.c.key > after, ~originals.c.deleted, or_(*undone))
            .order_by(originals.c.key)
            .limit(limit)
        )
        return list(self._execute(query).scalars())

    def subjects(self, keys: Collection[str]) -> list[Subject]:
        of_original = (originals.c[name] for name in ("key", "source_id", "sets", "record_digest"))
        query = (
            select(*of_original, originals.c.record, sources.c.name, items.c.serial, items.c.about)
            .select_from(_WITH_ITEM.join(sources, sources.c.id == originals.c.source_id))
            .where(~originals.c.deleted)
            .order_by(originals.c.key)
        )
        return [
            Subject(
                row.key,
                row.source_id,
                row.name,
                tuple(json.loads(row.sets)),
                row.record_digest,
                _RECORD.decode(row.record),
                row.serial,
                row.about or b"",
            )
            for some in self._in_chunks(keys)
            for row in self._execute(query.where(originals.c.key.in_(some)))
        ]

    def unchanged(self, subjects: Sequence[Subject]) -> set[str]:
        """The keys of those that nothing has harvested, deleted or served anew since."""
        query = (
            select(originals.c.key, originals.c.record_digest, items.c.serial)
            .select_from(_WITH_ITEM)
            .where(originals.c.key.in_([each.key for each in subjects]), ~originals.c.deleted)
        )
        found = {tuple(row) for row in self._execute(query)}
        return {
            each.key for each in subjects if (each.key, each.record_digest, each.serial) in found
        }

    def of(self, keys: Collection[str]) -> dict[str, dict[str, Enrichment]]:
        """By key and then by step. A key with none is left out."""
        found: dict[str, dict[str, Enrichment]] = defaultdict(dict)
        if keys:
            query = select(enrichments).where(enrichments.c.key.in_(keys))
            for row in self._execute(query.order_by(enrichments.c.step)):
                found[row.key][row.step] = Enrichment(
                    row.record_digest, row.edition, row.oldest, _ADDITIONS.decode(row.additions)
                )
        return dict(found)

    def additions(self, keys: Collection[str]) -> dict[str, list[Additions]]:
        return {
            key: [each.additions for each in steps.values()] for key, steps in self.of(keys).items()
        }

    def put(self, step: str, done: Mapping[str, Enrichment]) -> None:
        rows = [
            {
                "key": key,
                "step": step,
                "record_digest": each.record_digest,
                "edition": each.edition,
                "oldest": each.oldest,
                "additions": msgspec.json.encode(each.additions),
            }
            for key, each in done.items()
        ]
        self._upsert(enrichments, rows)

    def expire(self, step: str, keys: Collection[str]) -> None:
        """Makes the step due again. What it added stays until then."""
        statement = update(enrichments).where(enrichments.c.step == step).values(edition="")
        for some in self._in_chunks(keys):
            self._execute(statement.where(enrichments.c.key.in_(some)))

    def expire_source(self, step: str, source_id: int) -> None:
        keys = select(originals.c.key).where(originals.c.source_id == source_id)
        statement = update(enrichments).where(enrichments.c.step == step).values(edition="")
        self._execute(statement.where(enrichments.c.key.in_(keys)))


def _is_done(step: str, edition: str, stale_before: int) -> Exists:
    return exists().where(
        enrichments.c.key == originals.c.key,
        enrichments.c.step == step,
        enrichments.c.edition == edition,
        enrichments.c.record_digest == originals.c.record_digest,
        enrichments.c.oldest.is_(None) | (enrichments.c.oldest >= stale_before),
    )
