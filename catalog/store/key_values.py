"""What the library knows from outside its sources: items, organisations, cached answers."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

import msgspec
from sqlalchemy import delete, insert, select

from catalog.store.backend import Section
from catalog.store.tables import shelves

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Namespace(Generic[T]):
    """A name in the store, and the type of what is kept under it."""

    name: str
    decoder: msgspec.msgpack.Decoder[T]


@dataclass(frozen=True, slots=True)
class Stored(Generic[T]):
    value: T
    fetched: int


class KeyValues(Section):
    def get(self, shelf: Namespace[T], ids: Collection[str]) -> dict[str, Stored[T]]:
        query = select(shelves.c.id, shelves.c.fetched, shelves.c.content)
        query = query.where(shelves.c.shelf == shelf.name)
        return {
            name: Stored(shelf.decoder.decode(content), fetched)
            for some in self._in_chunks(ids)
            for name, fetched, content in self._execute(query.where(shelves.c.id.in_(some)))
        }

    def has(self, shelf: Namespace[T], name: str) -> bool:
        query = select(shelves.c.id).where(shelves.c.shelf == shelf.name, shelves.c.id == name)
        return self._execute(query).first() is not None

    def one(self, shelf: Namespace[T]) -> T | None:
        """The value of a shelf that holds only one."""
        kept = self.get(shelf, [""])
        return kept[""].value if kept else None

    def ids(self, shelf: Namespace[T]) -> list[str]:
        query = select(shelves.c.id).where(shelves.c.shelf == shelf.name)
        return sorted(self._execute(query).scalars())

    def put(self, shelf: Namespace[T], values: Mapping[str, T]) -> None:
        rows = [self._row(shelf, name, msgspec.msgpack.encode(values[name])) for name in values]
        self._upsert(shelves, rows)

    def put_one(self, shelf: Namespace[T], value: T) -> None:
        self.put(shelf, {"": value})

    def refill(self, shelf: Namespace[T], encoded: Mapping[str, bytes]) -> None:
        """Replaces all that is on the shelf. The values are MessagePack already, to save memory."""
        self._execute(delete(shelves).where(shelves.c.shelf == shelf.name))
        for some in self._in_chunks(encoded):
            self._execute(insert(shelves), [self._row(shelf, name, encoded[name]) for name in some])

    def _row(self, shelf: Namespace[T], name: str, content: bytes) -> dict[str, object]:
        return {"shelf": shelf.name, "id": name, "fetched": self._now, "content": content}
