"""Maps one record of ROR's schema 2 to an Organisation. Any value in it may be null or absent."""

import re
from functools import lru_cache
from operator import itemgetter
from typing import Any

import msgspec

from catalog.errors import UnreadableError
from catalog.identifiers import canonical
from catalog.text.characters import clean
from enrichment.authorities.ror.organisation import (
    Address,
    NameKind,
    Organisation,
    OrganisationName,
)

# A name with several types takes the first of these, and names are listed in this order.
_KINDS = {
    "ror_display": NameKind.RECOMMENDED,
    "label": NameKind.OTHER,
    "alias": NameKind.OTHER,
    "acronym": NameKind.SHORT,
}
# Names copied from Wikipedia mark the stress. Over a Latin letter the same marks are spelling.
_STRESS = re.compile("(?<=[\u0400-\u04ff])[\u0300\u0301]+")


class _Name(msgspec.Struct):
    value: str | None = None
    lang: str | None = None
    types: list[str | None] | None = None


class _Place(msgspec.Struct, frozen=True):
    name: str | None = None
    country_subdivision_name: str | None = None
    country_name: str | None = None
    country_code: str | None = None


class _Location(msgspec.Struct):
    geonames_details: _Place | None = None


class _ExternalId(msgspec.Struct):
    type: str | None = None
    all: list[str | None] | None = None
    preferred: str | None = None


class _Link(msgspec.Struct):
    type: str | None = None
    value: str | None = None


class _Relationship(msgspec.Struct):
    type: str | None = None
    id: str | None = None


class _Record(msgspec.Struct):
    id: str | None = None
    names: list[_Name | None] | None = None
    locations: list[_Location | None] | None = None
    external_ids: list[_ExternalId | None] | None = None
    links: list[_Link | None] | None = None
    relationships: list[_Relationship | None] | None = None
    status: str | None = None
    types: list[str | None] | None = None


def organisation_of(data: Any) -> Organisation:
    """Raises UnreadableError if the record has no id, no name or another shape."""
    try:
        record = msgspec.convert(data, _Record)
    except msgspec.ValidationError as error:
        raise UnreadableError(f"it does not follow the schema ({error})") from error
    except UnicodeEncodeError as error:
        raise UnreadableError("one of its keys is not Unicode") from error
    if not (ror := _ror(record.id)):
        raise UnreadableError("it has no valid ROR id")
    if not (names := _names(record)):
        raise UnreadableError(f"{ror} has no name")
    return Organisation(
        id=ror,
        origin="ror",
        names=names,
        addresses=_addresses(record),
        wikidata=_wikidata(record),
        website=_website(record),
        status=_text(record.status).lower() or "active",
        types=tuple(clean(kind).lower() for kind in record.types or () if kind),
        parents=_relatives(record, "parent"),
        children=_relatives(record, "child"),
        related=_relatives(record, "related"),
        successors=_relatives(record, "successor"),
    )


def _names(record: _Record) -> tuple[OrganisationName, ...]:
    ranked = [(*_rank(*name.types or ()), name) for name in record.names or () if name]
    ranked.sort(key=itemgetter(0))
    names = [
        OrganisationName(text, kind, _text(name.lang))
        for _, kind, name in ranked
        if (text := _unstressed(_text(name.value)))
    ]
    return tuple(dict.fromkeys(names))


@lru_cache(100)
def _rank(*types: str | None) -> tuple[int, NameKind]:
    first = next((kind for kind in _KINDS if kind in types), "alias")
    return [*_KINDS].index(first), _KINDS[first]


def _unstressed(text: str) -> str:
    return text if text.isascii() else clean(_STRESS.sub("", text))


def _addresses(record: _Record) -> tuple[Address, ...]:
    places = [location.geonames_details for location in record.locations or () if location]
    return tuple({_address(place): None for place in places if place and place != _Place()})


@lru_cache(2_000)
def _address(place: _Place) -> Address:
    return Address(
        lang="en",
        city=_text(place.name),
        region=_text(place.country_subdivision_name),
        country=_text(place.country_name),
        country_code=_text(place.country_code).upper(),
    )


def _wikidata(record: _Record) -> str:
    """The preferred item or the only one. Of several, any may be a campus or a predecessor."""
    entries = [entry for entry in record.external_ids or () if entry and entry.type == "wikidata"]
    items = {_bare("wikidata", entry.preferred) for entry in entries} - {""}
    if not items:
        items = {_bare("wikidata", item) for entry in entries for item in entry.all or ()} - {""}
    return items.pop() if len(items) == 1 else ""


def _website(record: _Record) -> str:
    sites = (link.value for link in record.links or () if link and link.type == "website")
    return _text(next(filter(None, sites), ""))


def _relatives(record: _Record, kind: str) -> tuple[str, ...]:
    if not record.relationships:
        return ()
    ids = [each.id for each in record.relationships if each and each.type == kind]
    return tuple(dict.fromkeys(filter(None, map(_ror, ids))))


def _ror(value: str | None) -> str:
    """Reading an address is slow, and nearly every id has the same one."""
    return _bare("ror", value and value.removeprefix("https://ror.org/"))


def _bare(scheme: str, value: str | None) -> str:
    identifier = canonical(scheme, value) if value else None
    return identifier.value if identifier else ""


def _text(value: str | None) -> str:
    return clean(value or "")
