"""The text of every query: plain SPARQL 1.1, for Blazegraph, QLever and Oxigraph alike.

A query is a UNION, so its rows add up and never multiply, and the name of a row's variable tells
what it holds. A branch of several patterns repeats the VALUES: Oxigraph would otherwise evaluate
it over the whole graph. Each language has its own branch, the form that QLever has an index for.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from catalog.errors import RemoteError

ENTITY = "http://www.wikidata.org/entity/"
PREFIXES = {
    "wd": ENTITY,
    "wdt": "http://www.wikidata.org/prop/direct/",
    "p": "http://www.wikidata.org/prop/",
    "ps": "http://www.wikidata.org/prop/statement/",
    "psv": "http://www.wikidata.org/prop/statement/value/",
    "pq": "http://www.wikidata.org/prop/qualifier/",
    "pqv": "http://www.wikidata.org/prop/qualifier/value/",
    "wikibase": "http://wikiba.se/ontology#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "schema": "http://schema.org/",
    "owl": "http://www.w3.org/2002/07/owl#",
}
ITEM_ID = re.compile(r"Q[1-9][0-9]{0,17}")
_PROPERTY_ID = re.compile(r"P[1-9][0-9]{0,17}")

VALUE_LANGUAGES = ("ru", "en", "fr", "de", "mul")
NAME_LANGUAGES = (*VALUE_LANGUAGES, "uk")
_DESCRIPTION_LANGUAGES = ("en", "ru")
_WIKIPEDIAS = "^https://(ru|en|fr|de)[.]wikipedia[.]org/"
ADDRESS = ("P6375", "P281")


class Profile(NamedTuple):
    """The properties read for one kind of item.

    `plain` give their best values; `dates` also their precision; `periods` every value that is not
    deprecated, with its years; `seats` also the address among their qualifiers.
    """

    name: str
    plain: tuple[str, ...]
    dates: tuple[str, ...] = ()
    periods: tuple[str, ...] = ()
    seats: tuple[str, ...] = ()


PERSON = Profile(
    "person",
    plain=(
        *("P734", "P735", "P5056", "P1559", "P1477"),  # family, given, patronymic, native, birth
        *("P106", "P512", "P101", "P800", "P27"),  # occupation, degree, field, work, citizenship
        *("P4252", "P1556", "P648", "P496", "P4955"),  # Math-Net, zbMATH, Open Library, ORCID, MR
    ),
    dates=("P569", "P570", "P1317"),  # birth, death, floruit
    periods=("P108", "P69", "P463"),  # employer, school, membership
)
ORGANISATION = Profile(
    "organisation",
    plain=(
        *("P1705", "P1813", "P1365"),  # native name, short name, predecessor
        *("P17", "P131", *ADDRESS),  # country, territory, street, postcode
        *("P856", "P6782"),  # website, ROR
    ),
    periods=("P1448",),  # official name
    seats=("P159",),  # headquarters
)

_DATE_DETAILS = """OPTIONAL {{ ?statement psv:{0} ?node .
  ?node wikibase:timePrecision ?precision ; wikibase:timeCalendarModel ?calendar }}"""
_PERIOD_DETAILS = """OPTIONAL { ?statement pq:P580 ?start } OPTIONAL { ?statement pq:P582 ?end }
  OPTIONAL { ?statement pqv:P580 ?from . ?from wikibase:timePrecision ?startPrecision }
  OPTIONAL { ?statement pqv:P582 ?to . ?to wikibase:timePrecision ?endPrecision }"""
_SEAT_DETAILS = """OPTIONAL { ?statement pq:P582 ?end }
  OPTIONAL { ?statement pq:P6375 ?P6375 } OPTIONAL { ?statement pq:P281 ?P281 }"""


def check_item(id: str) -> None:
    if not ITEM_ID.fullmatch(id):
        raise RemoteError(f"{id[:50]!r} is not the id of a Wikidata item")


def check_property(id: str) -> None:
    if not _PROPERTY_ID.fullmatch(id):
        raise RemoteError(f"{id[:50]!r} is not the id of a Wikidata property")


def subclasses(occupation: str) -> str:
    return _select("DISTINCT ?item", f"?item wdt:P279+ {_item(occupation)}")


def members(occupation: str, after: str, size: int) -> str:
    pattern = f"?item wdt:P106 {_item(occupation)} ; wdt:P31 wd:Q5 ."
    if after:
        check_item(after)
        pattern += f' FILTER(STR(?item) > "{ENTITY}{after}")'
    return f"{_select('DISTINCT ?item', pattern)} ORDER BY STR(?item) LIMIT {size}"


def identities(ids: Sequence[str]) -> str:
    return _select("*", _about(ids, ["?item owl:sameAs ?target", "?item wdt:P31 ?class"]))


def terms(ids: Sequence[str]) -> str:
    branches = [
        *_in_languages("rdfs:label", "?label", NAME_LANGUAGES),
        *_in_languages("skos:altLabel", "?alias", NAME_LANGUAGES),
        *_in_languages("schema:description", "?description", _DESCRIPTION_LANGUAGES),
        f'?article schema:about ?item FILTER(REGEX(STR(?article), "{_WIKIPEDIAS}"))',
    ]
    return _select("*", _about(ids, branches))


def names_in_any_language(ids: Sequence[str]) -> str:
    return _select("*", _about(ids, ["?item rdfs:label ?label", "?item skos:altLabel ?alias"]))


def values(ids: Sequence[str]) -> str:
    """What is kept about an item that is the value of a statement."""
    branches = [*_in_languages("rdfs:label", "?label", VALUE_LANGUAGES), "?item wdt:P6782 ?ror"]
    return _select("*", _about(ids, branches))


def statements(profile: Profile, ids: Sequence[str]) -> str:
    """A row is either a `wdt:` value, named for its property, or has a ?property and a ?rank."""
    items = _items(ids)
    properties = (*profile.plain, *profile.dates, *profile.periods, *profile.seats)
    branches = [
        _about(ids, [f"?item wdt:{each} ?{each}" for each in properties]),
        *(_ranked(items, each, _DATE_DETAILS.format(each)) for each in profile.dates),
        *(_ranked(items, each, _PERIOD_DETAILS) for each in profile.periods),
        *(_ranked(items, each, _SEAT_DETAILS) for each in profile.seats),
    ]
    variables = "?item ?property ?rank ?value ?precision ?calendar"
    variables += " ?start ?end ?startPrecision ?endPrecision"
    return _select(" ?".join((variables, *properties)), _union(branches))


def holders(property: str, identifiers: Sequence[str]) -> str:
    check_property(property)
    literals = "\n".join(map(_literal, identifiers))
    return _select("*", f"VALUES ?value {{\n{literals}\n}} ?item wdt:{property} ?value")


def _ranked(items: str, property: str, details: str) -> str:
    # The value is optional because a preferred "no value" still outranks the others.
    return f"""{items} ?item p:{property} ?statement . ?statement wikibase:rank ?rank .
  OPTIONAL {{ ?statement ps:{property} ?value }}
  {details} BIND("{property}" AS ?property)"""


def _in_languages(predicate: str, variable: str, languages: Iterable[str]) -> list[str]:
    return [f'?item {predicate} {variable} FILTER(LANG({variable}) = "{x}")' for x in languages]


def _about(ids: Sequence[str], branches: Iterable[str]) -> str:
    return f"{_items(ids)}\n{_union(branches)}"


def _union(branches: Iterable[str]) -> str:
    return "\nUNION ".join(f"{{ {branch} }}" for branch in branches)


def _items(ids: Sequence[str]) -> str:
    return f"VALUES ?item {{ {' '.join(map(_item, ids))} }}"


def _item(id: str) -> str:
    check_item(id)
    return f"wd:{id}"


def _literal(text: str) -> str:
    escapes = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"}
    return f'"{text.translate(str.maketrans(escapes))}"'


def _select(variables: str, pattern: str) -> str:
    declarations = "".join(f"PREFIX {name}: <{iri}>\n" for name, iri in PREFIXES.items())
    return f"{declarations}SELECT {variables} WHERE {{\n{pattern}\n}}"
