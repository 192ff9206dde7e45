"""The organisations and the forms of their names, arranged for look-up and for storage."""

import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from hashlib import blake2b

import msgspec

from catalog.errors import LdmlError
from catalog.vocabulary import data_file
from enrichment.authorities.ror.organisation import Address, NameKind, Organisation
from enrichment.steps.affiliations.matching.names import Form, Kind, forms_of
from enrichment.steps.affiliations.matching.spelling import generic_keys
from enrichment.steps.affiliations.matching.words import keys_of
from enrichment.steps.affiliations.places import city_key

_REVISION = 4
_VOCABULARIES = [data_file(__package__, file) for file in ("synonyms.toml", "vocabulary.toml")]
INDEX_VERSION = zlib.crc32(msgspec.json.encode([_REVISION, _VOCABULARIES])) >> 1
"""Follows the vocabularies by itself. Raise the revision when the code that makes keys changes."""

# A word is common if it is in names from this many countries, and none has most of them.
_COMMON_IN_COUNTRIES = 12
_LARGEST_SHARE = 0.7
_MANY_BRANCHES = 10
_LONGEST_SUCCESSION = 5


class UnreadableIndexError(LdmlError):
    def __init__(self) -> None:
        super().__init__(
            "The index of organisations is damaged or of another version. Load the ROR dump again."
        )


class Body(msgspec.Struct, array_like=True, gc=False):
    """What the matcher keeps of an organisation. `keys` are those of all its names."""

    id: str
    label: str
    about: str
    keys: str
    cities: tuple[str, ...]
    regions: tuple[str, ...]
    countries: tuple[str, ...]
    types: tuple[str, ...]
    status: str
    parents: tuple[str, ...]
    children: tuple[str, ...]
    related: tuple[str, ...]
    successors: tuple[str, ...]
    in_table: bool = False
    is_dedicated: bool = False

    @property
    def teaches(self) -> bool:
        """The table gives no types, so a name may have to tell."""
        return "education" in self.types if self.types else "university" in self.keys.split()

    @property
    def is_a_system(self) -> bool:
        return self.label.endswith(" System") and self.teaches

    @property
    def is_large(self) -> bool:
        """An academy or an agency that is at home in many cities."""
        return len(self.children) >= _MANY_BRANCHES and not self.teaches


class Name(msgspec.Struct, array_like=True, gc=False):
    """`previous` is the position of the last name before it with the same words, or -1."""

    keys: str
    id: str
    kind: Kind
    spelling: int
    in_table: bool
    previous: int


class Index(msgspec.Struct):
    """`latest` leads from a signature to a name, and `postings` from a key to its names.

    `cities` and `regions` give the countries of each place. `common` keys tell no body apart.
    """

    version: int
    bodies: dict[str, Body] = {}
    names: list[Name] = []
    latest: dict[int, int] = {}
    postings: dict[str, list[int]] = {}
    cities: dict[str, tuple[str, ...]] = {}
    regions: dict[str, tuple[str, ...]] = {}
    common: dict[str, None] = {}

    def add(self, organisation: Organisation, *, in_table: bool = False) -> None:
        forms, keys, is_dedicated = forms_of(organisation)
        body = _body(organisation, keys, in_table=in_table, is_dedicated=is_dedicated)
        known = self.bodies.get(body.id)
        self.bodies[body.id] = _merged(body, known) if known else body
        for places, countries in ((body.cities, self.cities), (body.regions, self.regions)):
            for place in places:
                listed = countries.setdefault(place, ())
                if body.countries and body.countries[0] not in listed:
                    countries[place] = (*listed, body.countries[0])
        for form in forms:
            self._add_name(form, body.id, in_table)

    def named(self, signature: int) -> Iterator[Name]:
        position = self.latest.get(signature, -1)
        while position >= 0:
            name = self.names[position]
            yield name
            position = name.previous

    def body_of(self, name: Name) -> Body:
        """A record that was entered in error gives way to its successor."""
        body = self.bodies[name.id]
        for _ in range(_LONGEST_SUCCESSION):
            if body.status != "withdrawn" or len(body.successors) != 1:
                break
            body = self.bodies.get(body.successors[0], body)
        return body

    def parents(self, body: Body) -> list[Body]:
        return [self.bodies[id_] for id_ in body.parents if id_ in self.bodies]

    def ancestors(self, body: Body) -> set[str]:
        """The ids of its parents and of theirs."""
        return set(body.parents).union(*(parent.parents for parent in self.parents(body)))

    def is_common(self, key: str) -> bool:
        return key in self.common or key in generic_keys()

    def _add_name(self, form: Form, id_: str, in_table: bool) -> None:
        keys = form.keys.split()
        total = sum(map(signature, keys))
        position, previous = len(self.names), self.latest.get(total, -1)
        self.names.append(Name(form.keys, id_, form.kind, form.spelling, in_table, previous))
        self.latest[total] = position
        if form.kind < Kind.DEPARTMENT:
            for key in dict.fromkeys(keys):
                self.postings.setdefault(key, []).append(position)


def build_index(organisations: Iterable[Organisation]) -> bytes:
    """The same organisations in the same order always give the same bytes."""
    index = Index(INDEX_VERSION)
    for organisation in organisations:
        index.add(organisation)
    index.common = dict.fromkeys(sorted(_common_keys(index.bodies.values())))
    return zlib.compress(msgspec.msgpack.encode(index), 1)


def load_index(stored: bytes | None) -> Index:
    if stored is None:
        return Index(INDEX_VERSION)
    try:
        index = msgspec.msgpack.decode(zlib.decompress(stored), type=Index)
    except (zlib.error, msgspec.DecodeError) as error:
        raise UnreadableIndexError from error
    if index.version != INDEX_VERSION:
        raise UnreadableIndexError
    return index


@lru_cache(100_000)
def signature(key: str) -> int:
    """A name's signature is the sum of its keys', and so the same in any word order."""
    return int.from_bytes(blake2b(key.encode(errors="replace"), digest_size=7).digest()) >> 2


@lru_cache(50_000)
def place_keys(place: str) -> tuple[str, ...]:
    """As it is written, and as the gazetteer calls it."""
    return _distinct(_key_of_place(place), _key_of_place(city_key(place)))


@lru_cache(50_000)
def _key_of_place(place: str) -> str:
    return " ".join(keys_of(place))


def _body(
    organisation: Organisation, keys: set[str], *, in_table: bool, is_dedicated: bool
) -> Body:
    names, addresses = organisation.names, organisation.addresses
    recommended = [name for name in names if name.kind is NameKind.RECOMMENDED] or names
    about = _about(addresses[0]) if addresses else ""
    for unit in organisation.departments:
        addresses += unit.addresses
    cities, regions, countries = _places(addresses)
    return Body(
        id=organisation.id,
        label=recommended[0].text if recommended else organisation.id,
        about=about,
        keys=" ".join(sorted(keys)),
        cities=cities,
        regions=regions,
        countries=countries,
        types=organisation.types,
        status=organisation.status,
        parents=organisation.parents,
        children=organisation.children,
        related=organisation.related,
        successors=organisation.successors,
        in_table=in_table,
        is_dedicated=is_dedicated,
    )


@lru_cache(5_000)
def _about(address: Address) -> str:
    return ", ".join(_distinct(address.city, address.country or address.country_code))


@lru_cache(5_000)
def _places(addresses: tuple[Address, ...]) -> tuple[tuple[str, ...], ...]:
    """The keys of the cities and of the regions, and the codes of the countries."""
    return (
        _distinct(*(key for place in addresses for key in place_keys(place.city))),
        _distinct(*(_key_of_place(place.region) for place in addresses)),
        _distinct(*(place.country_code for place in addresses)),
    )


def _merged(entry: Body, record: Body) -> Body:
    """The table's entry, with what the registry knows besides."""
    lists = ("cities", "regions", "countries", "types", "parents", "children", "related")
    return msgspec.structs.replace(
        entry,
        about=entry.about or record.about,
        keys=f"{entry.keys} {record.keys}",
        **{name: _distinct(*getattr(entry, name), *getattr(record, name)) for name in lists},
    )


def _common_keys(bodies: Iterable[Body]) -> set[str]:
    countries: defaultdict[str, list[str]] = defaultdict(list)
    for body in bodies:
        # A company has one name in many countries.
        for key in body.keys.split() if "company" not in body.types else ():
            countries[key] += body.countries[:1]
    return {
        key
        for key, codes in countries.items()
        if len(set(codes)) >= _COMMON_IN_COUNTRIES
        and max(Counter(codes).values()) < _LARGEST_SHARE * len(codes)
    }


def _distinct(*values: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, values)))
