"""Vanished records that stay served until the operator confirms that they are gone."""

from msgspec.msgpack import Decoder

from catalog.store import Transaction
from catalog.store.key_values import Namespace, Stored
from catalog.store.sources import StoredSource
from harvester.progress import Progress

_HELD = Namespace("held-deletions", Decoder(list[str]))


def hold(transaction: Transaction, source: StoredSource, identifiers: list[str]) -> None:
    """The list is in force while the source's progress counts any record as held."""
    transaction.key_values.put(_HELD, {source.name: identifiers})


def held(transaction: Transaction, source: StoredSource) -> Stored[list[str]]:
    """The source's identifiers of them, and since when they are held."""
    names = [source.name] if Progress.from_json(source.progress).held else []
    return transaction.key_values.get(_HELD, names).get(source.name, Stored([], 0))


def titles(
    transaction: Transaction, source: StoredSource, offset: int, limit: int
) -> list[tuple[str, str]]:
    """The key and the title of each."""
    identifiers = held(transaction, source).value[offset : offset + limit] if limit else []
    keys = [each.key for each in transaction.originals.known(source.id, identifiers).values()]
    return [(each.key, each.record.title) for each in transaction.records.subjects(keys)]
