"""Questions to Wikidata, answered from the store where they can be. None means "no such item"."""

from collections.abc import Collection

from msgspec.msgpack import Decoder

from catalog.store.key_values import Namespace, Stored
from enrichment.authorities.wikidata.entity import Entity
from enrichment.authorities.wikidata.service import QueryService
from enrichment.online import Online

PEOPLE: Namespace[Entity | None] = Namespace("wikidata-people", Decoder(Entity | None))
_ORGANISATIONS: Namespace[Entity | None] = Namespace(
    "wikidata-organisations", Decoder(Entity | None)
)
_IDS = Decoder(tuple[str, ...])


def people(online: Online, ids: Collection[str]) -> dict[str, Stored[Entity | None]]:
    def fetch(service: QueryService, wanted: list[str]) -> dict[str, Entity | None]:
        return {**dict.fromkeys(wanted), **service.people(wanted)}

    return online.cached(PEOPLE, ids, fetch)


def organisations(online: Online, ids: Collection[str]) -> dict[str, Stored[Entity | None]]:
    def fetch(service: QueryService, wanted: list[str]) -> dict[str, Entity | None]:
        return {**dict.fromkeys(wanted), **service.organisations(wanted)}

    return online.cached(_ORGANISATIONS, ids, fetch)


def items_with(
    online: Online, identifier: str, values: Collection[str]
) -> dict[str, Stored[tuple[str, ...]]]:
    """The items that have each value of an identifier's property."""

    def fetch(service: QueryService, wanted: list[str]) -> dict[str, tuple[str, ...]]:
        holders = service.holders(identifier, wanted)
        return {value: tuple(sorted(holders.get(value, ()))) for value in wanted}

    return online.cached(Namespace(f"wikidata-{identifier}", _IDS), values, fetch)
