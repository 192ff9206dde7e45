"""The local copy of ROR, and the index that the matcher reads."""

from collections.abc import Iterable, Iterator

from msgspec import msgpack

from catalog.original import digest_of
from catalog.store import Store
from catalog.store.key_values import Namespace
from enrichment.authorities.ror.organisation import Organisation
from enrichment.state import REGISTRY, Registry
from enrichment.steps.affiliations.matching.index import INDEX_VERSION, build_index

_AT_ONCE = 5000
ORGANISATIONS = Namespace("ror-organisations", msgpack.Decoder(Organisation))
_INDEX = Namespace("ror-index", msgpack.Decoder(bytes))


def load(store: Store, organisations: Iterable[Organisation]) -> Registry:
    """Replaces the copy, all at once and only after the last organisation has been read."""
    encoded: dict[str, bytes] = {}

    def keeping() -> Iterator[Organisation]:
        for each in organisations:
            if each.id not in encoded:
                encoded[each.id] = msgpack.encode(each)
                yield each

    index = build_index(keeping())
    digest = digest_of(*encoded.values())
    with store.writing() as transaction:
        registry = Registry(len(encoded), transaction.now, digest, INDEX_VERSION)
        transaction.key_values.refill(ORGANISATIONS, encoded)
        transaction.key_values.put_one(_INDEX, index)
        transaction.key_values.put_one(REGISTRY, registry)
    return registry


def current(store: Store) -> Registry | None:
    with store.reading() as transaction:
        return transaction.key_values.one(REGISTRY)


def index_of(store: Store) -> bytes | None:
    """An index that another version of the matcher wrote is built again from the copy."""
    registry = current(store)
    if registry and registry.index_version != INDEX_VERSION:
        load(store, _stored(store))
    with store.reading() as transaction:
        return transaction.key_values.one(_INDEX)


def _stored(store: Store) -> Iterator[Organisation]:
    with store.reading() as transaction:
        ids = transaction.key_values.ids(ORGANISATIONS)
        for start in range(0, len(ids), _AT_ONCE):
            kept = transaction.key_values.get(ORGANISATIONS, ids[start : start + _AT_ONCE])
            yield from (kept[each].value for each in sorted(kept))
