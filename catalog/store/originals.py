"""The last readable original of each record."""

import json
import zlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import msgspec
from sqlalchemy import Label, Row, RowMapping, exists, func, select, true, update
from zstandard import FRAME_HEADER

from catalog.compressed import zstd
from catalog.item import unpack_record
from catalog.original import Original
from catalog.record import Record
from catalog.store.backend import Section
from catalog.store.tables import originals, record_counts, records, sightings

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
    record_digest: bytes | None


def header_of(source_id: int, original: Original) -> tuple[object, ...]:
    """The first columns of an original, whether it is held or set aside."""
    header = original.identifier, original.prefix, original.datestamp, json.dumps(original.sets)
    return source_id, *header, original.deleted, original.base_url, original.harvested


def packed(original: Original) -> bytes:
    return original.content and zstd.compress(original.content)


def original_from(row: RowMapping) -> Original:
    # Release 0.1.0 compressed them with zlib.
    unpack = zstd.decompress if row["content"].startswith(FRAME_HEADER) else zlib.decompress
    return Original(
        identifier=row["identifier"],
        content=row["content"] and unpack(row["content"]),
        prefix=row["prefix"],
        datestamp=row["datestamp"],
        sets=tuple(json.loads(row["sets"])),
        deleted=row["deleted"],
        base_url=row["base_url"],
        harvested=row["harvested"],
    )


def _holding(row: RowMapping) -> Holding:
    record = unpack_record(row["its_record"]) if row["its_record"] else None
    return Holding(row["key"], original_from(row), record)


def _known(row: Row[*tuple[Any, ...]]) -> Known:
    return Known(row[0], row[1], row[2], row[3], _SETS.decode(row[4]), *row[5:])


def _of_record(name: str) -> Label[bytes]:
    return select(records.c[name]).where(records.c.key == originals.c.key).label(f"its_{name}")


_KNOWN = select(*(originals.c[name] for name in Known.__slots__[:-1]), _of_record("digest"))
_HOLDINGS = select(originals, _of_record("record"))


class Originals(Section):
    def known(self, source_id: int, identifiers: Collection[str]) -> dict[str, Known]:
        query = _KNOWN.where(originals.c.source_id == source_id)
        rows = self._where_in(query, originals.c.identifier, identifiers)
        return {row.identifier: _known(row) for row in rows}

    def taken(self, keys: Collection[str]) -> set[str]:
        return {key for (key,) in self._where_in(select(originals.c.key), originals.c.key, keys)}

    def sets(self, keys: Collection[str]) -> dict[str, tuple[str, ...]]:
        rows = self._where_in(select(originals.c.key, originals.c.sets), originals.c.key, keys)
        return {key: _SETS.decode(sets) for key, sets in rows}

    def of(self, keys: Collection[str]) -> dict[str, Original]:
        rows = self._where_in(select(originals), originals.c.key, keys)
        return {row.key: original_from(row._mapping) for row in rows}

    def find(self, key: str) -> Holding | None:
        row = self._execute(_HOLDINGS.where(originals.c.key == key)).mappings().first()
        return _holding(row) if row else None

    def batch(self, source_id: int, after: str, limit: int) -> list[Holding]:
        """The holdings whose identifiers follow `after`."""
        query = (
            _HOLDINGS.where(originals.c.source_id == source_id, originals.c.identifier > after)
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

    def count(self, source_id: int) -> tuple[int, int]:
        """How many holdings are live, and how many deleted."""
        counts, held = record_counts.c, originals.c
        live = select(func.sum(counts.records)).where(counts.source_id == source_id)
        deleted = self._count_rows(held.source_id == source_id, held.deleted == true())
        return self._execute(live).scalar() or 0, deleted

    def put(self, source_id: int, given: Mapping[str, Original]) -> None:
        self._delete(originals.c.key, given)
        rows = [(*header_of(source_id, o), key, o.digest, packed(o)) for key, o in given.items()]
        self._copy(originals, rows)

    def mark_deleted(self, keys: Collection[str]) -> None:
        if keys:
            is_gone = self._among(originals.c.key, keys)
            self._execute(update(originals).where(is_gone).values(deleted=True))
