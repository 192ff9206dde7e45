"""What each step of enrichment added to each record, and which records it has still to see."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import msgspec
from sqlalchemy import Exists, exists, or_, select, update

from catalog.additions import NO_ADDITIONS, Additions
from catalog.store.backend import Section
from catalog.store.tables import enrichments, records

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


class Enrichments(Section):
    def due(
        self, editions: Mapping[str, str], stale_before: int, after: str, limit: int
    ) -> list[str]:
        """The keys after `after` of the live records that any of these steps has to see."""
        undone = [
            ~_is_done(step, edition, stale_before).where(enrichments.c.key > after)
            for step, edition in editions.items()
        ]
        query = select(records.c.key).where(records.c.key > after, or_(*undone))
        return list(self._execute(query.order_by(records.c.key).limit(limit)).scalars())

    def of(self, keys: Collection[str]) -> dict[str, dict[str, Enrichment]]:
        """By key and then by step. A key with none is left out."""
        found: dict[str, dict[str, Enrichment]] = defaultdict(dict)
        query = select(enrichments).order_by(enrichments.c.step)
        rows = self._where_in(query, enrichments.c.key, keys)
        for key, step, digest, edition, oldest, added in rows:
            found[key][step] = Enrichment(digest, edition, oldest, _ADDITIONS.decode(added))
        return dict(found)

    def additions(self, keys: Collection[str]) -> dict[str, frozenset[bytes]]:
        """As JSON, and without the empty ones. A key with none is left out."""
        query = select(enrichments.c.key, enrichments.c.additions)
        found = defaultdict(set)
        for key, additions in self._where_in(query, enrichments.c.key, keys):
            if additions != NO_ADDITIONS:
                found[key].add(additions)
        return {key: frozenset(each) for key, each in found.items()}

    def put(self, done: Mapping[tuple[str, str], Enrichment]) -> None:
        """By key and step."""
        rows = [
            (*place, e.record_digest, e.edition, e.oldest, msgspec.json.encode(e.additions))
            for place, e in done.items()
        ]
        self._merge(enrichments, rows)

    def expire(self, step: str, keys: Collection[str]) -> None:
        """Makes the step due again. What it added stays until then."""
        statement = update(enrichments).where(enrichments.c.step == step).values(edition="")
        self._execute(statement.where(self._among(enrichments.c.key, keys)))

    def expire_source(self, step: str, source_id: int) -> None:
        keys = select(records.c.key).where(records.c.source_id == source_id)
        statement = update(enrichments).where(enrichments.c.step == step).values(edition="")
        self._execute(statement.where(enrichments.c.key.in_(keys)))


def _is_done(step: str, edition: str, stale_before: int) -> Exists:
    return exists().where(
        enrichments.c.key == records.c.key,
        enrichments.c.step == step,
        enrichments.c.edition == edition,
        enrichments.c.record_digest == records.c.digest,
        enrichments.c.oldest.is_(None) | (enrichments.c.oldest >= stale_before),
    )
