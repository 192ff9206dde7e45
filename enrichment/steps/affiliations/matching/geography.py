"""Compares the places that are printed beside a name with those of the organisation."""

from collections.abc import Iterator

from enrichment.steps.affiliations.matching.addresses import Place, Places
from enrichment.steps.affiliations.matching.affiliation import Affiliation
from enrichment.steps.affiliations.matching.evidence import Clue, Mention
from enrichment.steps.affiliations.matching.index import Body
from enrichment.steps.affiliations.matching.vocabulary import (
    CYRILLIC_COUNTRIES,
    with_interchangeable,
)


def clues_of_place(mention: Mention, affiliation: Affiliation) -> Iterator[Clue]:
    body = mention.body
    beside, firm = affiliation.places_beside(mention.start, mention.end)
    if not (firm.cities or body.teaches or affiliation.words[-1].is_acronym):
        # "Institut für Metallforschung Saarbrücken" has no comma before its city.
        rest = mention.end, len(affiliation.words)
        firm = firm._replace(cities=[c for c in beside.cities if (c.start, c.end) == rest])
    same_city = _has_its_city(beside.cities, body)
    own = with_interchangeable(body.countries, same_city=same_city)
    same_country = not own.isdisjoint([country.countries[0] for country in beside.countries])
    if (
        firm.countries
        and not same_country
        and own
        and _is_abroad(firm.countries, beside.regions, own)
    ):
        yield Clue.OTHER_COUNTRY
    elif same_city:
        yield from (Clue.CITY, Clue.CITY_RESOLVES) if mention.is_acronym else (Clue.CITY,)
    else:
        yield from _short_of_the_city(body, beside, firm, frozenset() if same_country else own)
        if same_country:
            yield Clue.COUNTRY
        elif affiliation.is_cyrillic and not mention.is_acronym and own & CYRILLIC_COUNTRIES:
            yield Clue.SCRIPT


def _short_of_the_city(
    body: Body, beside: Places, firm: Places, unconfirmed: frozenset[str]
) -> Iterator[Clue]:
    """`unconfirmed` has the body's countries, unless one of them is printed."""
    if not (beside.cities or beside.regions):
        return
    if any(region.keys[0] in body.regions for region in beside.regions):
        yield Clue.REGION
    elif not any(_in_name(place, body) for place in firm.cities + firm.regions):
        places = firm.cities + beside.regions if firm.cities else firm.regions
        if unconfirmed and places and all(unconfirmed.isdisjoint(p.countries) for p in places):
            yield Clue.FOREIGN_CITY
        elif firm.cities and body.cities and not (body.is_large or "company" in body.types):
            yield Clue.OTHER_CITY


def _has_its_city(cities: list[Place], body: Body) -> bool:
    """A record with no city often has it in its name."""
    if body.cities:
        return not {key for city in cities for key in city.keys}.isdisjoint(body.cities)
    at_home = [city for city in cities if not set(body.countries).isdisjoint(city.countries)]
    return any(_in_name(city, body) for city in at_home)


def _in_name(city: Place, body: Body) -> bool:
    keys = set(body.keys.split())
    return any(keys.issuperset(key.split()) for key in city.keys)


def _is_abroad(countries: list[Place], regions: list[Place], own: frozenset[str]) -> bool:
    """Georgia may be a state, and so may the end of New Mexico."""
    at_home = {region.end for region in regions if not own.isdisjoint(region.countries)}
    return any(country.end not in at_home for country in countries)
