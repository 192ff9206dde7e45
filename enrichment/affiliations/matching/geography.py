"""Compares the places that are printed beside a name with those of the organisation."""

from collections.abc import Iterator

from enrichment.affiliations.matching.affiliation import Affiliation, Place
from enrichment.affiliations.matching.evidence import Clue, Mention
from enrichment.affiliations.matching.index import Body
from enrichment.affiliations.matching.vocabulary import kin_of


def clues_of_place(mention: Mention, affiliation: Affiliation) -> Iterator[Clue]:
    body, places = mention.body, affiliation.places
    cities = _beside(mention, affiliation, places.cities)
    regions = _beside(mention, affiliation, places.regions)
    countries = _beside(mention, affiliation, places.countries)
    same_city = any(_is_its_city(city, body) for city in cities)
    own = kin_of(body.countries, same_city=same_city)
    same_country = any(country.countries[0] in own for country in countries)
    if same_country:
        yield Clue.COUNTRY
    elif own and _is_abroad(_firm(mention, affiliation, countries), regions, own):
        yield Clue.OTHER_COUNTRY
        return
    if same_city:
        yield from (Clue.CITY, Clue.CITY_RESOLVES) if mention.is_acronym else (Clue.CITY,)
    elif any(region.keys[0] in body.regions for region in regions):
        yield Clue.REGION
    elif others := [
        city for city in _firm(mention, affiliation, cities) if not _in_name(city, body)
    ]:
        if own and not same_country and all(own.isdisjoint(p.countries) for p in others + regions):
            yield Clue.FOREIGN_CITY
        elif body.cities and not body.is_large and "company" not in body.types:
            yield Clue.OTHER_CITY


def _is_its_city(city: Place, body: Body) -> bool:
    """A record with no city often has it in its name."""
    if body.cities:
        return any(key in body.cities for key in city.keys)
    return _in_name(city, body) and not set(city.countries).isdisjoint(body.countries)


def _in_name(city: Place, body: Body) -> bool:
    keys = set(body.keys.split())
    return any(keys.issuperset(key.split()) for key in city.keys)


def _is_abroad(countries: list[Place], regions: list[Place], own: frozenset[str]) -> bool:
    """Georgia may be a state, and so may the end of New Mexico."""
    at_home = {region.end for region in regions if not own.isdisjoint(region.countries)}
    return any(country.end not in at_home for country in countries)


def _beside(mention: Mention, affiliation: Affiliation, places: list[Place]) -> list[Place]:
    """The places outside the name: those of its own affiliation, or else those of the next."""
    outside = [p for p in places if p.start >= mention.end or p.end <= mention.start]
    own = [place for place in outside if affiliation.together(mention.start, place.start)]
    if own or affiliation.has_address(mention.start):
        return own
    return [place for place in outside if place.start >= mention.end and place.is_firm]


def _firm(mention: Mention, affiliation: Affiliation, places: list[Place]) -> list[Place]:
    """The places that are sure enough to speak against a name."""
    return [p for p in places if p.is_firm and affiliation.together(mention.start, p.start)]
