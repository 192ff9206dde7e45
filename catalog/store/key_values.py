"""A key-value store for typed values: Wikidata's items, ROR, the state of jobs."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from msgspec.msgpack import Decoder, encode
from sqlalchemy import delete, select

from catalog.store.backend import Section
from catalog.store.tables import key_values

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Namespace(Generic[T]):
    """A name in the store, and the type of what is kept under it."""

    name: str
    decoder: Decoder[T]


@dataclass(frozen=True, slots=True)
class Stored(Generic[T]):
    value: T
    fetched: int


class KeyValues(Section):
    def get(self, namespace: Namespace[T], ids: Collection[str]) -> dict[str, Stored[T]]:
        query = select(key_values.c.id, key_values.c.fetched, key_values.c.content)
        query = query.where(key_values.c.namespace == namespace.name)
        rows = self._where_in(query, key_values.c.id, ids)
        return {name: Stored(namespace.decoder.decode(value), at) for name, at, value in rows}

    def one(self, namespace: Namespace[T]) -> T | None:
        """The value of a namespace that holds only one."""
        kept = self.get(namespace, [""])
        return kept[""].value if kept else None

    def ids(self, namespace: Namespace[T]) -> list[str]:
        query = select(key_values.c.id).where(key_values.c.namespace == namespace.name)
        return sorted(self._execute(query).scalars())

    def put(self, namespace: Namespace[T], values: Mapping[str, T]) -> None:
        rows = [(namespace.name, name, self._now, encode(values[name])) for name in values]
        self._merge(key_values, rows)

    def put_one(self, namespace: Namespace[T], value: T) -> None:
        self.put(namespace, {"": value})

    def refill(self, namespace: Namespace[T], encoded: Mapping[str, bytes]) -> None:
        """Replaces all its values. They are MessagePack already, to save memory."""
        self._execute(delete(key_values).where(key_values.c.namespace == namespace.name))
        self._copy(key_values, [(namespace.name, key, self._now, encoded[key]) for key in encoded])
