"""The last readable original of each record, and the Record read from it."""

import json
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import msgspec
from sqlalchemy import Row, RowMapping, delete, exists, func, select, true, update

from catalog.original import Original, Packed, decompressed
from catalog.record import Record
from catalog.store.backend import Section
from catalog.store.tables import card_counts, originals, sightings

_DECODER = msgspec.json.Decoder(Record)
_SETS = msgspec.json.Decoder(tuple[str, ...])


@dataclass(frozen=True, slots=True)
class Holding:
    """An original under its key, `source/id`. A deleted one keeps its last bytes but no Record."""

    key: str
    original: Original
    record: Record | None


@dataclass(frozen=True, slots=True)
class Known:
    """Enough of a holding to tell whether an arriving original changes it."""

    identifier: str
    key: str
    prefix: str
    datestamp: str
    sets: tuple[str, ...]
    deleted: bool
    digest: bytes
    record_digest: bytes


def original_columns(source_id: int, original: Original) -> dict[str, Any]:
    """Its content is compressed already."""
    return {
        "source_id": source_id,
        "identifier": original.identifier,
        "prefix": original.prefix,
        "datestamp": original.datestamp,
        "sets": json.dumps(original.sets),
        "deleted": original.deleted,
        "base_url": original.base_url,
        "harvested": original.harvested,
        "content": original.content,
    }


def original_from(row: RowMapping) -> Original:
    return Original(
        identifier=row["identifier"],
        content=decompressed(row["content"]),
        prefix=row["prefix"],
        datestamp=row["datestamp"],
        sets=tuple(json.loads(row["sets"])),
        deleted=row["deleted"],
        base_url=row["base_url"],
        harvested=row["harvested"],
    )


def _row(source_id: int, packed: Packed) -> tuple[object, ...]:
    *header, content = original_columns(source_id, packed.original).values()
    return *header, packed.key, packed.digest, packed.record_digest, packed.record, content


def _holding(row: RowMapping) -> Holding:
    record = _DECODER.decode(row["record"]) if row["record"] else None
    return Holding(row["key"], original_from(row), record)


def _known(row: Row[*tuple[Any, ...]]) -> Known:
    return Known(row[0], row[1], row[2], row[3], _SETS.decode(row[4]), *row[5:])


_KNOWN = select(*(originals.c[name] for name in Known.__slots__))


class Originals(Section):
    def known(self, source_id: int, identifiers: Collection[str]) -> dict[str, Known]:
        query = _KNOWN.where(originals.c.source_id == source_id)
        return {
            row.identifier: _known(row)
            for some in self._in_chunks(identifiers)
            for row in self._execute(query.where(originals.c.identifier.in_(some)))
        }

    def taken(self, keys: Collection[str]) -> set[str]:
        query = select(originals.c.key)
        chunks = (query.where(originals.c.key.in_(some)) for some in self._in_chunks(keys))
        return {key for each in chunks for key in self._execute(each).scalars()}

    def find(self, key: str) -> Holding | None:
        row = self._execute(select(originals).where(originals.c.key == key)).mappings().first()
        return _holding(row) if row else None

    def batch(self, source_id: int, after: str, limit: int) -> list[Holding]:
        """The holdings whose identifiers follow `after`."""
        query = (
            select(originals)
            .where(originals.c.source_id == source_id, originals.c.identifier > after)
            .order_by(originals.c.identifier)
            .limit(limit)
        )
        return [_holding(row) for row in self._execute(query).mappings()]

    def unsighted(self, source_id: int, after: str, limit: int) -> list[Known]:
        """The live holdings after `after` that no open reading of the source has met."""
        # With `after` repeated here, SQLite would scan the sightings from it for every holding.
        sighted = exists().where(
            sightings.c.source_id == source_id, sightings.c.identifier == originals.c.identifier
        )
        query = (
            _KNOWN.where(originals.c.source_id == source_id, originals.c.identifier > after)
            .where(~originals.c.deleted, ~sighted)
            .order_by(originals.c.identifier)
            .limit(limit)
        )
        return list(map(_known, self._execute(query)))

    def sample(self, source_id: int, size: int) -> list[str]:
        """The keys of live records, drawn evenly and always alike."""
        query = select(originals.c.key).where(originals.c.source_id == source_id)
        query = query.where(~originals.c.deleted).order_by(originals.c.record_digest)
        return list(self._execute(query.limit(size)).scalars())

    def count(self, source_id: int) -> tuple[int, int]:
        """How many holdings are live, and how many deleted. Each live one has a card."""
        live = select(func.sum(card_counts.c.records)).where(card_counts.c.source_id == source_id)
        deleted = select(func.count()).where(
            originals.c.source_id == source_id, originals.c.deleted == true()
        )
        return self._execute(live).scalar() or 0, self._execute(deleted).scalar_one()

    def put(self, source_id: int, packed: Sequence[Packed]) -> None:
        for some in self._in_chunks(each.key for each in packed):
            self._execute(delete(originals).where(originals.c.key.in_(some)))
        self._copy(originals, [_row(source_id, each) for each in packed])

    def mark_deleted(self, keys: Collection[str]) -> None:
        if keys:
            statement = update(originals).where(originals.c.key.in_(keys))
            self._execute(statement.values(deleted=True, record=None))
