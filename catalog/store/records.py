"""The Record of each live original. The publisher writes them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from msgspec.structs import astuple
from sqlalchemy import select

from catalog.item import PackedRecord, unpack_record
from catalog.record import Record
from catalog.store.backend import Section
from catalog.store.tables import records


@dataclass(frozen=True, slots=True)
class Subject:
    """A live record as it was read and corrected, with no additions."""

    key: str
    source_id: int
    record_digest: bytes
    record: Record


class Records(Section):
    def subjects(self, keys: Collection[str]) -> list[Subject]:
        """In the order of their keys."""
        query = select(records.c.key, records.c.source_id, records.c.digest, records.c.record)
        rows = self._where_in(query.order_by(records.c.key), records.c.key, keys)
        return [Subject(key, source, digest, unpack_record(r)) for key, source, digest, r in rows]

    def packed(self, keys: Collection[str]) -> dict[str, PackedRecord]:
        query = select(records.c.key, records.c.digest, records.c.record, records.c.enriched)
        return {key: PackedRecord(*row) for key, *row in self._where_in(query, records.c.key, keys)}

    def sample(self, source_id: int, size: int) -> list[str]:
        """The keys of records that are drawn evenly, and always alike."""
        query = select(records.c.key).where(records.c.source_id == source_id)
        return list(self._execute(query.order_by(records.c.digest).limit(size)).scalars())

    def put(self, source_id: int, given: Mapping[str, PackedRecord]) -> None:
        held = self.packed(given)
        fresh = {key: each for key, each in given.items() if held.get(key) != each}
        self.remove(fresh.keys() & held.keys())
        self._copy(records, [(key, source_id, *astuple(each)) for key, each in fresh.items()])

    def remove(self, keys: Collection[str]) -> None:
        self._delete(records.c.key, keys)
