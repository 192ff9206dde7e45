"""Questions to Wikidata, answered from the store where they can be. None means "no such item"."""

from collections.abc import Collection

from msgspec.msgpack import Decoder

from catalog.store.shelves import Kept, Shelf
from enrichment.online import Online
from enrichment.wikidata.entity import Entity
from enrichment.wikidata.service import QueryService

PEOPLE: Shelf[Entity | None] = Shelf("wikidata-people", Decoder(Entity | None))
_ORGANISATIONS: Shelf[Entity | None] = Shelf("wikidata-organisations", Decoder(Entity | None))
_IDS = Decoder(tuple[str, ...])


def people(online: Online, ids: Collection[str]) -> dict[str, Kept[Entity | None]]:
    def fetch(service: QueryService, wanted: list[str]) -> dict[str, Entity | None]:
        return {**dict.fromkeys(wanted), **service.people(wanted)}

    return online.cached(PEOPLE, ids, fetch)


def organisations(online: Online, ids: Collection[str]) -> dict[str, Kept[Entity | None]]:
    def fetch(service: QueryService, wanted: list[str]) -> dict[str, Entity | None]:
        return {**dict.fromkeys(wanted), **service.organisations(wanted)}

    return online.cached(_ORGANISATIONS, ids, fetch)


def items_with(
    online: Online, identifier: str, values: Collection[str]
) -> dict[str, Kept[tuple[str, ...]]]:
    """The items that have each value of an identifier's property."""

    def fetch(service: QueryService, wanted: list[str]) -> dict[str, tuple[str, ...]]:
        holders = service.holders(identifier, wanted)
        return {value: tuple(sorted(holders.get(value, ()))) for value in wanted}

    return online.cached(Shelf(f"wikidata-{identifier}", _IDS), values, fetch)
